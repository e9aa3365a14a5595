// `load`, Numba and the tool itself on aarch64.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { inTests, Project, ROOT } from "../support/run.js";
import { AARCH64, AARCH64_COMPILER, prefixOf } from "./systems.js";

const PACKAGE = join(ROOT, "pipelines/python");

async function pytest(project: Project, file: string) {
  const PYTHONPATH = [project.path("out"), PACKAGE, inTests("python"), inTests("numba")].join(":");
  const command = `${AARCH64.python} -m pytest -q -rs --tb=short -p no:cacheprovider '${inTests(file)}'`;
  const env = { PYTHONPATH, CXX: AARCH64_COMPILER, BINDLINE_PYTHON: inTests("platforms/aarch64-python") };
  const { stdout } = await project.sh(command, { env });
  expect(stdout.trim().split("\n").at(-1)).toMatch(/^\d+ passed(, \d+ warnings?)? in/);
}

test.each(["templates", "large", "reaching", "lambdas"])("load: %s", (topic) =>
  pytest(new Project(), `python/test_${topic}.py`),
);

describe("in @njit", () => {
  const at = (name: string) => `'${inTests("numba", name)}'`;

  test("numbers, structs and objects", async () => {
    const project = new Project({ "x.cpp": "int from_library(int n) { return 10 * n; }" });
    await project.sh(`aarch64-linux-gnu-g++ -shared -fPIC x.cpp -o libx.so
      export CUDA_HOME=$(python -c 'import nvidia.cu13 as own; print(own.__path__[0])')
      ${AARCH64.bindline} build -c ${at("crossing.yml")} --target numba -o out
      ${AARCH64.bindline} build ${at("objects.hpp")} --target numba -L "$PWD" -l x -o out`);
    await pytest(project, "numba/test_cpu.py");
  });

  test("standard types, callbacks and variables", async () => {
    const project = new Project();
    const words = "--std c++20 --pkg-config eigen3 --target pybind11 --target numba -o out -- -O0";
    await project.sh(`${AARCH64.bindline} build ${at("values.hpp")} ${words}`);
    await pytest(project, "numba/test_cpu_values.py");
  });
});

test("the tool runs on that platform's Node, and reads headers with its zig", async () => {
  const project = new Project({
    "load.py": `import bindline
m = bindline.load(flags=["-O0"], source="""
inline bool is_signed() { return char(-1) < 0; }
template <class T> struct Box { T held; T twice() const { return held + held; } };""")
print(m.is_signed(), m.Box[float](1.5).twice())`,
  });
  // zig starts itself to link, which qemu-user cannot follow. So the system's compiler is a cross compiler.
  const bare = `mkdir -p bin; ln -sf "$(which qemu-aarch64)" bin
    ln -sf "$(which aarch64-linux-gnu-g++)" bin/c++; PATH=$PWD/bin`;
  const env = { PYTHONPATH: `${PACKAGE}:${prefixOf("linux-aarch64")}/tools:out` };
  const printed = async (words: string) => (await project.sh(`(${bare}; ${AARCH64.python} ${words})`, { env })).stdout;
  const example = join(ROOT, "pipelines/examples/geometry");
  expect(await printed("-m bindline doctor")).toMatch(/ok +clang: .*tools\/ziglang\/zig/);
  await printed(`-m bindline build '${example}/geometry.hpp' -o out -- -O0`);
  await printed(`'${example}/demo.py'`);
  expect(await printed("load.py")).toBe("False 3.0\n");
});
