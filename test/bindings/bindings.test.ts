import { describe, expect, test } from "vitest";
import { NEWEST } from "../support/clangs.js";
import { HOLDING, inTests, Project, sanitizerEnvironment, TARGETS } from "../support/run.js";

const STRICT = "-O0 -Wall -Wextra -Werror";
const here = (name: string) => inTests("bindings", name);

describe.each(TARGETS)("with %s", (target) => {
  test.each([
    // The warnings of these two are checked below, since a build with warnings cannot use the precompiled headers.
    ["conversions", "", "-O0"],
    ["classes", "", "-O0"],
    ["modern", "--std c++20", `${target === "pybind11" ? STRICT : "-O0"} -isystem /usr/include/eigen3`],
  ])("%s behave in Python as their stubs say", async (name, words, flags) => {
    const project = new Project().for(target);
    await project.build(`'${here(`${name}.hpp`)}' '${HOLDING}' --module m ${words}`, flags);
    expect(await project.pytestInBothModes(here(`test_${name}.py`))).toMatch(/^\d+ passed in/);
    await project.checkStubs();
  });

  test("lifetimes are safe under AddressSanitizer", async () => {
    const project = new Project().for(target);
    await project.buildSanitized(
      `'${here("lifetimes.hpp")}' '${HOLDING}' --module m`,
      target === "pybind11" ? "g++" : "clang",
    );
    expect(await project.pytestInBothModes(here("test_lifetimes.py"), await sanitizerEnvironment())).toMatch(
      /^\d+ passed in/,
    );
  });
});

test.each([
  ...TARGETS.map((target) => ["g++", target, "c++20"]),
  ...TARGETS.map((target) => [`${NEWEST.path} --driver-mode=g++`, target, target === "pybind11" ? "c++17" : "c++20"]),
])("%s compiles the output for %s as %s without a warning", async (compiler, target, standard) => {
  const project = new Project({
    "all.hpp": ["conversions", "classes"].map((name) => `#include "${here(`${name}.hpp`)}"\n`).join(""),
  });
  await project.sh(
    `bindline generate all.hpp --files '${here("*.hpp")}' --module m --split 1 --std ${standard} --target ${target} -o out`,
  );
  const { stderr } = await project.sh(
    `${compiler} -std=${standard} -fsyntax-only -Wall -Wextra -I. -isystem $(python -m nanobind --include_dir) $(python -m pybind11 --includes | sed 's/-I/-isystem /g') out/m.cpp`,
  );
  expect(stderr).toBe("");
});

test("a C header binds as C", async () => {
  const project = new Project({
    "api.h": `#include <stdbool.h>
      typedef struct { int x; bool on; } Point;
      enum level { LOW, HIGH = 5 };
      #define LIMIT (HIGH * 2)
      int shifted(const Point *p, enum level by);`,
    "api.c": '#include "api.h"\nint shifted(const Point *p, enum level by) { return p->x + by; }',
  });
  await project.sh("gcc -fPIC -c api.c");
  await project.build("api.h -x c --module m -l ./api.o");
  expect(await project.python("import m; print(m.shifted(m.Point(x=1), m.HIGH), m.LIMIT)")).toBe("6 10");
});

test("a missing symbol and a binding that does not compile cost only themselves", async () => {
  const project = new Project({
    "a.hpp": `inline int kept() { return 1; }
            int absent();
      inline int calls_absent() { return absent(); }

      #ifdef BINDLINE_PARSING
      inline int mirage() { return 2; }
      #endif`,
  });
  await project.sh("bindline build a.hpp --module m -o out -- -O0");
  const skipped = project.json("out/m.report.json").skipped.map(({ name, reason }) => [name, reason]);
  expect(skipped).toEqual([
    ["absent()", "missing-symbol"],
    ["calls_absent()", "missing-symbol"],
    ["mirage()", "bindline-fault"],
  ]);
  expect(await project.python("import m; print(m.kept(), hasattr(m, 'absent'))")).toBe("1 False");
  await project.checkStubs();
});

test("a move constructor that needs a missing symbol does not cost the class its iteration", async () => {
  const project = new Project({
    "a.hpp": `int absent();
      struct Feed { Feed() = default; Feed(Feed &&) { absent(); }
        const int *begin() const { return all; } const int *end() const { return all + 2; } int all[2] = {1, 2}; };`,
  });
  await project.build("a.hpp --module m");
  expect(await project.python("import m; print(list(m.Feed()))")).toBe("[1, 2]");
});

test("a copy constructor that nothing defines costs only the copies", async () => {
  const project = new Project({
    "a.hpp": `struct Guarded { int n = 1; Guarded() = default; protected: Guarded(const Guarded &); };
      struct Leaf : Guarded {};
      struct Open { int n = 2; Open() = default; Open(const Open &); };
      struct Holder { Open open; };
      inline const Leaf *leaf() { static Leaf own; return &own; }
      inline Holder &holder() { static Holder own; return own; }
      inline Open fresh() { return Open(); }`,
  });
  await project.build("a.hpp --module m");
  expect(project.json("out/m.report.json").skipped).toMatchObject([{ name: "Open::Open(const Open &)" }]);
  expect(await project.python("import m; print(m.leaf().n, m.holder().open.n, m.fresh().n, m.Leaf().n)")).toBe(
    "1 2 2 1",
  );
});

test("a static library that is not position-independent gets a plain error", async () => {
  const project = new Project({ "a.hpp": "int next();", "a.cpp": "int count; int next() { return ++count; }" });
  await project.sh("g++ -fPIE -c a.cpp; ar rc liba.a a.o");
  const { stderr } = await project.try("bindline build a.hpp -L . -l a -o out -- -O0");
  expect(stderr).toContain("liba.a was compiled without -fPIC");
});

test("a missing symbol that only inline code calls is traced to its binding", async () => {
  const project = new Project({
    "a.hpp": "inline int kept() { return 1; }\ninline int lost() { int absent(); return absent(); }",
  });
  await project.build("a.hpp --module m");
  expect(project.json("out/m.report.json").skipped).toMatchObject([{ name: "lost()", reason: "missing-symbol" }]);
  expect(await project.python("import m; print(m.kept())")).toBe("1");
});

test("a module shares the variable of an inline function with the library and its plug-ins", async () => {
  const project = new Project({
    "host.hpp": `int next_number(); void load_plugin(const char *path);
      inline int &formats() { static int count; return count; }
      inline int first() { static int number = next_number(); return number; }
      template <class T> struct Numbered { static int number; };
      template <class T> int Numbered<T>::number = next_number();
      inline int second() { return Numbered<char>::number; }`,
    "host.cpp": `#include "host.hpp"\n#include <dlfcn.h>\n#include <stdexcept>
      int next_number() { static int last; return ++last; }
      void load_plugin(const char *path) { formats() += 10 * first() / 2 * second(); if (!dlopen(path, RTLD_NOW)) throw std::runtime_error("none"); }`,
    "plugin.cpp": '#include "host.hpp"\nstatic int registered = ++formats();',
  });
  await project.sh(`g++ -shared -fPIC host.cpp -o libhost.so
    g++ -shared -fPIC plugin.cpp -o plugin.so -L. -Wl,--no-as-needed -lhost -Wl,-rpath,$PWD`);
  await project.build("host.hpp -L . -l host");
  expect(await project.python("import host; host.load_plugin('./plugin.so'); print(host.formats())")).toBe("11");
  expect(
    await project.python(
      "import host; host.load_plugin('./plugin.so'); print(host.second(), host.first(), host.next_number())",
    ),
  ).toBe("1 2 3");
  await expect(project.python("import host; host.load_plugin('./absent.so')")).rejects.toThrow("RuntimeError: none");
});

test.each(TARGETS)("a library that was compiled without type information works with %s", async (target) => {
  const project = new Project({
    "zoo.hpp": `#include <memory>
      struct Animal { virtual ~Animal(); virtual int legs() const; };
      struct Bird : Animal { int legs() const override; };
      Animal *shared(); std::unique_ptr<Animal> hatch(); int count(const Animal &animal);`,
    "zoo.cpp": `#include "zoo.hpp"
      Animal::~Animal() {} int Animal::legs() const { return 4; } int Bird::legs() const { return 2; }
      Animal *shared() { static Bird own; return &own; } std::unique_ptr<Animal> hatch() { return std::make_unique<Bird>(); }
      int count(const Animal &animal) { return animal.legs(); }`,
  }).for(target);
  await project.sh("g++ -shared -fPIC -fno-rtti zoo.cpp -o libzoo.so");
  await project.build("zoo.hpp -L . -l zoo");
  const printed = await project.python(`import zoo
class Bee(zoo.Bird):
    def legs(self): return 6
print(zoo.shared().legs(), zoo.hatch().legs(), zoo.count(zoo.Bird()), zoo.count(Bee()))`);
  expect(printed).toBe("2 2 2 6");
});
