import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { HOLDING, inTests, Project, sanitizerEnvironment, succeed, TARGETS } from "../support/run.js";

const here = (name: string) => inTests("safety", name);
const model = (name: string) => inTests("models", name);
const SEEDS_PASSED = /^\d+ seeds passed/;
const PASSED = /^\d+ passed in/;

describe.each(TARGETS)("with %s", (target) => {
  describe("under AddressSanitizer", () => {
    const topics = ["ties", "loans", "values", "views", "ownership"];
    const project = new Project({
      "all.hpp": [
        ...topics.flatMap((name) => readFileSync(here(`${name}.hpp`), "utf8").match(/^#include <.*>/gm) ?? []),
        ...[HOLDING, model("containers.hpp")].map((path) => `#include "${path}"`),
        ...topics.map((name) => `namespace ${name} {\n#include "${here(`${name}.hpp`)}"\n}`),
      ].join("\n"),
    }).for(target);
    const kept = [here("*"), model("*"), HOLDING].map((each) => `--files '${each}'`).join(" ");
    beforeAll(() => project.buildSanitized(`all.hpp ${kept} -c '${here("rules.yml")}' --module safety`));

    test.each(topics)("%s", async (name) => {
      const env = await sanitizerEnvironment();
      expect(await project.pytestInBothModes(here(`test_${name}.py`), env, "safety")).toMatch(PASSED);
    });

    test("containers follow their model, and leak nothing", async () => {
      const env = { ...(await sanitizerEnvironment()), ASAN_OPTIONS: "detect_leaks=1:leak_check_at_exit=0" };
      const { stdout } = await project.sh(`PYTHONPATH=out python '${model("containers.py")}'`, { env });
      expect(stdout).toMatch(SEEDS_PASSED);
    });
  });

  // Each compiler has its own code for `noexcept`, which the search for a handler must know.
  test.each(
    [
      ["clang", "", "-O2"],
      ["g++", "--cxx g++ --split 1", "-O0"],
    ].slice(0, target === "pybind11" ? 2 : 1),
  )("exceptions from callbacks find their way with %s", async (_, words, level) => {
    const project = new Project({ "out/safety.py": "import loans\n" }).for(target);
    await project.build(`'${here("loans.hpp")}' ${words}`, level);
    expect(await project.pytest(here("test_loans.py"))).toMatch(PASSED);
  });

  test("threads neither hang nor race, under ThreadSanitizer", async () => {
    // glibc frees a finished thread's `thread_local` memory under a lock of its own, which the sanitizer does not see.
    const project = new Project({ suppressions: "race:_dl_deallocate_tls\n" }).for(target);
    await project.build(
      `'${here("threads.hpp")}' '${model("threads.hpp")}' --module m --cxx g++ --split 1`,
      "-O0 -g1 -fsanitize=thread",
    );
    const locate = async (name: string) => (await succeed(["g++", `-print-file-name=${name}`])).stdout.trim();
    const LD_PRELOAD = `${await locate("libtsan.so")} ${await locate("libstdc++.so")}`;
    const env = {
      LD_PRELOAD,
      TSAN_OPTIONS: `halt_on_error=1:report_thread_leaks=0:suppressions=${project.path("suppressions")}`,
    };
    expect(await project.pytest(here("test_threads.py"), env)).toMatch(PASSED);
    expect((await project.sh(`PYTHONPATH=out python '${model("threads.py")}'`, { env })).stdout).toMatch(SEEDS_PASSED);
  });
});

test("the sanitizer does catch a use after free", async () => {
  const project = new Project({ "a.hpp": "inline int freed() { int *p = new int; delete p; return *p; }" });
  await project.buildSanitized("a.hpp");
  const { stderr } = await project.try("PYTHONPATH=out python -c 'import a; a.freed()'", {
    env: await sanitizerEnvironment(),
  });
  expect(stderr).toContain("heap-use-after-free");
});
