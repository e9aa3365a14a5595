import { existsSync, readdirSync } from "node:fs";
import { beforeAll, describe, test } from "vitest";
import { inTests, Project, TARGETS } from "../support/run.js";

const here = (...parts: string[]) => inTests("acceptance/c", ...parts);
const all = readdirSync(here());
const isC = (name: string) => existsSync(here(name, "flags"));

describe.each(TARGETS)("with %s", (target) => {
  describe.each([
    ["C++", all.filter((name) => !isC(name)), ""],
    ["C", all.filter(isC), "-x c"],
  ])("C idioms that are read as %s, built as one module", (_, cases, words) => {
    const project = new Project({
      "all.h": cases.map((name) => `#include "${here(name, "input.hpp")}"\n`).join(""),
    }).for(target);
    beforeAll(() => project.build(`all.h --files '${here("**")}' --module m ${words}`));

    test.each(cases)("%s", (name) => project.sh(`PYTHONPATH=out python '${here(name, "check.py")}'`));
    test("the stubs are true", () => project.checkStubs());
  });
});
