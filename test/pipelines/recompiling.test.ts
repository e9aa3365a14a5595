import { expect, test } from "vitest";
import { NEWEST } from "../support/clangs.js";
import { Project } from "../support/run.js";

test("a second build compiles nothing and gives the same bytes, with a header in UTF-16 and a level overruled", async () => {
  const project = new Project({ "a.hpp": Buffer.from("\ufeffinline int one() { return 1; }", "utf16le") });
  await project.sh("bindline build a.hpp -o first -- -O0");
  const { stderr } = await project.sh("bindline build a.hpp -o second --timings -- -O3 -O0");
  expect(stderr).toContain("link");
  expect(stderr).not.toMatch(/ s {2}(pre)?compile/);
  await project.sh("cmp first/a.*.so second/a.*.so");
});

test("the flags in CXX are part of what is cached", async () => {
  const project = new Project({ "a.hpp": "inline int one() { return 1; }" });
  const build = (flag: string) =>
    project.sh(`CXX='${NEWEST.path} --driver-mode=g++ ${flag}' bindline build a.hpp --target numba -o out
      readelf -S out/liba_shims.so`);
  expect((await build("-g0")).stdout).not.toContain(".debug_info");
  expect((await build("-g")).stdout).toContain(".debug_info");
});

test.each([
  ["plainly declared", "static int level = 1;", ""],
  ["not plainly declared", "struct Other { static int level; };\nstatic int other = 0, level = 1;", ""],
  ["compiled with warnings", "static int level = 1;", "-Wall"],
])("a static variable that is %s exists once in a split module", async (_, declaration, flags) => {
  const readers = Array.from({ length: 100 }, (_, n) => `static inline int read${n}() { return level; }`);
  const project = new Project({ "a.hpp": [declaration, ...readers].join("\n") });
  await project.sh(`bindline build a.hpp --target nanobind --split 3 -o out -- -O0 ${flags}`);
  expect(await project.python("import a; a.level = 7; print(a.read0(), a.read50(), a.read99())")).toBe("7 7 7");
});

test("a member that a class template never defines is left out", async () => {
  const project = new Project({
    "a.hpp": `template <class T> struct Box { T absent(); T present() { return 4; } };\nusing IntBox = Box<int>;`,
  }).for("nanobind");
  await project.build("a.hpp");
  expect(project.json("out/a.report.json").skipped).toMatchObject([
    { reason: "missing-symbol", message: "no linked library defines Box<int>::absent()" },
  ]);
  expect(await project.python("import a; print(a.IntBox().present())")).toBe("4");
});

test("a library's exports count as its symbols, but for those that it keeps only for old programs", async () => {
  const project = new Project({
    "a.hpp": `inline int kept() { int current(); return current(); }
      inline int lost() { int retired(); return retired(); }`,
    "x.cpp": `int current() { return 1; }
      extern "C" int old() { return 2; }
      __asm__(".symver old, _Z7retiredv@OLD");`,
    "x.map": "OLD { local: old; };",
  });
  await project.sh("g++ -shared -fPIC x.cpp -Wl,--version-script=x.map -o libx.so");
  await project.build("a.hpp -L . -l x");
  expect(project.json("out/a.report.json").skipped).toMatchObject([{ name: "lost()", reason: "missing-symbol" }]);
  expect(await project.python("import a; print(a.kept())")).toBe("1");
});

test("a thread-local variable that no library has is left out, and one that a library has is bound", async () => {
  const project = new Project({
    "a.hpp": 'extern "C" { extern __thread int absent, present; int lost(); }',
    "a.c": "__thread int present = 3;",
  }).for("nanobind");
  await project.sh("gcc -shared -fPIC a.c -o libown.so");
  await project.build("a.hpp -L . -l own");
  expect(project.json("out/a.report.json").skipped).toMatchObject(
    ["absent", "lost()"].map((name) => ({ name, reason: "missing-symbol" })),
  );
  expect(await project.python("import a; print(a.present)")).toBe("3");
});
