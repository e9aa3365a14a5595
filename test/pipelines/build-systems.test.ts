import { expect, test } from "vitest";
import { Project, ROOT } from "../support/run.js";

const HEADER = "inline int one() { return 1; }\n";

test("--check fails when the output is out of date, and writes nothing", async () => {
  const project = new Project({ "a.hpp": HEADER });
  await project.sh("bindline generate a.hpp -o out; bindline generate a.hpp -o out --check");
  const before = project.tree("out");
  project.write({ "a.hpp": `${HEADER}int two();` });
  expect(await project.try("bindline generate a.hpp -o out --check")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("a.cpp"),
  });
  expect(project.tree("out")).toEqual(before);
});

test("--split gives known names, --depfile the inputs, and --timings the steps", async () => {
  const project = new Project({ "a.hpp": '#include "b.hpp"', "b.hpp": HEADER, "c.yml": "Naming: snake_case" });
  const { stderr } = await project.sh("bindline generate a.hpp -c c.yml --split 3 --depfile a.d --timings -o out");
  expect(Object.keys(project.tree("out")).filter((name) => name.endsWith(".cpp"))).toEqual([
    "a.cpp",
    "a_1.cpp",
    "a_2.cpp",
  ]);
  for (const name of [/^\S*out\/a\.cpp.*:/s, /b\.hpp/, /c\.yml/]) expect(project.read("a.d")).toMatch(name);
  expect(stderr).toMatch(/\d.*render|render.*\d/);
});

test("CMake with Ninja builds once, and again after a header edit", async () => {
  const project = new Project({
    "my src/CMakeLists.txt": `cmake_minimum_required(VERSION 3.20)
      project(demo CXX)
      add_library(core INTERFACE)
      target_include_directories(core INTERFACE "in clude")
      target_compile_definitions(core INTERFACE [[GREETING="it's 100%"]])
      find_package(bindline CONFIG REQUIRED)
      bindline_add_module(demo HEADERS api.hpp LINK core)`,
    "my src/api.hpp": "#include <detail.hpp>\nconstexpr const char *greeting = GREETING;\nconstexpr int level = LEVEL;",
    "my src/in clude/detail.hpp": "#define LEVEL 1",
  });
  await project.sh(
    `cmake -S 'my src' -B out -G Ninja -Dbindline_DIR="$(bindline cmake-dir)" -DPython_EXECUTABLE="$(command -v python)"; ninja -C out`,
  );
  expect(await project.python("import demo; print(demo.greeting, demo.level)")).toBe("it's 100% 1");
  expect((await project.sh("ninja -C out")).stdout).toContain("no work to do");
  project.write({ "my src/in clude/detail.hpp": "#define LEVEL 2" });
  await project.sh("ninja -C out");
  expect(await project.python("import demo; print(demo.level)")).toBe("2");
  expect((await project.sh("ninja -C out")).stdout).toContain("no work to do");
});

test("ccache hits from a second checkout", async () => {
  const project = new Project({ "one/a.hpp": HEADER, "two/a.hpp": HEADER });
  const env = { CCACHE_DIR: project.path("ccache") };
  const hits = async (checkout: string) => {
    const { stdout } = await project.sh(
      `cd ${checkout}; BINDLINE_CACHE_DIR=cache bindline build a.hpp --launcher ccache -o out -- -O0; ccache --print-stats`,
      { env },
    );
    return [...stdout.matchAll(/^(?:direct|preprocessed)_cache_hit\t(\d+)/gm)].reduce(
      (sum, match) => sum + Number(match[1]),
      0,
    );
  };
  expect(await hits("one")).toBe(0);
  expect(await hits("two")).toBeGreaterThan(0);
  expect(await project.python("import a; print(a.one())", "two/out")).toBe("1");
});

test("pip turns the example project into a wheel with stubs", async () => {
  const project = new Project();
  await project.sh(
    `cp -r '${ROOT}/pipelines/examples/wheel' src; python -m pip install -q --no-build-isolation --no-index --target out -Ccmake.build-type=None ./src`,
  );
  expect(await project.python("import tally; print(tally.count_words('a b a'))")).toBe("{'a': 2, 'b': 1}");
  expect(project.read("out/tally.pyi")).toContain("def count_words");
});
