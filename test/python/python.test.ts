import { join } from "node:path";
import { expect, test } from "vitest";
import { inTests, Project, ROOT } from "../support/run.js";

const PYTHONPATH = [join(ROOT, "pipelines/python"), inTests("python"), inTests("numba")].join(":");

test.each([
  "loading",
  "templates",
  "large",
  "freezing",
  "reaching",
  "forms",
  "lambdas",
  "numba_targets",
  "parsing",
  "notebook",
])("the Python package: %s", async (topic) => {
  expect(await new Project().pytest(inTests("python", `test_${topic}.py`), { PYTHONPATH })).toMatch(/^\d+ passed/);
});
