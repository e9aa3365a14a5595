import { expect, test } from "vitest";
import { Project } from "../support/run.js";

// With the default limits OpenCV takes minutes. The benchmarks `tutorials` and `templates` run it so, with GLM and Eigen.
const LIMITS = "--max-specializations 20 --max-deduced-calls 100";

test.each([
  [`opencv2/core.hpp -I /usr/include/opencv4 ${LIMITS}`, "cv::Mat"],
  ["cuda_bf16.h -x cuda", "__nv_bfloat16"],
])("%s gives a valid IR", async (words, name) => {
  const project = new Project();
  const { stdout } = await project.sh(
    `bindline dump ${words} | bindline normalize -o ir.json; bindline validate ir.json`,
  );
  expect(stdout).toMatch(/^valid: IR version 1, \d{3,} declarations/);
  expect(project.read("ir.json")).toContain(`"qualifiedName": "${name}"`);
});
