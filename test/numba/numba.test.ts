import { expect, test } from "vitest";
import { inTests, Project } from "../support/run.js";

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
  await project.build(`-c '${here("geographic.yml")}' --target numba`, "-O2");
  expect(await project.pytest(here("test_cpu_libraries.py"))).toMatch(PASSED);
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

test("CUDA kernels link, and their lowered code gives C++'s values on the host", async () => {
  const project = new Project();
  await project.sh(`bindline generate -c '${here("crossing.yml")}' -o out`);
  // Only launches on a GPU are skipped.
  expect(await project.pytest(here("test_cuda_crossing.py"))).toMatch(/^\d+ passed/);
});

test("Numbast's configs, flags and names work", async () => {
  const project = new Project();
  for (const config of ["numbast/lib.yml", "numbast/separate.yml", "crossing.yml"])
    await project.sh(`bindline generate --cfg-path '${here(config)}' --output-dir out --run-ruff-format true`);
  await project.sh("ruff format --isolated --check out/lib_bindings.py");
  expect(await project.pytest(here("test_cuda_numbast.py"), { LIB_HEADER: here("numbast/lib.cuh") })).toMatch(PASSED);
});

test("the toolkit's headers and CUB link in kernels", async () => {
  const project = new Project();
  for (const words of [
    "cuda_fp8.h --target numba-cuda",
    "cuda_bf16.h --target numba-cuda",
    `-c '${here("toolkit.yml")}'`,
  ])
    await project.sh(`bindline generate ${words} -o out`);
  expect(await project.pytest(here("test_cuda_toolkit.py"))).toMatch(PASSED);
});

test.each([
  ["GPU Arch: [sm_80, sm_90]", /sm_80 to sm_90.*newer/s],
  ["GPU Arch: [sm_80]\nMLIR Backend: true", /MLIR Backend.*not supported/],
  ["GPU Arch: [sm_80]\nExternal Types: {int: types.int64}", /override/],
])("this config is refused: %s", async (config, message) => {
  const project = new Project({
    "a.cuh": "__device__ int f(int);\n#if __CUDA_ARCH__ >= 900\n__device__ int newer();\n#endif",
    "c.yml": config,
  });
  expect(await project.try("bindline generate a.cuh -c c.yml -o out")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(message),
  });
});
