import { expect, test } from "vitest";
import { WITH_CLANG } from "../support/clangs.js";
import { Project, ROOT } from "../support/run.js";

const CONFIGURE = `cmake -Dbindline_DIR="$(bindline cmake-dir)" -DPython_EXECUTABLE="$(command -v python)"`;
const COPY_PYBIND11 = `python -c "import pybind11, shutil; shutil.copytree(pybind11.__path__[0], 'own')"`;

test("the parse sees what the compile sees, and what the library hides is left out", async () => {
  const project = new Project({
    "my src/CMakeLists.txt": `cmake_minimum_required(VERSION 3.20)
      project(demo CXX)
      add_library(core SHARED core.cpp)
      set_target_properties(core PROPERTIES CXX_VISIBILITY_PRESET hidden)
      target_include_directories(core PUBLIC "in clude")
      target_compile_definitions(core INTERFACE [[GREETING="it's 100%"]] [[LIST="a\\;b"]] $<$<CONFIG:Release>:IN_RELEASE=1>)
      target_compile_options(core INTERFACE $<$<COMPILE_LANGUAGE:CXX>:-DIN_CXX=2> "SHELL:-D IN_SHELL=3")
      find_package(bindline CONFIG REQUIRED)
      bindline_add_module(demo HEADERS api.hpp LINK core CONFIG c.yml INSTALL .)
      target_compile_definitions(demo PRIVATE LATER=4)
      target_sources(demo PRIVATE own.cpp)`,
    "my src/c.yml": "Predefined Macros: [IN_CONFIG=5]\nLibraries: [z]",
    "my src/core.cpp": '[[gnu::visibility("default")]] int shown() { return 1; }\nint hidden() { return 2; }',
    "my src/own.cpp": "int own() { return 3; }",
    "my src/api.hpp": `#include <detail.hpp>
      int shown(), hidden(), own();
      inline int through() { return hidden(); }
      extern "C" unsigned long compressBound(unsigned long);
      constexpr const char *greeting = GREETING, *list = LIST;
      constexpr int level = LEVEL, digits = IN_RELEASE * 10000 + IN_CXX * 1000 + IN_SHELL * 100 + LATER * 10 + IN_CONFIG;
      #ifndef NDEBUG
      inline int debug_only() { return 0; }
      #endif
      #ifdef __clang__
      #define COMPILER "clang"
      #define ONLY_IN_CLANG 1
      enum Compiler { number = 1 };
      #else
      #define COMPILER "gcc"
      enum Compiler { number = 2 };
      #endif`,
    "my src/in clude/detail.hpp": "#define LEVEL 1",
    "use/use.py": "import demo\nreveal_type(demo.own())",
  });
  await project.sh(
    `${CONFIGURE} -S 'my src' -B out -G Ninja -DCMAKE_CXX_COMPILER=g++ -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_FLAGS_RELEASE=-DNDEBUG; ninja -C out`,
  );
  const shown = "greeting, list, level, digits, COMPILER, int(number), shown(), own(), compressBound(0)";
  expect(await project.python(`from demo import *; print(${shown})`)).toBe("it's 100% a;b 1 12345 gcc 2 1 3 13");
  expect(await project.python("import demo; print({'debug_only', 'ONLY_IN_CLANG'} & set(dir(demo)))")).toBe("set()");
  expect(project.json("out/demo_bindline/demo.report.json").skipped).toMatchObject(
    ["hidden()", "through()"].map((name) => ({ name, reason: "missing-symbol" })),
  );
  expect((await project.sh("ninja -C out")).stdout).toContain("no work to do");

  const { stdout } = await project.sh(`python -m venv --without-pip v
    cmake --install out --prefix v/lib/python*/site-packages
    cd use; mypy --python-executable ../v/bin/python use.py`);
  expect(stdout).toMatch(/Revealed type is "(builtins\.)?int"/);
});

test("Makefiles settle, follow a header, and build one module on another with the project's pybind11 and one runtime", async () => {
  const project = new Project({
    "CMakeLists.txt": `cmake_minimum_required(VERSION 3.20)
      project(demo CXX)
      find_package(bindline CONFIG REQUIRED)
      find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
      find_package(pybind11 CONFIG REQUIRED)
      bindline_add_module(base HEADERS base/base.hpp)
      bindline_add_module(top HEADERS top/top.hpp IMPORTS base)
      set(SKBUILD_STATE editable)
      bindline_add_module(old HEADERS old.hpp PACKAGE past INSTALL past)
      target_compile_definitions(top PRIVATE UNRELATED=1)
      target_compile_definitions(old PRIVATE _GLIBCXX_USE_CXX11_ABI=0)`,
    "old.hpp": '#include <string>\ninline std::string shout(std::string text) { return text + "!"; }',
    "src/past/__init__.py": "",
    "base/base.hpp": "#pragma once\nstruct Point { int x = 4; };",
    "top/top.hpp": '#include "../base/base.hpp"\n#include "more.hpp"\ninline int x_of(Point point) { return point.x; }',
    "top/more.hpp": "",
  });
  await project.sh(
    `${COPY_PYBIND11}; ${CONFIGURE} ${WITH_CLANG} -B out -Dpybind11_DIR=$PWD/own/share/cmake/pybind11; make -j2 -C out`,
  );
  expect(await project.python("import top, base; print(top.x_of(base.Point()))")).toBe("4");
  const runtime = "out/CMakeFiles/bindline_runtime_pybind11.dir/bindline_runtime_pybind11/bindline/parts";
  expect(project.read(`${runtime}/backend.ipp.o.d`)).toContain("own/include/pybind11/pybind11.h");
  const hasOwnRuntime = (name: string) =>
    project.read(`out/CMakeFiles/${name}.dir/${name}_bindline/${name}.cpp.o.d`).includes("runtime.ipp");
  expect(["base", "top", "old"].filter(hasOwnRuntime)).toEqual(["old"]);
  expect(await project.python("import old; print(old.shout('a'))")).toBe("a!");
  // In an editable install, the stubs go to the package's sources too.
  await project.sh("cmake --install out --prefix installed");
  expect(Object.keys(project.tree("src/past"))).toEqual(["__init__.py", "old.pyi", "py.typed"]);
  const remade = async () => (await project.sh("make -C out top_bindings")).stdout;
  expect((await project.sh("make -C out")).stdout).not.toMatch(/Generating|Building|Linking/);
  project.write({ "top/more.hpp": "int later();\ninline int more() { return 1; }" });
  expect(await remade()).toContain("Generating the bindings of top");
  expect(project.read("out/top_bindline/top.pyi")).toContain("def more");
  await project.sh("rm top/more.hpp; sed -i /more/d top/top.hpp");
  expect(await remade()).toContain("Generating the bindings of top");
  expect(await remade()).not.toContain("Generating");
});

test("committed output builds with neither Node nor clang", async () => {
  const project = new Project();
  const { stdout } = await project.sh(`cp '${ROOT}'/pipelines/examples/{committed,geometry}/* .
    bindline generate geometry.hpp -o generated
    mkdir bin; for each in cmake make g++ as ld sh; do ln -s "$(command -v $each)" bin; done
    python="$(command -v python)"; PATH=$PWD/bin
    cmake -B out -DPython_EXECUTABLE="$python" -DCMAKE_CXX_COMPILER=g++ >log; make -C out >log
    PYTHONPATH=out "$python" -c "import geometry; print(geometry.__name__, geometry.lerp(2, 4))"`);
  expect(stdout).toBe("geometry 3.0\n");
});
