import { expect, test } from "vitest";
import { declarationAnswer, IrIndex, parameterAnswer, parseDeclarations, render } from "../../dist/pipelines/index.js";
import { inTests, Project } from "../support/run.js";

const HEADER = `#include <atomic>
#include <cstdarg>
#include <cstddef>
#include <mutex>
struct Point { int x; };
struct Sink { virtual ~Sink(); };
struct Session;
struct Cursor { Point *at; };
struct Buffer { Point *at; ~Buffer(); void watch(Point *point); Point *find(Point *near) const; };
struct ParseError { const char *what() const; };
struct Row { int size() const; int operator[](int) const; };
struct Table { int size() const; double operator[](int) const; bool contains(int) const; };
struct List { int size() const; int operator[](int) const; bool contains(int) const; };
struct Handle; void handle_add(Handle *to, const void *data, int size); void handle_free(Handle *it);
void get_size(int *width); void read_items(void *into, int size, int count); void on_log(void (*log)(const char *, va_list));
enum Bits { A = 1, B = 2, C = 8 };
enum Count { Zero, One, Two };
inline int total(const int *values, int count) { return values[0] * count; }
inline int first(const int *values, int wanted) { return values[0] * wanted; }
void clear(int *memory, std::size_t size);
void draw(const Point *points, int n);
int open(const char *name, Session **session);
int run(int argc, char **argv);
void set_sink(Sink *sink);
void on_text(void (*callback)(const char *, std::size_t));
Point *nearest(Point *one, int index);
struct head { int kind; head *next; int size; };
struct text_node { int kind; head *next; int size; char *text; };
int kind_of(head *any);
const unsigned char *name_of(int n);
struct Setting { operator int() const; operator long long() const; };
void each(void (*one)(int)); void each(void (*two)(int, int));
int guarded(int (*step)()) noexcept;
class Queue { std::mutex mutex; };
struct WorkQueue : Queue {};
struct Office { Queue inbox; int size; };
class Shared { std::atomic<int> refs; public: virtual ~Shared(); void ref(); void unref(); };
void assign(Cursor &to, const Cursor &from);
Handle *new_detector(const char *method, unsigned buf_size); Handle *new_window(char *window_type, unsigned size);
int host_name(char *name, unsigned size); int parse(const char *text, unsigned text_len); int feed(const char *data, unsigned buf_size);
#define POINT_INIT {4}
namespace detail { template <class T> T halve(T value) { return value / 2; } }
template <class T> T twice(T value) { return value + value; }`;
const index = new IrIndex(await parseDeclarations(HEADER));
const find = (name: string) => index.all.find((each) => each.name === name);

test.each([
  ["total", 0, "count", "count"],
  ["first", 0, "count", undefined],
  ["total", 0, "unit", undefined],
  ["clear", 0, "unit", "bytes"],
  ["draw", 0, "role", "array"],
  ["open", 1, "role", "output"],
  ["run", 1, "role", "array"],
  ["open", 0, "text", true],
  ["watch", 0, "keptBy", "self"],
  ["find", 0, "keptBy", undefined],
  ["set_sink", 0, "keptBy", "library"],
  ["each", 0, "bySignature", true],
  ["each", 0, "keptBy", false],
  ["get_size", 0, "role", "output"],
  ["read_items", 0, "times", ["count"]],
  ["handle_add", 1, "streamed", true],
  ["on_log", 0, "format", true],
  ["on_text", 0, "bySignature", undefined],
  ["on_text", 0, "textLengths", [{ text: 0, length: 1 }]],
])("of %s, parameter %i has the %s %j", (name, position, question, value) => {
  expect(parameterAnswer(find(name).parameters[position], question)).toEqual(value);
});

test.each([
  ["new_detector", "weak"],
  ["new_window", "weak"],
  ["host_name", "name"],
  ["parse", "name"],
  ["feed", "name"],
])("the number beside the text of %s counts it on the evidence %s", (name, evidence) => {
  expect(find(name).parameters[0].binding.inferred.count.evidence).toBe(evidence);
});

test("a macro that takes from its caller's stack is no function", async () => {
  const source =
    "#include <stdlib.h>\n#define ON_STACK(n) __builtin_alloca((n) + 1)\n#define ON_HEAP(n) malloc((n) + 1)";
  const { declarations } = await parseDeclarations(source);
  expect(declarations.map(({ functions = [] }) => functions.length > 0)).toEqual([false, true]);
});

test.each([
  ["nearest", "pointsInto", ["one"]],
  ["Cursor", "borrows", true],
  ["Buffer", "borrows", false],
  ["ParseError", "exception", "class"],
  ["Row", "sequence", true],
  ["Table", "sequence", false],
  ["List", "sequence", true],
  ["handle_free", "endsHandle", true],
  ["Bits", "flags", true],
  ["Count", "flags", undefined],
  ["text_node", "startsAs", ["head"]],
  ["name_of", "text", true],
  ["operator long long", "fallsBack", true],
  ["guarded", "callbacksThrow", "inside"],
  ["WorkQueue", "synchronized", true],
  ["Office", "synchronized", undefined],
  ["Shared", "synchronized", undefined],
  ["Shared", "references", { add: "ref", drop: "unref", count: "refs" }],
  ["Buffer", "copies", false],
  ["Cursor", "copies", undefined],
  ["assign", "pointerCopies", [{ from: "from", to: "to" }]],
  ["POINT_INIT", "initializes", "::Point"],
  ["halve", "deduce", false],
  ["twice", "deduce", true],
])("%s has the %s %j", (name, question, value) => {
  expect(declarationAnswer(find(name), question)).toEqual(value);
});

test("inspect shows each answer with its evidence, and the rule that it gives changes the answer", async () => {
  const project = new Project({ "a.hpp": HEADER });
  await project.sh("bindline dump a.hpp | bindline normalize -o ir.json");
  expect((await project.sh("bindline inspect ir.json --why total")).stdout).toMatch(
    /parameter values is counted by count: .* \[name\]/,
  );
  for (const name of [
    "total",
    "clear",
    "draw",
    "open",
    "watch",
    "on_text",
    "nearest",
    "Cursor",
    "ParseError",
    "Row",
    "Bits",
    "text_node",
    "name_of",
    "each",
    "guarded",
    "Queue",
    "Shared",
    "Buffer",
    "handle_add",
    "handle_free",
    "get_size",
    "read_items",
    "on_log",
    "assign",
  ]) {
    const { stdout } = await project.sh(`bindline inspect ir.json --why ${name}`);
    const rules = Array.from(stdout.matchAll(/to change that: (.*)/g), (match) => match[1]);
    project.write({ "c.yml": `Declarations: [${rules}]` });
    const changed = await project.sh(`bindline inspect ir.json -c c.yml --why ${name}`);
    expect(changed.stderr).toBe("");
    expect(changed.stdout.match(/\[rule\]/g), name).toHaveLength(rules.length);
  }
});

test("dump reads the rules for an initializer and for the search, and filter says so if it has not", async () => {
  const project = new Project({
    "a.hpp": HEADER,
    "c.yml": `Declarations:
      [{match: POINT_INIT, initializes: head}, {match: "detail::*", deduce: true}, {match: twice, deduce: false}]`,
    "wrong.yml": "Declarations: [{match: POINT_INIT, initializes: Cursor}]",
  });
  await project.sh("bindline dump a.hpp | bindline normalize -o plain.json");
  await project.sh("bindline dump a.hpp -c c.yml | bindline normalize -o ruled.json");
  const why = async (file: string, name: string) => (await project.sh(`bindline inspect ${file} --why ${name}`)).stdout;
  expect(await why("plain.json", "halve")).toMatch(/no calls tried in advance: "detail" is named like a private part/);
  expect(await why("plain.json", "twice")).toMatch(/has calls tried in advance: .*\(long\).*\[weak\]/);
  const ruled = new IrIndex(JSON.parse(project.read("ruled.json")));
  const named = (name: string) => ruled.all.find((each) => each.name === name);
  expect(named("POINT_INIT").functions[0].result.name).toBe("head");
  expect([named("halve").calls.length > 0, named("twice").calls]).toEqual([true, undefined]);
  await expect(project.sh("bindline filter plain.json -c c.yml")).rejects.toThrow(/initializes is read by dump/);
  await expect(project.sh("bindline generate a.hpp -c wrong.yml -o out")).rejects.toThrow(
    /does not initialize a "Cursor"/,
  );
});

test("a macro's parameter is typed by a function that the kept files lack", async () => {
  const source = `#include <cmath>\n#include <cstring>\n#include <cstdio>
#define LENGTH(s) (strlen(s) + 1)\n#define SIDE(v) std::cbrt(v)\n#define SAY(x) printf("%d", x)\n#define FIND(x) strchr(x, 0)`;
  const { all } = new IrIndex(await parseDeclarations(source));
  const types = (name: string) =>
    all.find((each) => each.name === name).functions?.map(({ parameters }) => parameters[0].type.spelling) ?? [];
  expect(["LENGTH", "SIDE", "SAY", "FIND"].map(types)).toEqual([["const char *"], ["long long", "double"], [], []]);
});

test("a rule and an edit switch a length check on and off", async () => {
  const project = new Project({
    "a.hpp": HEADER,
    "c.yml": "Select: {names: [total, first]}\nDeclarations: [{match: first, intents: {values: {count: wanted}}}]",
  });
  await project.sh(`bindline dump a.hpp -c c.yml | bindline normalize | bindline filter |
    jq '.declarations[0].parameters[0].binding.inferred.count.value = false' | bindline render pybind11 -o out
    bindline compile out -- -O0`);
  const calls = `import a, array
one = array.array("i", [2])
print(a.total(one, 5))
try: a.first(one, 5)
except ValueError as error: print(error)`;
  expect(await project.python(calls)).toBe("10\nvalues is too short: it holds 1, and 5 are needed");
});

test.each([
  ["{match: total, intents: {values: {count: cuont}}}", /c\.yml:1.*no integer count.*"count"/],
  ["{match: draw, intents: {points: {kept_by: libary}}}", /c\.yml:1.*cannot be kept.*"library"/],
  ["{match: text_node, starts_as: [haed]}", /c\.yml:1.*"haed" is no struct.*"head"/],
  ["{match: Shared, references: {add: ref, drop: unfer}}", /c\.yml:1.*no member of Shared.*"unref"/],
  ["{match: total, intents: {count: {taken: true}}}", /c\.yml:1.*cannot be taken over/],
  ["{match: nearest, points_into: [ome]}", /c\.yml:1.*no "ome".*"one"/],
  [
    "{match: on_text, intents: {callback: {text_lengths: [{text: 1, length: 0}]}}}",
    /c\.yml:1.*no callback with a text/,
  ],
])("the rule %s is an error", async (rule, message) => {
  const project = new Project({ "a.hpp": HEADER, "c.yml": `Declarations: [${rule}]` });
  expect(await project.try("bindline generate a.hpp -c c.yml -o out")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(message),
  });
});

const CONFIGURED = {
  "a.hpp": "int keepIt(const int *values, int count); int secret(); int renameIt();",
  "c.yml": "Exclude: {Function: secret}\nNaming: snake_case",
};

test("render filters an IR that has not been filtered, and gives what generate gives", async () => {
  const project = new Project(CONFIGURED);
  await project.sh(`bindline dump a.hpp -c c.yml | bindline normalize -o ir.json
    for target in pybind11 pyi; do bindline render $target ir.json -o piped; done
    bindline generate a.hpp -c c.yml -o whole`);
  expect(project.read("piped/a.pyi")).not.toContain("secret");
  expect(project.tree("piped")).toEqual(project.tree("whole"));
  expect((await render("pyi", project.json("ir.json"))).files[0].content).toBe(project.read("whole/a.pyi"));
});

test("render undoes no edit, made before or after filter", async () => {
  const project = new Project(CONFIGURED);
  await project.sh(`bindline dump a.hpp -c c.yml | bindline normalize -o ir.json
    jq '.declarations[1].binding = {exclude: false} | .declarations[2].binding = {name: "MINE"}' ir.json | bindline render pyi -o before
    bindline filter ir.json | jq 'del(.declarations[1].binding)' | bindline render pyi -o after`);
  const names = (folder: string) => project.read(`${folder}/a.pyi`).match(/(?<=^def )\w+/gm);
  expect(names("before")).toEqual(["keep_it", "secret", "MINE"]);
  expect(names("after")).toEqual(["keep_it", "renameIt"]);
});

test("an IR from before inference gets its answers, and not its config again", async () => {
  const project = new Project(CONFIGURED);
  await project.sh(`bindline dump a.hpp -c c.yml | bindline normalize | jq 'del(.stage)' | bindline render pybind11 -o out
    bindline render pybind11 '${inTests("compatibility/version-1/ir.json")}' -o stored`);
  expect(project.read("out/a.cpp")).toMatch(/"keepIt".*require\(values, count.*"secret"/s);
  expect(project.read("stored/stored.cpp")).toContain('"divide"');
});

test("an IR that was filtered with fewer questions gets the answers to the later ones only", async () => {
  const project = new Project({ "a.hpp": HEADER });
  await project.sh(`bindline dump a.hpp | bindline normalize | bindline filter |
    jq 'del(.questions) | del(.. | .inferred?)' | bindline render pybind11 -o out`);
  const sources = Object.values(project.tree("out")).join("");
  expect(sources).toContain("bindline::starts_as(scope");
  expect(sources).not.toContain("require(values");
});
