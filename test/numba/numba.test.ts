import { expect, test } from "vitest";
import { NEWEST } from "../support/clangs.js";
import { CLI, inTests, Project } from "../support/run.js";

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

test("CUDA kernels are launched through the dispatcher, and give C++'s values", async () => {
  const project = new Project();
  await project.sh(`bindline generate -c '${here("crossing.yml")}' -o out`);
  expect(await project.pytest(here("test_cuda_crossing.py"))).toMatch(PASSED);
});

test("kernels take templates, vectors, structs from the host and standard headers", async () => {
  const project = new Project({
    "theirs/gain.h": "#define GAIN 7",
    "other.cuh": "#include <gain.h>\n__device__ inline int gain() { return GAIN; }",
  });
  const { stderr } = await project.sh(
    `bindline generate -c '${here("kernels.yml")}' -o out; bindline generate other.cuh --target numba-cuda -I theirs -o out`,
  );
  expect(stderr).not.toContain("warning");
  expect(await project.pytest(here("test_cuda_kernels.py"))).toMatch(PASSED);
});

test("generation says what NVRTC cannot compile, and goes on without ruff", async () => {
  const project = new Project({
    "a.cuh": "#include <vector>\ninline std::vector<int> all() { return {}; }\n__device__ int one();",
  });
  const { stderr } =
    await project.sh(`python -m venv --without-pip bare; mkdir bin; ln -s $(which node ${NEWEST.path}) bin
    export CUDA_HOME=$(python -c 'import nvidia; print(nvidia.__path__[0])')/cu13
    PATH=$PWD/bin node '${CLI}' generate a.cuh --target numba-cuda --python bare/bin/python --run-ruff-format true -o out`);
  expect(stderr).toMatch(/a.cuh:2:8: warning: NVRTC has no std::vector.*ruff is missing/s);
});

test("a toolkit with no nvcc serves, and doctor names the wheel that it lacks", async () => {
  const project = new Project({
    "a.cuh": "#include <cuda_fp16.h>\n__device__ inline float3 f(__half h) { return make_float3(sqrtf(h), 0, 0); }",
  });
  await project.sh(
    `mkdir -p kit/include; ln -s $(python -c 'import nvidia; print(nvidia.__path__[0])')/cu13/include/* kit/include; rm kit/include/crt`,
  );
  const env = { CUDA_HOME: project.path("kit") };
  await project.sh("bindline generate a.cuh --target numba-cuda -o out", { env });
  expect(project.json("out/a.report.json").bound.map(({ name }) => name)).toEqual(["f(__half)"]);
  expect((await project.sh("bindline doctor", { env })).stdout).toMatch(
    /ok +CUDA toolkit.*\nmissing .*nvidia-cuda-crt==13.0/,
  );
  await project.sh("rm kit/include/vector_types.h");
  expect((await project.sh("bindline doctor", { env })).stdout).toMatch(/missing +CUDA toolkit/);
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
