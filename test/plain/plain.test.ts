import { readdirSync, readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { COPY_PYTHON_HEADERS, ZIG } from "../support/cross.js";
import { inTests, Project, ROOT, sanitizerEnvironment, TARGETS } from "../support/run.js";

const FEATURES = inTests("plain/features.hpp");
const WARNINGS = "-Wall -Wextra -Wpedantic -Werror";
const NAMES = { pybind11: ["py", "PYBIND11_MODULE"], nanobind: ["nb", "NB_MODULE"] };
const INCLUDES = {
  pybind11: `-isystem "$(python -c 'import pybind11; print(pybind11.get_include())')"`,
  nanobind: `-isystem "$(python -m nanobind --include_dir)"`,
};

describe.each(TARGETS)("plain-%s", (library) => {
  const target = `plain-${library}`;
  const [ns, macro] = NAMES[library];

  describe("a header with many features, in two sources", () => {
    const project = new Project().for(target);
    beforeAll(() => project.buildSanitized(`'${FEATURES}' --module m --split 2 --target pyi`));

    test("it gives the right values", async () => {
      expect(await project.pytest(inTests("plain/test_plain.py"), await sanitizerEnvironment())).toMatch(/^15 passed/);
    });
    test("its stubs are true", async () => project.checkStubs("m", await sanitizerEnvironment()));
    test("what needs the runtime is reported, with the target that has it", () => {
      const { skipped } = project.json("out/m.report.json");
      expect(skipped.map(({ name }) => name.replace(/\(.*/, ""))).toEqual([
        "Failure::Failure",
        "shapes_alive",
        "Reel::loops",
        "raw",
        "print",
        "call_back",
      ]);
      for (const each of skipped)
        expect(each).toMatchObject({ reason: "needs-runtime", message: expect.stringContaining(`target ${library} `) });
    });
    test("it has no support file, no private name and no compiler extension", () => {
      const sources = Object.entries(project.tree("out")).filter(([name]) => /^[^.].*\.[chi]pp$/.test(name));
      expect(sources.map(([name]) => name)).toEqual(["m.cpp", "m_1.cpp", "m_bindings.hpp"]);
      for (const [, text] of sources)
        expect(text).not.toMatch(/bindline[:_/]|BINDLINE|detail::|__(attribute|builtin|typeof)/);
    });
  });

  test("the hard headers pass, but for a variadic call and a class that only seems to be copyable", async () => {
    const here = (...parts: string[]) => inTests("acceptance/cases", ...parts);
    const cases = readdirSync(here());
    const project = new Project({ "all.hpp": cases.map((name) => `#include "${here(name, "input.hpp")}"\n`).join("") });
    await project.for(target).build(`all.hpp --files '${here("**")}' --module m`);
    const { stdout } = await project.sh(
      `for name in ${cases.join(" ")}; do PYTHONPATH=out python '${here()}'/$name/check.py >&2 || echo $name; done`,
    );
    expect(stdout).toBe(`c-variadic-method\n${library === "nanobind" ? "vector-of-unique-ptr\n" : ""}`);
    await project.checkStubs();
  });

  test("a class whose copy fails inside a private member is never compiled as one that copies", async () => {
    const project = new Project({
      "a.hpp": `template <class T> struct Row { Row() {} Row(const Row &) { T filler; } };
struct Key { Key(int) {} };
class Table { Row<Key> keys; int cells[2]{4, 5}; public: struct Cell { int *at; }; Cell cell(int n) { return {cells + n}; } };
inline int answer() { return 42; }`,
    }).for(target);
    await project.build("a.hpp");
    expect(await project.python("import a; print(a.answer())")).toBe("42");
    const reasons = project.json("out/a.report.json").skipped.map(({ reason }) => reason);
    expect([reasons.includes("needs-runtime"), reasons.includes("bindline-fault")]).toEqual([true, false]);
  });

  test("hand-written code shares a file with it, and another module takes its objects", async () => {
    const byHand = `    m.def("mirror", [](const Point &point) { return Point{-point.x}; });\n}\n`;
    const project = new Project({
      "core.hpp":
        "#pragma once\nstruct Point { int x = 4; };\nstruct Base { virtual ~Base() = default; int tag = 2; };",
      "more.hpp": '#include "core.hpp"\nstruct Derived : Base { Point where() const { return {tag}; } };',
      "own.cpp": `// Mine.\n// <bindline:preamble>\n// </bindline:preamble>\n${macro}(core, m) {
    // <bindline:bindings>\n    stale();\n    // </bindline:bindings>\n${byHand}`,
    }).for(target);
    await project.build("core.hpp --into own.cpp");
    await project.build("more.hpp");
    const use =
      "import core, more; made = more.Derived(); print(core.mirror(made.where()), isinstance(made, core.Base))";
    expect(await project.python(use)).toBe("Point(x=-2) True");
    const own = project.read("own.cpp");
    expect(own).toContain(`${ns}::class_<Point>`);
    expect([own.startsWith("// Mine.\n"), own.endsWith(byHand), own.includes("stale")]).toEqual([true, true, false]);

    const again = `bindline generate core.hpp --into own.cpp --target ${target} -o out --check -- -O0`;
    await project.sh(again);
    await project.sh("echo 'inline int more() { return 1; }' >> core.hpp");
    expect(await project.try(again)).toMatchObject({ status: 1, stderr: expect.stringContaining("own.cpp") });
    expect(project.read("own.cpp")).toBe(own);
  });

  describe("tinyxml2", () => {
    const project = new Project();
    const compile = `-std=c++17 ${WARNINGS} ${INCLUDES[library]} -isystem python-headers -isystem . out/m.cpp`;
    beforeAll(() =>
      project.sh(
        `bindline generate tinyxml2.h --module m --target ${target} -o out; cp /usr/include/tinyxml2.h .${COPY_PYTHON_HEADERS}`,
      ),
    );

    test("it takes at most two lines for each binding, docstrings aside", () => {
      const source = project.read("out/m.cpp");
      const lines = source.split("\n").filter((line) => !/^\s*("(\\.|[^"\\])*"[);,]*)?$/.test(line));
      const bindings = source.match(/\.def\w*\(|\.value\(|\.attr\("\w+"\) =|::(class|enum)_</g);
      expect(bindings.length).toBeGreaterThan(350);
      expect(lines.length).toBeLessThanOrEqual(2 * bindings.length);
    });
    test("it compiles with no warning under g++, and with clang for macOS", async () => {
      await project.sh(`g++ -fsyntax-only ${compile}; ${ZIG} -target aarch64-macos -c -o m.o ${compile}`);
      expect((await project.sh("od -An -tx4 -N4 m.o")).stdout.trim()).toBe("feedfacf");
    });
  });
});

test("a file without its marks is refused, and left as it is", async () => {
  const marks = (...names: string[]) => names.map((name) => `// <${name.replace(/^\/?/, "$&bindline:")}>\n`).join("");
  const files = {
    "none.cpp": marks("preamble", "/preamble"),
    "reversed.cpp": marks("preamble", "/preamble", "/bindings", "bindings"),
    "swapped.cpp": marks("bindings", "/bindings", "preamble", "/preamble"),
  };
  const project = new Project({ "a.hpp": "int one();", ...files });
  const failure = async (words: string) => (await project.try(`bindline generate a.hpp -o out ${words}`)).stderr;
  const into = (name: string) => failure(`--target plain-pybind11 --into ${name}`);
  expect(await into("none.cpp")).toContain('the line "// <bindline:bindings>" once, and has it 0 times');
  expect(await into("reversed.cpp")).toContain("reversed.cpp:3");
  expect(await into("swapped.cpp")).toContain('must follow the region "preamble"');
  expect(await into("absent.cpp")).toContain("there is no file");
  expect(await into("none.cpp --split 2")).toContain("`Split` must be 1");
  expect(await failure("--into none.cpp")).toContain("--target plain-pybind11");
  for (const [name, text] of Object.entries(files)) expect(project.read(name)).toBe(text);
});

test("CMake builds plain modules, with no runtime", async () => {
  const project = new Project({
    "CMakeLists.txt": `cmake_minimum_required(VERSION 3.20)
      project(demo CXX)
      find_package(bindline CONFIG REQUIRED)
      bindline_add_module(one HEADERS api.hpp PLAIN)
      bindline_add_module(two HEADERS api.hpp PLAIN NANOBIND SPLIT 2)`,
    "api.hpp": "inline int add(int a, int b = 2) { return a + b; }\nstruct Box { int held = 3; };",
  });
  await project.sh(
    `cmake -Dbindline_DIR="$(bindline cmake-dir)" -DPython_EXECUTABLE="$(command -v python)" -B out -G Ninja; ninja -C out`,
  );
  expect(await project.python("import one, two; print(one.add(1), two.add(two.Box().held))")).toBe("3 5");
  expect(readdirSync(project.path("out")).filter((name) => name.includes("runtime"))).toEqual([]);
  expect((await project.sh("ninja -C out")).stdout).toContain("no work to do");
});

test("a class that only the runtime can name is left out", async () => {
  const project = new Project({
    "a.hpp": `template <class T> auto adder(T step) { return [step](auto x) { return x + step; }; }
      template <class T> class Box { struct Inner { T held; }; public: Inner inner() { return {}; } };`,
    "a.yml": "Entry Point: a.hpp\nUses: ['auto(adder(long))::operator()(long)', 'Box<int>::inner()']",
  });
  await project.sh("bindline generate -c a.yml --target plain-pybind11 -o out");
  expect(project.read("out/a.cpp")).not.toContain("bindline::");
  for (const reason of ["the type of a lambda needs", "which is not public, needs"])
    expect(project.read("out/a.report.json")).toContain(reason);
});

test("the README's lines are those of the golden file", () => {
  const [, shown] = readFileSync(`${ROOT}/README.md`, "utf8").match(/```cpp\n(\s*cls_[^`]*)```/);
  expect(readFileSync(inTests("golden/expected/classes.plain-pybind11.cpp.txt"), "utf8")).toContain(shown);
});
