import { expect, test } from "vitest";
import { Project } from "../support/run.js";

test.each([
  ["opencv2/core.hpp -I /usr/include/opencv4", "cv::Mat"],
  // With the default limits these take minutes. `npm run bench -- tutorials` builds glm with them.
  ["Eigen/Dense -I /usr/include/eigen3 --max-specializations 20 --max-deduced-calls 100", "Eigen::Matrix"],
  ["glm/glm.hpp --max-specializations 20 --max-deduced-calls 100", "glm::vec"],
  ["cuda_bf16.h -x cuda", "__nv_bfloat16"],
])("%s gives a valid IR", async (words, name) => {
  const project = new Project();
  const { stdout } = await project.sh(
    `bindline dump ${words} | bindline normalize -o ir.json; bindline validate ir.json`,
  );
  expect(stdout).toMatch(/^valid: IR version 1, \d{3,} declarations/);
  expect(project.read("ir.json")).toContain(`"qualifiedName": "${name}"`);
});
