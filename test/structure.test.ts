import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { schemaText } from "../dist/pipelines/package-build/schemas.js";
import { ROOT } from "./support/run.js";

const read = (path: string) => readFileSync(join(ROOT, path), "utf8");
const filesIn = (...folders: string[]) =>
  folders.flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((name) => `${folder}/${name}`));
const sources = filesIn("ir-schema", "stages", "pipelines").filter((file) => file.endsWith(".ts"));
const under = (...folders: string[]) => sources.filter((file) => folders.some((each) => file.startsWith(`${each}/`)));

/** Each file's imports from the project, types included, as paths from its root. */
const imports = new Map(
  sources.map((file) => [
    file,
    Array.from(
      read(file).matchAll(/(?:from |import\()"(\..*?)\.js"/g),
      (match) => `${join(dirname(file), match[1])}.ts`,
    ),
  ]),
);
const importsOf = (files: string[]) => files.flatMap((file) => imports.get(file).map((target) => [file, target]));
const partOf = (path: string) => path.match(/^stages\/[^/]+|^[^/]+/)[0];

test("a stage imports only itself, the contracts and the system, and dump one file of normalize", () => {
  const isAllowed = ([file, target]: string[]) =>
    [partOf(file), "ir-schema"].includes(partOf(target)) ||
    (partOf(file) !== "ir-schema" && partOf(target) === "stages/system") ||
    (partOf(file) === "stages/dump" && target === "stages/normalize/for-dump.ts");
  const all = importsOf(under("ir-schema", "stages"));
  expect(all.length).toBeGreaterThan(100);
  expect(all.filter((each) => !isAllowed(each))).toEqual([]);
});

test("imports make no circle", () => {
  const finished = new Set<string>();
  const circles: string[][] = [];
  const visit = (file: string, path: string[]) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file]);
    else if (!finished.has(file)) for (const target of imports.get(file)) visit(target, [...path, file]);
    finished.add(file);
  };
  for (const file of sources) visit(file, []);
  expect(circles).toEqual([]);
});

test("only dump and compile, of the stages, run programs", () => {
  const runners = importsOf(under("stages")).filter(([, target]) => target === "stages/system/process.ts");
  expect([...new Set(runners.map(([file]) => partOf(file)))].sort()).toEqual([
    "stages/compile",
    "stages/dump",
    "stages/system",
  ]);
});

test.each([["python"], ["numba/model", "numba/plan"]])(
  "the plan in %s imports no printer, and holds no C++",
  (...folders) => {
    const plan = under(...folders.map((each) => `stages/render/${each}`));
    const printers = /^stages\/render\/(cxx|pybind11|plain|pyi|numba\/print)\//;
    expect(plan.length).toBeGreaterThan(10);
    expect(importsOf(plan).filter(([, target]) => printers.test(target))).toEqual([]);
    expect(
      plan.filter((file) =>
        /bindline::|static_cast|std::move|\bcxx(Spelling|String|TypeName|ScopeName)\b/.test(read(file)),
      ),
    ).toEqual([]);
  },
);

test("only its own printer spells pybind11, and that is thin", () => {
  const printer = under("stages/render/pybind11");
  const others = [
    // What finds the library reads its version from a macro.
    ...sources.filter((file) => !/\/pybind11|toolchain\/binding-libraries/.test(file)),
    ...filesIn("templates").filter((file) =>
      /^templates\/(?!(runtime\/backends|plain)\/pybind11).*\.(njk|[ch]pp|py)$/.test(file),
    ),
  ];
  expect(
    others.filter((file) => /\bpy::|pybind11::|PYBIND11_|<pybind11\/|_[Pp]ybind11[A-Z_]/.test(read(file))),
  ).toEqual([]);
  expect(
    under("stages/render/python", "stages/render/cxx", "stages/render/pyi").filter((file) =>
      /pybind11/i.test(read(file)),
    ),
  ).toEqual([]);
  const shared = under("stages/render/extension");
  expect([...printer, ...shared].map(read).join("").split("\n").length).toBeLessThan(1500);
});

test("the plain printer is thin too", () => {
  expect(under("stages/render/plain").map(read).join("").split("\n").length).toBeLessThan(1200);
});

test("only its own printer spells nanobind", () => {
  const all = [...sources, ...filesIn("templates").filter((file) => /\.(njk|[ch]pp|py)$/.test(file))];
  expect(
    all.filter(
      (file) =>
        !/\/nanobind|toolchain\/binding-libraries/.test(file) && /\bnb::|nanobind::|\bNB_|<nanobind\//.test(read(file)),
    ),
  ).toEqual([]);
});

test("each source file opens with a line that says its job", () => {
  const all = [...sources, ...filesIn("templates").filter((file) => /\.([ch]pp|py)$/.test(file))];
  expect(all.filter((file) => !/^(#!.*\n)?(\/\/ |""")\S/.test(read(file)))).toEqual([]);
});

test.each(["ir", "dump", "config"])("the %s schema is that of the types", (name) => {
  expect(JSON.parse(read(`ir-schema/${name}.schema.json`))).toEqual(JSON.parse(schemaText(name)));
});

test("only the platform's own files ask which one it is", () => {
  const all = [...sources, ...filesIn("templates", "pipelines").filter((file) => /\.([ch]pp|njk|py)$/.test(file))];
  const asks =
    /process\.(platform|arch)\b|"node:path"|sys\.platform|os\.name\b|\b_WIN(32|64)\b|__(APPLE|linux|GLIBC)__/;
  const isOfPlatform = /\/_?platform(\/|\.py)|portability\.hpp|package-root\.ts/;
  expect(all.filter((file) => asks.test(read(file)) && !isOfPlatform.test(file))).toEqual([]);
});

test("only `system` and the platform's own files know its file names, folders and linker flags", () => {
  const all = [
    ...sources,
    ...filesIn("templates", "pipelines").filter((file) => /\.([ch]pp|njk|py|cmake)$/.test(file)),
  ];
  const knows =
    /\.(so|dylib|dll|pyd|exe)\b|(?<!#!)\/(usr|opt|proc)\/|XDG_|LOCALAPPDATA|\$ORIGIN|-Wl,|"(ELF|COFF|Mach-O)"|\b(WIN32|APPLE|PLATFORM_ID)\b/;
  const mayKnow =
    /^stages\/system\/(platform|toolchain|flags)\/|\/_?platform(\/|\.py|\.cmake)|^pipelines\/(setup|examples)\//;
  expect(all.filter((file) => knows.test(read(file)) && !mayKnow.test(file))).toEqual([]);
});
