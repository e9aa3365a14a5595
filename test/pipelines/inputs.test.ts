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
  ["UTF-16", utf16(HEADER)],
  ["UTF-16 and no mark", Buffer.from(HEADER, "utf16le").swap16()],
  ["Latin-1", Buffer.from(HEADER, "latin1")],
  ["CRLF", HEADER.replaceAll("\n", "\r\n")],
  ["no final newline", HEADER.trimEnd()],
  ["no include guard", HEADER.replace("#pragma once", "")],
])("a header with %s gives the same stub", async (_, header) => {
  const stub = await stubOf({ "a.hpp": header });
  expect(stub).toContain("Café.");
  expect(stub).toBe(await stubOf({ "a.hpp": HEADER }));
});

test("comments are read as Windows-1252, or in the encoding that the warning asks for", async () => {
  const project = new Project({
    "west.hpp": Buffer.from("/// 5 \x80\nint f();", "latin1"),
    "east.hpp": Buffer.from("/// \x95\x5c\x8e\xa6\x82\xb7\x82\xe9\nint f();", "latin1"),
    "east.yml": "Source Encoding: shift_jis",
    "typo.yml": "Source Encoding: sift_jis",
  });
  const dump = (words: string) => project.try(`bindline dump ${words}`);
  const [west, guessed, told, typo] = [
    await dump("west.hpp"),
    await dump("east.hpp"),
    await dump("east.hpp -c east.yml"),
    await dump("east.hpp -c typo.yml"),
  ];
  expect(west).toMatchObject({
    stdout: expect.stringContaining("5 €"),
    stderr: expect.not.stringContaining("warning"),
  });
  expect(guessed.stderr).toMatch(/^east.hpp:1:1: warning: .*`Source Encoding`/);
  expect(told).toMatchObject({ stdout: expect.stringContaining("表示する"), stderr: "" });
  expect(typo.stderr).toContain('"sift_jis" is not known');
});

test("strings keep their bytes, in a module built from headers in Latin-1 and UTF-16", async () => {
  const project = new Project({
    "a.hpp": Buffer.from(
      String.raw`#include "wide.hpp"
constexpr char MAGIC[] = "PK\0\1\0", PADDED[8] = "a\0b", BARE[] = {'a', 'b'};
#define UNIT "°C"
inline int first(const char *unit = "°C") { return (unsigned char)unit[0]; }
inline int third(const char *text = "a\0b") { return text[2]; }
inline const char *echo(const char *text = R"x("a"
  \n)x") { return text; }`,
      "latin1",
    ),
    "wide.hpp": utf16('#pragma once\r\n#include "wider.hpp"\r\n'),
    "wider.hpp": utf16('inline const char *cafe() { return "café"; }'),
  });
  await project.build("a.hpp");
  expect(
    await project.python(
      "import a; print([a.MAGIC, a.PADDED, a.BARE, a.UNIT, a.first(), a.third(), a.echo(), a.cafe()])",
    ),
  ).toBe(String.raw`['PK\x00\x01\x00', 'a\x00b', 'ab', b'\xb0C', 176, 98, '"a"\n  \\n', 'café']`);
});

test("a comment is text in Markdown", async () => {
  const project = new Project({ "a.hpp": "/// A <b> & `c<d>`\n/// ```\n/// # e\nint f();" });
  await project.sh("bindline generate a.hpp --target markdown -o out");
  expect(project.read("out/a.md")).toContain("A \\<b\\> \\& `c<d>`\n\\`\\`\\`\n\\# e");
});

test("an empty header gives an empty module", async () => {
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
