import { beforeAll, describe, expect, test } from "vitest";
import { inTests, Project, TARGETS } from "../support/run.js";

const here = (name: string) => inTests("cxx", name);

describe.each(TARGETS)("with %s", (target) => {
  describe("C++'s idioms, built as one module", () => {
    const project = new Project().for(target);
    beforeAll(() => project.build(`'${here("all.hpp")}' -c '${here("config.yml")}' --module m`));

    test.each(["templates", "idioms", "language", "standard", "containers", "hierarchies", "help"])(
      "%s",
      async (topic) => {
        expect(await project.pytest(here(`test_${topic}.py`))).toMatch(/^\d+ passed in/);
      },
    );
    test("the stubs are true", () => project.checkStubs());
    test("pyright accepts the stubs", () =>
      project.sh(`cd out && '${inTests("../node_modules/.bin/pyright")}' --pythonpath "$(which python)" m`));
  });
});

const OVERLOADED = "template <class T> int f(T) { return 1; }\ntemplate <class T> int f(T, T) { return 2; }\n";

test("an ambiguous entry lists the candidates", async () => {
  const { stderr } = await new Project({ "a.hpp": OVERLOADED }).try("bindline dump a.hpp --instantiate 'f<int>'");
  expect(stderr).toMatch(/The candidates are:\n {2}f\(T\) at a.hpp:1:24\n {2}f\(T, T\) at a.hpp:2:24/);
});

test("an entry must be in one of several headers", async () => {
  const project = new Project({ "a.hpp": OVERLOADED, "b.hpp": "int g();" });
  await project.sh("bindline dump a.hpp b.hpp --instantiate 'f<int>(int)' | bindline normalize -o ir.json");
  expect(project.json("ir.json").instantiated).toEqual({ "f<int>(int)": "function:f<int>(int)" });
  expect((await project.try("bindline dump a.hpp b.hpp --instantiate 'h<int>'")).stderr).toContain(
    'cannot instantiate "h<int>"',
  );
});

test("the search takes the nearest classes first, and says where it stops", async () => {
  const project = new Project({
    "a.hpp": `template <class T> struct Box { T held; };
template <class T> T open(const Box<T> &box) { return box.held; }
using a_long_name = Box<char>; using box = Box<float>; Box<int> make();`,
  });
  const calls = async (limit: number) => {
    const { stderr } = await project.sh(
      `bindline dump a.hpp --max-deduced-calls ${limit} | bindline normalize -o ir.json`,
    );
    const { calls = [] } = project.json("ir.json").declarations.find(({ name }) => name === "open");
    return [...calls.map(({ result }) => result.spelling), /--max-deduced-calls/.test(stderr)];
  };
  expect(await calls(3)).toEqual(["float", "char", "int", false]);
  expect(await calls(1)).toEqual(["float", true]);
  expect(await calls(0)).toEqual([false]);
});

test("a template can use a class that only another entry defines", async () => {
  const project = new Project({
    "a.hpp": "struct Log;\ntemplate <class T, class L = Log> int size_of(T) { return sizeof(L); }",
    "b.hpp": "#pragma once\nstruct Log { int n; };",
  });
  await project.sh("bindline dump a.hpp b.hpp | bindline normalize -o ir.json");
  expect(project.json("ir.json").declarations.find(({ name }) => name === "size_of").calls).toHaveLength(4);
});

test("a specialization that compiles only after its argument is bound, whichever source it falls in", async () => {
  const project = new Project();
  await project.build(`'${here("order.hpp")}' --split 8 --target pybind11 --target numba`);
  expect(await project.python("import order; t = order.IntTree(); print(t.first().next(), t.last.at)")).toBe("1 9");
  expect(project.json("out/order_numba.report.json").skipped).toEqual([]);
});

test.each(TARGETS)(
  "calls of random headers agree with C++, and the report tells the truth, with %s",
  async (target) => {
    const { stdout } = await new Project().sh(`python '${inTests("models/headers.py")}' --target ${target} -- -O0`);
    expect(stdout).toMatch(/^\d+ seeds passed/);
  },
);

test("a template with a number that is const among its parameters has calls", async () => {
  const project = new Project({ "a.hpp": "template <class T> int times(T x, const int n) { return sizeof(x) * n; }" });
  await project.build("a.hpp");
  expect(await project.python("import a; print(a.times(0.5, 3))")).toBe("24");
});
