import { readdirSync } from "node:fs";
import { beforeAll, describe, test } from "vitest";
import { inTests, Project, TARGETS } from "../support/run.js";

const here = (...parts: string[]) => inTests("acceptance/cxx", ...parts);
const cases = readdirSync(here());

describe.each(TARGETS)("with %s", (target) => {
  describe("C++ idioms, built as one module", () => {
    const project = new Project({
      "all.hpp": cases.map((name) => `#include "${here(name, "input.hpp")}"\n`).join(""),
    }).for(target);
    beforeAll(() => project.build(`all.hpp --files '${here("**")}' --module m`));

    test.each(cases)("%s", (name) => project.sh(`PYTHONPATH=out python '${here(name, "check.py")}'`));
    test("the stubs are true", () => project.checkStubs());
  });
});
