import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import * as library from "../../dist/pipelines/index.js";
import { OLDEST } from "../support/clangs.js";
import { inTests, Project } from "../support/run.js";

const { IrIndex, dump, normalize, parseDeclarations, validate } = library;
const FEATURES = inTests("fixtures/features.hpp");
let ir: library.Ir;
let index: library.IrIndex;
const named = (name: string, from = index) => from.all.find((each) => each.qualifiedName === name);

beforeAll(async () => {
  ir = normalize(await dump([FEATURES], {}), {});
  index = new IrIndex(ir);
});

test.each([
  ["LIMIT", { kind: "macro", value: "9223372036854775808" }],
  ["TITLE", { value: 'a"b' }],
  ["ratio", { constexpr: true, value: 0.25 }],
  ["Wide", { scoped: true, enumerators: [{ value: "-9223372036854775808" }, { value: "9223372036854775807" }] }],
  ["ns1::ns2::S", { doc: { brief: expect.stringContaining("A thing.") }, layout: { size: 4, align: 4 } }],
  ["ns1::ns2::S::m", { offset: 0, doc: { text: "the count" } }],
  [
    "ns1::ns2::S::scaled",
    {
      const: true,
      noexcept: true,
      refQualifier: "&",
      mangledName: "_ZNKR3ns13ns21S6scaledEi",
      attributes: [{ name: "nodiscard" }],
      doc: { parameters: { by: "the factor" }, returns: "the product" },
      parameters: [{ default: { text: "2", value: 2 } }],
    },
  ],
  ["ns1::ns2::S::old", { attributes: [{ name: "deprecated", message: "use scaled" }] }],
  ["ns1::ns2::S::operator=", { deleted: true, operator: "=" }],
  ["ns1::ns2::S::operator bool", { kind: "conversion", explicit: true }],
  ["ns1::ns2::operator==", { hiddenFriend: true }],
  ["(anonymous namespace)::Hidden", { kind: "record" }],
  ["CStyle", { kind: "record", layout: { size: 12, align: 4 }, traits: { pod: true, triviallyCopyable: true } }],
  ["CStyle::flag", { bits: { width: 3, offset: 64 } }],
  [
    "Many",
    {
      requiredArguments: 1,
      parameters: [{ kind: "type" }, { kind: "value", default: "4" }, { kind: "template" }, { pack: true }],
    },
  ],
  ["Triple", { kind: "template", pattern: { kind: "alias" } }],
  ["Vec3<float>::sum", { result: { spelling: "float" } }],
  ["Vec3<float>::rest", { invalid: expect.stringContaining("invalid operands") }],
  ["Vec3<bool>", { specialization: { explicit: true } }],
  ["foo<int>", { result: { spelling: "Vec3<int>" } }],
  ["Vec3<int>::sum", { kind: "method" }],
  ["Vec3<short>::sum", { kind: "method" }],
  ["Vec3<long>::sum", { kind: "method" }],
  ["Crtp<Leaf>::twice", { kind: "method" }],
  ["Fwd<int>", { noLayout: "incomplete" }],
  ["Shape", { traits: { abstract: true } }],
  ["Square::area", { virtual: true, final: true }],
  [
    "label",
    {
      parameters: [
        { attributes: [{ name: "lifetimebound" }] },
        { type: { spelling: "unsigned char", written: "std::uint8_t" } },
      ],
    },
  ],
])("the IR knows %s", (name, facts) => {
  expect(named(name)).toMatchObject(facts);
});

test("a specialization is tied to its template, and references hold", () => {
  expect(named("Vec3<float>").specialization).toMatchObject({
    template: named("Vec3").id,
    arguments: [{ type: { spelling: "float" } }],
  });
  expect(index.all.filter((each) => each.partial?.template === named("Vec3").id)).toHaveLength(1);
  expect(validate(ir)).toEqual([]);
});

test("type queries", () => {
  const { result, parameters } = named("label");
  expect(library.unqualifiedType(library.nonReferenceType(parameters[0].type)).spelling).toBe("Shape");
  expect(library.canonicalType(parameters[1].type).written).toBeUndefined();
  expect(library.innermostType(named("forwarded").result).spelling).toBe("Fwd<int>");
  expect(library.templateArguments(named("Vec3f").type)).toMatchObject([{ type: { spelling: "float" } }]);
  expect(library.cxxSpelling(named("Vec3f").type)).toBe("::Vec3<float>");
  expect(index.layoutOf(named("Vec3f").type)).toEqual({ size: 12, align: 4 });
  expect(index.isCopyable(library.nonReferenceType(result))).toBe(true);
  // Its copy constructor is declared, and does not compile.
  expect(named("Owner").traits.copyable).toBeUndefined();
});

test.each([
  [`clang ${OLDEST.major}`, { clang: OLDEST.path }],
  ["the streaming fallback", { precompile: false }],
])("%s gives the declarations that the newest clang and the split give", async (_, options) => {
  for (const header of [FEATURES, inTests("bindings/classes.hpp")]) {
    const [usual, other] = await Promise.all(
      [{}, options].map(async (each) => normalize(await dump([header], each), {})),
    );
    // Before version 16, clang prints a type's name qualified however it was written.
    const comparable = ({ declarations }) =>
      JSON.parse(
        JSON.stringify(declarations, (key, value) =>
          key === "written" && options.clang && OLDEST.major < 16 ? undefined : value,
        ),
      );
    expect(comparable(other)).toEqual(comparable(usual));
  }
});

test(`clang ${OLDEST.major} reads the aliases of a template that depend on no parameter`, async () => {
  const source = `namespace n { inline namespace v1 {
    template <class T> struct Vec { typedef long size; struct Part { typedef short index; void f(index, size); } part; };
    template <class T> struct Vec<T *> { using size = char; void g(size); };
  } }
  n::Vec<int> one(); n::Vec<int *> other();`;
  const text = JSON.stringify(await parseDeclarations(source, { clang: OLDEST.path }));
  expect(text).toContain("method:n::Vec<int>::Part::f(short, long)");
  expect(text).toContain("method:n::Vec<int *>::g(char)");
});

test("a typedef names an unnamed struct in C too", async () => {
  const parsed = await parseDeclarations("typedef struct { int a; } CStyle;", { config: { Language: "c" } });
  expect(parsed.declarations).toMatchObject([{ kind: "record", qualifiedName: "CStyle", layout: { size: 4 } }]);
});

test("a constant is evaluated in a string of source", async () => {
  expect(
    await library.evaluateConstant(
      "constexpr int f(int n) { return n ? n * f(n - 1) : 1; } constexpr int x = f(5);",
      "x",
    ),
  ).toBe(120);
});

test("an extern template behind a parse macro is instantiated", async () => {
  const source = "template <class T> struct A { T a; };\n#ifdef WANTED\nextern template struct A<int>;\n#endif";
  expect(
    named("A<int>::a", new IrIndex(await parseDeclarations(source, { config: { "Parse Macros": ["WANTED"] } }))),
  ).toBeDefined();
});

test("endless instantiation stops with a message", async () => {
  const project = new Project({
    "a.hpp": "template <int N> struct Up { Up<N + 1> next() { return {}; } };\nusing First = Up<0>;",
  });
  expect((await project.sh("bindline generate a.hpp -o out -v")).stderr).toContain("--max-instantiation-depth");
});

test("a C++ error stops the run, unless it is bypassed", async () => {
  const project = new Project({
    "a.hpp":
      "inline int good() { return 1; }\nMissing bad(int);\nstruct Broken { Missing field; };\nvoid uses(Missing);",
  });
  expect(await project.try("bindline generate a.hpp -o out")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("a.hpp:2:1: error: unknown type name 'Missing'"),
  });
  await project.sh("bindline generate a.hpp -o out --bypass-parse-error");
  const { bound, skipped } = project.json("out/a.report.json");
  expect(bound.map(({ as }) => as)).toEqual(["good"]);
  expect(skipped.filter(({ reason }) => reason === "invalid-declaration").map(({ location }) => location.line)).toEqual(
    expect.arrayContaining([2, 3, 4]),
  );
});

test("a template whose body is not dumped is defined, and ends where that does", async () => {
  const read = new IrIndex(
    await parseDeclarations(`template <class T> struct Box {
  Box(T a) : first{a}, second{"}"[0]} { first += 1'000; } ///< Makes one.
  T declared() const; ///< Comes later.
  T guarded() try { return first; } catch (...) { return {}; } ///< Never throws.
  T first, second;
};
template <class T> static int count(T) { static int calls; return ++calls; }`),
  );
  const [{ pattern: box }, { pattern: count }] = read.ir.declarations;
  expect(box.members.slice(0, 3).map(({ defined, doc }) => [defined, doc.text])).toEqual([
    [true, "Makes one."],
    [undefined, "Comes later."],
    [true, "Never throws."],
  ]);
  expect(count.singleUnit).toBe(true);
});

test("the dump of a header with six standard includes is small", async () => {
  const includes = ["vector", "string", "map", "memory", "functional", "iostream"]
    .map((name) => `#include <${name}>\n`)
    .join("");
  const project = new Project({
    "a.hpp": `${includes}struct A { std::map<std::string, std::vector<int>> m; std::function<void()> f; };`,
  });
  await project.sh("bindline dump a.hpp -o dump.json");
  expect(readFileSync(project.path("dump.json")).length).toBeLessThan(2e6);
});

test("the rounds of probes do not grow with the number of unmodelled results", async () => {
  const rounds = async (count: number) => {
    const functions = Array.from({ length: count }, (_, n) => `Lanes f${n}();`).join("\n");
    const steps: string[] = [];
    const onStep = (label: string) => () => steps.push(label);
    await parseDeclarations(`typedef float Lanes __attribute__((vector_size(16)));\n${functions}`, { onStep });
    return steps.filter((label) => label === "probe").length;
  };
  expect(await rounds(12)).toBe(await rounds(2));
});
