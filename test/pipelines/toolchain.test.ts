// bindline takes the toolchain that the user has.
import { expect, test } from "vitest";
import { Project } from "../support/run.js";

const ANSWER = {
  "env/include/answer.h": "int answer();",
  "answer.cpp": "int answer() { return 42; }",
};
const LIBRARY = "mkdir env/lib; g++ -shared -fPIC answer.cpp -o env/lib/libanswer.so";

test("headers are read with the folders and macros of the compiler that builds them", async () => {
  const project = new Project({
    "env/include/own.h": "#if FLAVOUR == 2\nint of_the_compiler();\n#endif",
    "c++": '#!/bin/sh\nexec g++ -DFLAVOUR=2 -isystem "$(dirname "$0")/env/include" "$@"\n',
  });
  await project.sh("chmod +x c++; CXX=$PWD/c++ bindline generate own.h -o out");
  expect(project.read("out/own.pyi")).toContain("def of_the_compiler");
  expect(project.read("out/own.cpp")).not.toContain(project.folder);
});

test("reading needs no compiler", async () => {
  const project = new Project({ "a.h": "int one();" });
  expect((await project.sh("CXX=absent bindline generate a.h -o out")).stderr).toContain("1 bound");
});

test.each([
  ["CONDA_PREFIX=$PWD/env"],
  ["CPPFLAGS=-Ienv/include LDFLAGS=-Lenv/lib"],
  ["CXXFLAGS='-isystem env/include -Wall -Werror' LDFLAGS=\"-L $PWD/env/lib\""],
])("%s counts for reading, compiling and linking", async (variables) => {
  const project = new Project(ANSWER);
  await project.sh(`${LIBRARY}; ${variables} bindline build answer.h -l answer --depfile a.d -o out -- -O0`);
  expect(await project.python("import answer; print(answer.answer())")).toBe("42");
  expect(project.read("a.d")).toContain("env/lib/libanswer.so");
});

test("the user's own flags win over the environment's", async () => {
  const project = new Project({
    "own/which.h": "#define OWN LEVEL\n#define STANDARD __cplusplus",
    "other/which.h": "#error hidden",
  });
  await project.sh("CXXFLAGS='-Iother -DLEVEL=1 -std=c++20' bindline generate which.h -I own -D LEVEL=2 -o out");
  expect(project.read("out/which.pyi")).toMatch(/OWN.* = 2\b[\s\S]*STANDARD.* = 202002/);
});

test("-nostdlibinc hides the system's headers", async () => {
  const project = new Project({ "a.h": "#if !__has_include(<unistd.h>)\nint bare();\n#endif" });
  expect((await project.sh("bindline generate a.h -o out -- -nostdlibinc")).stderr).toContain("1 bound");
});

test("gold finds what a library lacks", async () => {
  const project = new Project({ ...ANSWER, "a.h": "int answer(); int absent();" });
  await project.sh(`${LIBRARY}; bindline generate a.h --check-symbols -L env/lib -l answer -o out -- -fuse-ld=gold`);
  expect(project.json("out/a.report.json").skipped).toMatchObject([{ name: "absent()", reason: "missing-symbol" }]);
});

test("a compiler for Microsoft's ABI gets an error that names the ways out", async () => {
  const project = new Project({ "a.h": "inline int one() { return 1; }" });
  const { stderr } = await project.try("bindline build a.h -o out -- --target=x86_64-pc-windows-msvc");
  expect(stderr).toMatch(/Microsoft's C\+\+ ABI.*--cxx zig.*plain target/);
});

test.each(["arm64-apple-macos13", "x86_64-w64-mingw32", "aarch64-linux-gnu"])(
  "a va_list is told on %s",
  async (target) => {
    const project = new Project({
      "a.h": `#include <stdarg.h>
      typedef void (*logger)(const char *format, va_list list);
      extern "C" int vlog(const char *format, va_list list);
      extern "C" void set_logger(logger log);`,
    });
    await project.sh(`bindline generate a.h -o out -- --target=${target}`);
    expect(project.json("out/a.report.json").skipped).toMatchObject([{ reason: "variadic" }]);
    expect(project.read("out/a.cpp")).toContain("Formatting<void (const char *)>");
    expect((await project.sh(`bindline dump a.h -- --target=${target} | bindline normalize`)).stdout).toContain(
      '"mangledName": "vlog"',
    );
  },
);
