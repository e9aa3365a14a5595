import { readdirSync } from "node:fs";
import { beforeAll, describe, test } from "vitest";
import { inTests, Project } from "../support/run.js";

const here = (...parts: string[]) => inTests("acceptance/cxx", ...parts);
const cases = readdirSync(here());

describe("C++ idioms, built as one module", () => {
  const project = new Project({ "all.hpp": cases.map((name) => `#include "${here(name, "input.hpp")}"\n`).join("") });
  beforeAll(() => project.build(`all.hpp --files '${here("**")}' --module m`));

  test.each(cases)("%s", (name) => project.sh(`PYTHONPATH=out python '${here(name, "check.py")}'`));
  test("the stubs are true", () => project.checkStubs());
});
