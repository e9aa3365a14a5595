import { expect, test } from "vitest";
import { inTests, Project, ROOT } from "../support/run.js";

const here = (name: string) => inTests("numba", name);
const PASSED = /^\d+ passed(, \d+ warnings?)? in/;

test("C++ is called from @njit, after the output has moved", async () => {
  const project = new Project({ "x.cpp": "int from_library(int n) { return 10 * n; }" });
  await project.sh(`g++ -shared -fPIC x.cpp -o libx.so
    bindline build -c '${here("crossing.yml")}' --target numba -o first
    bindline build '${here("objects.hpp")}' --target numba -L "$PWD" -l x -o first
    mv first out`);
  expect(await project.pytest(here("test_cpu.py"))).toMatch(PASSED);
});

test("real libraries are called from @njit", async () => {
  const project = new Project();
  await project.build("box2d/b2_math.h -l box2d --module b2 --target numba", "-O2");
  const { stderr } = await project.build(
    "GeographicLib/Geodesic.hpp -l GeographicLib --module geographic --target numba",
    "-O2",
  );
  expect(stderr).not.toContain("warning");
  await project.build("gsl/gsl_integration.h gsl/gsl_rng.h --pkg-config gsl --module gsl --target numba");
  expect(await project.pytest(here("test_cpu_libraries.py"))).toMatch(PASSED);
});

test("standard types, callbacks, variables and pybind11's objects cross into @njit", async () => {
  const project = new Project();
  const { stderr } = await project.build(
    `'${here("values.hpp")}' --std c++20 --pkg-config eigen3 --target pybind11 --target numba`,
  );
  expect(stderr).not.toContain("warning");
  expect(await project.pytest(here("test_cpu_values.py"))).toMatch(PASSED);
});

test("what libraries commonly ask of their callers can be written in @njit", async () => {
  expect(await new Project().pytest(here("test_cpu_idioms.py"), { PYTHONPATH: `${ROOT}/pipelines/python` })).toMatch(
    PASSED,
  );
});

test("a cached function is used by the next process, until the module is built again", async () => {
  const header = (step: number) =>
    `#include <stdexcept>\nstruct Box { int n; };\ninline Box next(Box box) { if (box.n < 0) throw std::domain_error("negative"); return {box.n + ${step}}; }`;
  const project = new Project({
    "job.py": `import a, numba
@numba.njit(cache=True)
def f(n): return a.next(a.Box(n))
print(f(1).n, sum(f.stats.cache_hits.values()))
try: f(-1)
except ValueError as error: print(error)`,
  });
  const printed = [];
  for (const step of [1, 1, 2]) {
    project.write({ "a.hpp": header(step) });
    printed.push((await project.sh("bindline build a.hpp --target numba -o . >&2; python -W error job.py")).stdout);
  }
  expect(printed).toEqual(["2 0\nnegative\n", "2 1\nnegative\n", "3 0\nnegative\n"]);
});

test("LLVM IR that llvmlite cannot read falls back to the library, with one warning", async () => {
  const project = new Project({ "a.hpp": "inline int one() { return 1; }\ninline int two() { return 2; }" });
  await project.sh("bindline build a.hpp --target numba -o out; sed -i 's/define /nonsense /g' out/a_shims.json");
  const { stdout, stderr } = await project.sh(
    `cd out; python -W always -c 'import a, numba; print(numba.njit(lambda: a.one() + a.two())())'`,
  );
  expect(stdout).toBe("3\n");
  expect(stderr.match(/Warning: /g)).toHaveLength(1);
});

test("changes reach their callers, outputs their arrays, and containers are containers", async () => {
  const project = new Project();
  await project.build(`'${here("changes.hpp")}' --target numba`);
  expect(await project.pytest(here("test_cpu_changes.py"))).toMatch(PASSED);
});

test("a loaded module instantiates templates when a function is jitted, and is frozen with them", async () => {
  const project = new Project(
    {
      "sums.hpp": `#include <vector>
        inline int calls = 0;
        struct Start { double value; };
        template <class T> struct Sum {
          std::vector<T> all;
          void add(T more) { all.push_back(more), ++calls; }
          template <class U> U total(U sum) const { for (T each : all) sum += each; return sum; }
        };
        template <class A, class B> auto after(A start, B more) { return start.value + more; }
        template <class T> T operator/(T n, const Sum<T> &sum) { return n / sum.total(T()); }
        template <class T> using Twice = Sum<decltype(T() + T())>;
        template <class F> double at_two(F function) { return function(2.0); }`,
      "job.py": `import numba
def run(m):
    @numba.njit
    def work():
        own = m.Sum(T=numba.int16)
        own.add(3), own.add(4)
        return own.total(0.5), m.after(m.Start(1.5), 2)
    cubed = numba.njit(lambda x: x**3)
    @numba.njit
    def more():
        own, n = m.Twice(T=numba.float64), 9.0
        own.add(2.0)
        n /= own
        return n, m.at_two(cubed)
    print(work(), more(), m.calls)
    try: numba.njit(lambda: m.after(1, 2))()
    except numba.TypingError as error: print("after(long, long)" in str(error))`,
    },
    { PYTHONPATH: `${ROOT}/pipelines/python` },
  );
  const load = 'bindline.load("sums.hpp", target="numba", flags=["-O0"], config={"Max Deduced Calls": 0})';
  const { stdout } =
    await project.sh(`python -c 'import bindline, job; m = ${load}; job.run(m); bindline.freeze(m, "all.yml")'
    bindline build -c all.yml -o . >&2; python -c 'import job, sums; job.run(sums)'`);
  expect(stdout).toBe("(7.5, 3.5) (4.5, 8.0) 3\nTrue\n".repeat(2));
});

test("__has_builtin sees what it does while clang parses", async () => {
  const test = (name: string) =>
    `#if __has_builtin(__make_signed)\nint ${name}_yes();\n#else\nint ${name}_no();\n#endif\n`;
  const project = new Project({
    "a.hpp": `${test("before")}#include "library.hpp"\n${test("after")}`,
    "library.hpp": "template <class T> struct __make_signed {};",
  });
  await project.sh("bindline dump a.hpp --files a.hpp | bindline normalize -o ir.json");
  expect(project.json("ir.json").declarations.map(({ name }) => name)).toEqual(["before_yes", "after_no"]);
});

test("an object's fields and bases lie where the compiler of the shims puts them", async () => {
  const project = new Project({
    "a.hpp": `#include <string>
      struct Named { std::string name; }; struct Aged { int age = 7; };
      struct Person : Named, Aged { std::string town; int height = 180; };`,
    "job.py": `import a, numba
@numba.njit
def f(person): return person.age, person.height
print(f(a.Person()))`,
  });
  // The older ABI has a `std::string` of 8 bytes, and the IR one of 32.
  const { stdout } = await project.sh(`bindline generate a.hpp --target numba -o . >&2
    bindline compile . -- -O0 -D_GLIBCXX_USE_CXX11_ABI=0 >&2; python job.py`);
  expect(stdout).toBe("(7, 180)\n");
});
