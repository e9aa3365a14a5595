import { describe, expect, test } from "vitest";
import { NEWEST } from "../support/clangs.js";
import { CLI, inTests, Project } from "../support/run.js";

const here = (name: string) => inTests("numba", name);
const PASSED = /^\d+ passed(, \d+ warnings?)? in/;

const CUB = ["block_load", "block_radix_sort", "block_reduce", "block_scan"].map((name) => `cub/block/${name}.cuh`);

describe.each(["numba-cuda", "numba-cuda-mlir"])("%s", (target) => {
  /** The tests import `device`, which each target has its own of. */
  async function passes(project: Project, file: string, env = {}) {
    const own = target === "numba-cuda" ? "" : `cp '${here("mlir/device.py")}' tests`;
    await project.sh(`mkdir tests; cp '${here("")}'/*.py tests; ${own}`);
    expect(await project.pytest(project.path("tests", file), env)).toMatch(PASSED);
  }
  const generate = (project: Project, ...all: string[]) =>
    project.sh(all.map((words) => `bindline generate ${words} --target ${target} -o out`).join("\n"));

  test("kernels give C++'s values", async () => {
    const project = new Project();
    await generate(project, `-c '${here("crossing.yml")}'`);
    await passes(project, "test_cuda_crossing.py");
  });

  test("kernels take templates, vectors, structs from the host and standard headers", async () => {
    const project = new Project({
      "theirs/gain.h": "#define GAIN 7",
      "other.cuh": "#include <gain.h>\n__device__ inline int gain() { return GAIN; }",
    });
    const { stderr } = await generate(project, `-c '${here("kernels.yml")}'`, "other.cuh -I theirs");
    expect(stderr).not.toContain("warning");
    await passes(project, "test_cuda_kernels.py");
  });

  test("Numbast's configs, flags and names work", async () => {
    const project = new Project();
    const configs = ["numbast/lib.yml", "numbast/separate.yml", "crossing.yml"];
    await generate(project, ...configs.map((each) => `--cfg-path '${here(each)}' --run-ruff-format true`));
    await project.sh("ruff format --isolated --check out/lib_bindings.py");
    await passes(project, "test_cuda_numbast.py", { LIB_HEADER: here("numbast/lib.cuh") });
  });

  test("the toolkit's headers and CUB link in kernels", async () => {
    const project = new Project();
    await generate(project, "cuda_fp8.h", "cuda_bf16.h", `-c '${here("toolkit.yml")}'`);
    await passes(project, "test_cuda_toolkit.py");
  });

  test("device libraries need no config", async () => {
    const project = new Project();
    const complex = `'${here("complex_numbers.cuh")}' cuComplex.h`;
    const cub = `${CUB.join(" ")} cub/warp/warp_reduce.cuh --module cubs`;
    await generate(project, "curand_kernel.h", "cooperative_groups.h --module cg", "cuda_fp16.h", complex, cub);
    await passes(project, "test_cuda_libraries.py");
  });
});

test("Numbast's keys choose the MLIR backend, and the variables that its linker keeps", async () => {
  const project = new Project({
    "a.cuh": "__device__ int wanted = 1, needless = 2;\n__device__ inline int one() { return 1; }",
    "c.yml": "GPU Arch: [sm_80]\nMLIR Backend: true\nModule Link Variables Used: [wanted]",
    "job.py": `import a, device
def kernel(out): out[0] = a.one()
cubin = device.linked(kernel, (device.types.int32[::1],)).cubin
print(b"wanted" in cubin, b"needless" in cubin)`,
  });
  const script = `bindline generate a.cuh -c c.yml -o . >&2; PYTHONPATH='${here("mlir")}:${here("")}' python job.py`;
  expect((await project.sh(script)).stdout).toBe("True False\n");
});

test("the next process has a kernel's instances from the cache, until a header changes", async () => {
  const project = new Project({
    "a.cuh": '#include "kind.h"\ntemplate <class T> __device__ auto widened(T n) { return Kind(n); }',
    "job.py": `import a, device
from cuda.bindings import nvrtc
runs, plain = [], nvrtc.nvrtcCompileProgram
nvrtc.nvrtcCompileProgram = lambda *all: runs.append(all) or plain(*all)
def kernel(out): out[0] = a.widened(1.5)
print(*device.launched(kernel, device.np.zeros(1), folds=True), bool(runs))`,
  });
  const printed = [];
  for (const [at, kind] of ["int", "int", "double"].entries()) {
    project.write({ "kind.h": `using Kind = ${kind};` });
    if (at === 0) await project.sh("bindline generate a.cuh --target numba-cuda -o .");
    printed.push((await project.sh(`PYTHONPATH='${here("")}' python job.py`)).stdout);
  }
  expect(printed).toEqual(["1.0 True\n", "1.0 False\n", "1.5 True\n"]);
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

test.each([
  ["GPU Arch: [sm_80, sm_90]", /sm_80 to sm_90.*newer/s],
  ["GPU Arch: [sm_80]\nModule Link Variables Used: [v]", /Variables Used.*numba-cuda-mlir/],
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
