import { readdirSync, readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { IrIndex } from "../../dist/pipelines/index.js";
import { inTests, Project, TARGETS } from "../support/run.js";

const here = (...parts: string[]) => inTests("acceptance", ...parts);

describe.each(TARGETS)("with %s", (target) => {
  describe("hard headers, built as one module", () => {
    const cases = readdirSync(here("cases"));
    const project = new Project({
      "all.hpp": cases.map((name) => `#include "${here("cases", name, "input.hpp")}"\n`).join(""),
    }).for(target);
    beforeAll(() => project.build(`all.hpp --files '${here("cases/**")}' --module m`));

    test.each(cases)("%s", (name) => project.sh(`PYTHONPATH=out python '${here("cases", name, "check.py")}'`));
    test("the stubs are true", () => project.checkStubs());
  });
});

// `npm run bench -- libraries` builds these too.
const SLOW = ["box2d", "jsoncpp", "yaml-cpp"];

test.each(readdirSync(here("libraries")).filter((name) => !SLOW.includes(name)))(
  "%s binds with no config",
  async (name) => {
    const project = new Project();
    const words = `${readFileSync(here("libraries", name, "args"), "utf8").trim()} --module m`;
    await project.build(words);
    expect(await project.pytest(here("libraries", name, "check.py"))).toMatch(/^\d+ passed in/);
    await project.checkStubs();

    const { functions, bound, skipped, ignored } = project.json("out/m.report.json");
    expect(functions.bound / functions.declared).toBeGreaterThanOrEqual(0.9);
    await project.sh(`bindline dump ${words} | bindline normalize -o ir.json`);
    const declared = new IrIndex(project.json("ir.json")).all.filter(({ kind }) => kind !== "namespace");
    const ids = (entries: { id: string }[]) => entries.map(({ id }) => id).sort();
    expect(ids([...bound, ...skipped, ...ignored])).toEqual(ids(declared));
  },
);
