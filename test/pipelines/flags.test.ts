import { expect, test } from "vitest";
import { flagsFor } from "../../dist/stages/system/flags/compiler-flags.js";
import { Project } from "../support/run.js";

test.each([
  ["-I a -D X=1 -include x.h", "-Ia -DX=1 -include x.h", "parse compile"],
  ["--std c++20", "-std=c++20", "parse compile"],
  ["--sysroot /s -target arm-linux -pthread", "--sysroot=/s --target=arm-linux -pthread", "parse compile link"],
  ["-fsanitize=address -fopenmp", "-fsanitize=address -fopenmp", "parse compile link"],
  ["-L d -l m x.a y.so.1 -Xlinker -Ifoo -Wl,-z,now", "-Ld -lm x.a y.so.1 -Xlinker -Ifoo -Wl,-z,now", "link"],
  ["-Wall -Werror -pedantic-errors", "-Wall -Werror -pedantic-errors", "compile"],
  ["-Wfatal-errors -fno-show-column -Xclang -fcolor-diagnostics -MD -MF x.d -c -o x.o", "", ""],
])("%s reaches the right steps", (given, printed, steps) => {
  for (const step of ["parse", "compile", "link"])
    expect(flagsFor(step, given.split(" ")).join(" "), step).toBe(steps.includes(step) ? printed : "");
});

test("flags about messages change neither the declarations nor what is traced", async () => {
  const project = new Project({
    "a.hpp": `#include <memory>
      #include <vector>
      struct Shelf { std::vector<std::unique_ptr<int>> items; };
      struct Crate { std::vector<std::unique_ptr<char>> items; };
      #ifdef BINDLINE_PARSING
      inline int mirage() { return 2; }
      #endif`,
  });
  const flags = "-Wfatal-errors -fno-show-column -ferror-limit=1 -fdiagnostics-color=always -fdiagnostics-format=msvc";
  await project.sh(`bindline dump a.hpp | bindline normalize -o plain.json
    bindline dump a.hpp -- ${flags} | bindline normalize -o flagged.json
    bindline build a.hpp -o out -- -O0 ${flags}`);
  expect(project.json("flagged.json").declarations).toEqual(project.json("plain.json").declarations);
  expect(project.json("out/a.report.json").skipped).toContainEqual(expect.objectContaining({ name: "mirage()" }));
});

test("archives, library folders and response files reach the link, from any output folder", async () => {
  const project = new Project({
    "a.hpp": "int from_archive(); int from_shared(); int from_linker(); constexpr const char *text = TEXT;",
    "one.cpp": "int from_archive() { return 1; }",
    "two.cpp": "int from_shared() { return 2; }",
    "outer.rsp": "-L 'my libs' -l two\r\n@inner.rsp",
    "inner.rsp": String.raw`-DTEXT="\"a b\"" libone.a -Xlinker --defsym=_Z11from_linkerv=_Z12from_archivev`,
  });
  await project.sh(
    "mkdir 'my libs'; g++ -fPIC -c one.cpp; ar rc libone.a one.o; g++ -fPIC -shared two.cpp -o 'my libs/libtwo.so'",
  );
  await project.build("a.hpp", "-O0 @outer.rsp");
  expect(await project.python("import a; print(a.from_archive(), a.from_shared(), a.from_linker(), a.text)")).toBe(
    "1 2 1 a b",
  );
});

test("an edited response file is seen, and a missing or endless one is an error", async () => {
  const project = new Project({ "a.hpp": "constexpr int v = V;", "f/v.rsp": "-DV=1", "loop.rsp": "@loop.rsp" });
  const generate = "bindline generate a.hpp -o out --";
  await project.sh(`sleep 0.1; ${generate} @f/v.rsp; ${generate} @f/v.rsp; echo -DV=2 > f/v.rsp; ${generate} @f/v.rsp`);
  expect(project.read("out/a.pyi")).toContain("= 2");
  expect((await project.try(`${generate} @nope.rsp`)).stderr).toMatch(/nope\.rsp: no such file/);
  expect((await project.try(`${generate} @loop.rsp`)).stderr).toMatch(/loop\.rsp names itself/);
});

test("a compilation database's quotes and response files are read as its compiler reads them", async () => {
  const project = new Project({
    "inc/conf.h": "",
    "b/includes.rsp": "-I../inc",
    "a.cpp": '#include "conf.h"\nconstexpr const char *version = VERSION;',
  });
  const command = String.raw`ccache c++ -DVERSION="\"1.2 beta\"" @includes.rsp -fno-such-flag -o a.o -c "../a.cpp"`;
  project.write({ "db.json": JSON.stringify([{ directory: project.path("b"), file: "../a.cpp", command }]) });
  const { stdout } = await project.sh("bindline dump --compile-commands db.json | bindline normalize");
  expect(JSON.parse(stdout).declarations).toMatchObject([{ value: "1.2 beta" }]);
});

test("a package that was written for the OpenMP of g++ builds", async () => {
  const project = new Project({
    "a.hpp": "inline int one() { return 1; }",
    "tiny.pc": "Name: tiny\nDescription: tiny\nVersion: 1\nCflags: -fopenmp\nLibs: -fopenmp\n",
  });
  await project.sh("PKG_CONFIG_PATH=$PWD bindline build a.hpp --pkg-config tiny -o out -- -O0");
  expect(await project.python("import a; print(a.one())")).toBe("1");
});
