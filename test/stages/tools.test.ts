import { expect, test } from "vitest";
import { NEWEST } from "../support/clangs.js";
import { inTests, Project, ROOT } from "../support/run.js";

const HEADER = `namespace geo {
/// A point.
struct Point { int x, y; };
struct Other {};
inline int area(Point p) { return p.x * p.y; }
[[deprecated]] inline int old() { return 0; }
inline void next(int *n) { *n = 7; }
template <class T> struct Box : Point { T item; };
using IntBox = Box<int>;
int log(long double, ...);
}`;

async function withIr(header = HEADER) {
  const project = new Project({ "a.hpp": header });
  await project.sh("bindline dump a.hpp | bindline normalize -o ir.json");
  return project;
}

test("a pipe gives the same bytes twice, through files, in another folder and with one job", async () => {
  const [project, other] = [new Project(), new Project()];
  const pipe = (words: string) =>
    `bindline dump tinyxml2.h ${words} | bindline normalize | bindline filter | bindline render pybind11 -o out`;
  await Promise.all([project.sh(pipe("")), other.sh(pipe("-j 1"))]);
  await project.sh(`bindline dump tinyxml2.h -o d.json; bindline normalize d.json -o n.json
    bindline filter n.json -o f.json; bindline render pybind11 f.json -o files`);
  expect(Object.keys(project.tree("out"))).toContain("tinyxml2.cpp");
  expect(other.tree("out")).toEqual(project.tree("out"));
  expect(project.tree("files")).toEqual(project.tree("out"));
});

test("normalize, filter and render need no compiler", async () => {
  const project = new Project({ "a.hpp": HEADER });
  await project.sh(`bindline dump a.hpp -o d.json; mkdir bin; ln -s "$(command -v node)" bin
    PATH="$PWD/bin:${inTests("support/bin")}"; bindline normalize d.json | bindline filter | bindline render pybind11 -o out`);
  expect(project.read("out/a.cpp")).toContain('"area"');
});

test("an IR edited by hand changes the module", async () => {
  const project = await withIr();
  const ir = project.json("ir.json");
  const [geo] = ir.declarations;
  const member = (name: string) => geo.members.find((each) => each.name === name);
  member("area").binding = { name: "surface" };
  member("next").parameters[0].binding = { intent: "out_return" };
  geo.members = geo.members.filter(({ name }) => name !== "old");
  project.write({ "ir.json": JSON.stringify(ir) });
  await project.sh("bindline render pybind11 ir.json --module geo -o out; bindline compile out -- -O0");
  expect(await project.python("import geo; print(geo.surface(geo.Point(2, 3)), geo.next(), hasattr(geo, 'old'))")).toBe(
    "6 7 False",
  );
});

test("clang's raw dump renders, and says what it lacks", async () => {
  const project = new Project({
    "a.hpp": "#include <cstddef>\nstruct P { int x; };\ninline std::size_t twice(P p, int by = 2) { return p.x * by; }",
  });
  const { stderr } = await project.sh(
    `${NEWEST.path} -fsyntax-only -Xclang -ast-dump=json a.hpp | bindline normalize -o ir.json`,
  );
  expect(stderr).toMatch(/layouts/);
  expect(project.json("ir.json").declarations.map(({ name }) => name)).toEqual(["P", "twice"]);
  await project.sh("bindline render pybind11 ir.json -o out; bindline compile out -- -O0");
  expect(await project.python("import a; p = a.P(); p.x = 4; print(a.twice(p))")).toBe("8");
});

test("merge does not depend on the order, keeps comments and reports conflicts", async () => {
  const project = new Project({
    "shared.hpp": "#pragma once\nstruct Shared { Shared() = default; int n; };",
    "a.hpp": '#include "shared.hpp"\nint f(Shared);\nstruct Twice { int a; };',
    "b.hpp":
      '#include "shared.hpp"\n/// Documented.\nint f(Shared);\nstruct Twice { double b; };\ninline Shared make() { Shared s; return s; }',
  });
  await project.sh("for n in a b; do bindline dump $n.hpp | bindline normalize -o $n.json; done");
  const [one, other] = await Promise.all([
    project.sh("bindline merge a.json b.json"),
    project.sh("bindline merge b.json a.json"),
  ]);
  expect(one.stdout).toBe(other.stdout);
  expect(one.stderr.trim().split("\n")).toEqual([expect.stringMatching(/Twice is defined differently/)]);
  const { declarations } = JSON.parse(one.stdout);
  expect(declarations.filter(({ name }) => name === "f")).toMatchObject([{ doc: { text: "Documented." } }]);
  const together = await project.sh("bindline dump a.hpp b.hpp | bindline normalize");
  expect(JSON.parse(together.stdout).declarations).toEqual(declarations);
});

test("a compilation database gives each unit its flags", async () => {
  const project = new Project({ "inc/a.hpp": "#ifdef ON\nint enabled();\n#endif", "a.cpp": '#include "a.hpp"\n' });
  project.write({
    "db.json": JSON.stringify([
      { directory: project.folder, file: "a.cpp", command: "g++ -DON -I inc -o a.o -c a.cpp" },
    ]),
  });
  expect(
    (await project.sh("bindline dump --compile-commands db.json | bindline normalize | bindline inspect")).stdout,
  ).toContain("enabled");
});

test.each([
  ["--kind record --name 'geo::P*'", ["Point"]],
  ["--name /area/ --with-dependencies", ["Point", "area"]],
  ["--attribute deprecated", ["old"]],
  ["--kind function --skip-prefix o --exclude geo::log --exclude geo::area", ["next"]],
])("filter %s", async (words, kept) => {
  const { stdout } = await (await withIr()).sh(`bindline filter ir.json ${words}`);
  expect(JSON.parse(stdout).declarations[0].members.map(({ name }) => name)).toEqual(kept);
});

test("filter selects by execution space", async () => {
  const project = new Project({ "a.cuh": "__device__ int on_device(); int on_host();" });
  const { stdout } = await project.sh("bindline dump a.cuh | bindline normalize | bindline filter --space device");
  expect(JSON.parse(stdout).declarations).toMatchObject([{ name: "on_device", executionSpaces: ["device"] }]);
});

test("inspect shows the tree, one declaration, a reason and a graph", async () => {
  const project = await withIr();
  const inspect = async (words: string) => (await project.sh(`bindline inspect ir.json ${words}`)).stdout;
  expect(await inspect("")).toMatch(/namespace geo\n {2}struct Point/);
  expect(await inspect("geo::Point")).toMatch(/size 8/);
  expect(await inspect("--why geo::area")).toContain("is bound as a.geo.area");
  expect(await inspect("--why geo::log")).toContain("[variadic]");
  expect(await inspect("--graph")).toMatch(/^(flowchart|graph|classDiagram).*Box.*int/s);
});

test("validate finds a dangling reference, and a schema fault names its place", async () => {
  const project = await withIr();
  const dangling = await project.try("jq 'del(.declarations[0].members[0])' ir.json | bindline validate");
  expect(dangling).toMatchObject({ status: 1, stderr: expect.stringContaining("Point") });
  const broken = await project.try(`jq '.declarations[0].members[0].layout.size = "big"' ir.json | bindline filter`);
  expect(broken.status).toBe(1);
  expect(broken.stderr).toMatch(/declarations.*members.*layout.*size/);
  expect(broken.stderr).toContain("geo::Point");
});

test("diff fails only on breaking changes", async () => {
  const project = await withIr();
  const against = (header: string) => {
    project.write({ "a.hpp": header });
    return project.try("bindline dump a.hpp | bindline normalize -o new.json; bindline diff ir.json new.json");
  };
  expect(await against(`${HEADER}\nint added();`)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("compatible: added"),
  });
  expect(await against(HEADER.replace("int x, y", "long x, y"))).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("breaking: geo::Point"),
  });
});

test("custom renderers: a module, a folder of templates, an override, and Markdown", async () => {
  const project = await withIr();
  project.write({
    "mine/names.txt.njk": "{% for each in ir.declarations %}{{ each.name }}{% endfor %}",
    "over/markdown/reference.md.njk": "mine",
    "escape.mjs": 'export default () => [{ path: "../evil", content: "" }];',
  });
  await project.sh(`bindline render '${ROOT}/pipelines/examples/renderer/sizes.mjs' ir.json -o out; bindline render ./mine ir.json -o out
    bindline render markdown ir.json -o out; bindline render markdown ir.json --templates over -o other`);
  expect(project.read("out/a-sizes.tsv")).toContain("geo::Point\t8\t4");
  expect(project.read("out/names.txt")).toBe("geo");
  expect(project.read("out/a.md")).toContain("A point.");
  expect(project.read("other/a.md")).toBe("mine");
  expect(await project.try("bindline render ./escape.mjs ir.json -o out")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("../evil"),
  });
});

test("skips are summed up, listed with --verbose, and an error with --strict", async () => {
  const project = new Project({ "a.hpp": "int log(long double, ...);" });
  expect((await project.sh("bindline generate a.hpp -o out")).stderr.trim().split("\n")).toEqual([
    expect.stringContaining("a.report.json"),
  ]);
  expect((await project.sh("bindline generate a.hpp -o out -v")).stderr).toMatch(
    /a\.hpp:1:5: warning: skipped log.*\[variadic\]/s,
  );
  expect((await project.try("bindline generate a.hpp -o out --strict")).status).toBe(1);
});

test("doctor says what it found, and how to install what it did not", async () => {
  const project = new Project();
  expect((await project.sh("bindline doctor")).stdout).toMatch(/clang.*pybind11/s);
  await project.sh("python -m venv --without-pip bare");
  expect(await project.try("bindline doctor --python bare/bin/python")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/pip install.*pybind11/),
  });
});
