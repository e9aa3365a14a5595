import { expect, test } from "vitest";
import { Project } from "../support/run.js";

const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, "utf16le");
const HEADER = "#pragma once\n/// Café.\n/// Second line.\ninline int one() { return 1; }\n#define TWO 2\n";

async function stubOf(files: Record<string, string | Buffer>, words = "a.hpp") {
  const project = new Project(files);
  await project.sh(`bindline generate ${words} --module m -o out`);
  return project.read("out/m.pyi");
}

test.each([
  ["a byte-order mark", `\ufeff${HEADER}`],
  ["Latin-1", Buffer.from(HEADER, "latin1")],
  ["CRLF", HEADER.replaceAll("\n", "\r\n")],
  ["no final newline", HEADER.trimEnd()],
  ["no include guard", HEADER.replace("#pragma once", "")],
])("a header with %s gives the same stub", async (_, header) => {
  const stub = await stubOf({ "a.hpp": header });
  expect(stub).toContain("Café.");
  expect(stub).toBe(await stubOf({ "a.hpp": HEADER }));
});

test("a UTF-16 header gets a message, and an empty one an empty module", async () => {
  expect(await new Project({ "a.hpp": utf16(HEADER) }).try("bindline dump a.hpp")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("UTF-16"),
  });
  expect(await stubOf({ "a.hpp": "" })).not.toContain("def ");
});

test.each([
  ["a byte-order mark and CRLF", "\ufeffSkip Prefix:\r\n  - on\r\n"],
  ["UTF-16", utf16("Skip Prefix: [on]")],
  ["other spellings of a key", "skip_prefix: [on]"],
  ["one string for a list", "Skip Prefix: on"],
  ["empty values", "Skip Prefix: [on]\nExclude:\nDeclarations:\nModule Name:"],
  ["JSON", '{"SKIP PREFIX": ["on"]}'],
])("a config with %s is understood", async (_, config) => {
  const stub = await stubOf({ "a.hpp": HEADER, "c.yml": config }, "a.hpp -c c.yml");
  expect(stub).toContain("TWO");
  expect(stub).not.toContain("def one");
});

test("a dump and an IR open after other tools have saved them", async () => {
  const project = new Project({ "a.hpp": `${HEADER}struct P { int x = 1; P twice() const; };` });
  await project.sh(
    "bindline dump a.hpp -o d.json; bindline normalize d.json -o ir.json; bindline render pyi ir.json -o clean",
  );
  const ir = project.read("ir.json");
  project.write({ "bom.json": `\ufeff${ir.replaceAll("\n", "\r\n")}`, "wide.json": utf16(ir) });
  await project.sh(`jq -S . ir.json > sorted.json; jq -S . d.json | bindline normalize -o again.json
    for n in bom wide sorted again; do bindline render pyi $n.json -o $n; done`);
  for (const name of ["bom", "wide", "sorted", "again"])
    expect(project.read(`${name}/a.pyi`)).toBe(project.read("clean/a.pyi"));
});

test("text stays text, in odd paths and through a symbolic link", async () => {
  const text = 'it\'s "q" \\n \\ """ {{ 1 }} {% x %} %s ??/ é';
  const constant = `${text} */\nnext`;
  const project = new Project({
    "a b's é%/{{ x }} $#.hpp": `/// ${text} */ end\ninline int größe() { return 3; }\nconstexpr const char *TEXT = R"x(${constant})x";`,
  });
  await project.sh("ln -s a\\ b* 'the link'");
  await project.build("'the link'/*.hpp --module m --target pybind11 --target pyi --target markdown --depfile m.d");
  const seen = await project.python(`import ast, json, m
stub = [ast.get_docstring(n) for n in ast.parse(open("out/m.pyi").read()).body if isinstance(n, ast.FunctionDef)]
print(json.dumps([m.größe(), m.TEXT, m.größe.__doc__, stub[0]]))`);
  expect(JSON.parse(seen)).toEqual([3, constant, expect.stringContaining(`${text} */ end`), `${text} */ end`]);
  expect(project.read("out/m.md")).toContain("{{ 1 }}");
  expect(project.read("m.d")).toContain("{{\\ x\\ }}\\ $$\\#.hpp");
});
