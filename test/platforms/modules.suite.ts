// The Python tests of the bindings, of C and of safety, on other platforms.
import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { inTests, Project, TARGETS } from "../support/run.js";
import { AARCH64, type System, WINDOWS } from "./systems.js";

const TOPICS = ["ties", "loans", "values", "views", "ownership"];

async function build(system: System, project: Project, words: string, flags = "") {
  await project.sh(`${system.bindline} build ${words} -o out -- -O0 ${flags}`);
  expect(project.faults()).toEqual([]);
}

async function pytest({ python, path, delimiter, impossible }: System, project: Project, file: string) {
  const PYTHONPATH = [project.path("out"), inTests(file, "..")].map(path).join(delimiter);
  const chosen = Object.keys(impossible)
    .map((name) => `not ${name}`)
    .join(" and ");
  const command = `${python} -m pytest -q -rs --tb=short -p no:cacheprovider -k '${chosen}' '${path(inTests(file))}'`;
  const { stdout } = await project.sh(command, { env: { PYTHONPATH } });
  expect(stdout.trim().split("\n").at(-1)).toMatch(/^\d+ passed(, \d+ deselected)? in/);
}

describe.each([AARCH64, WINDOWS])("on $name", (system) => {
  const at = (file: string) => `'${system.path(inTests(file))}'`;

  describe.each(TARGETS)("with %s", (target) => {
    test.each([
      ["bindings/test_conversions.py", at("bindings/conversions.hpp"), ""],
      ["bindings/test_classes.py", at("bindings/classes.hpp"), ""],
      ["bindings/test_lifetimes.py", at("bindings/lifetimes.hpp"), ""],
      [
        "bindings/test_modern.py",
        `${at("bindings/modern.hpp")} --std c++20`,
        `-isystem '${system.path("/usr/include/eigen3")}'`,
      ],
      ["c/test_idioms.py", `${at("c/idioms.h")} -c ${at("c/idioms.yml")}`, ""],
      ["c/test_meaning.py", `${at("c/meaning.h")} -c ${at("c/meaning.yml")}`, ""],
      ["safety/test_threads.py", at("safety/threads.hpp"), ""],
    ])("%s", async (file, words, flags) => {
      const project = new Project();
      await build(system, project, `${words} --module m --target ${target}`, flags);
      await pytest(system, project, file);
    });

    describe("safety", () => {
      const header = (name: string) => inTests("safety", `${name}.hpp`);
      const project = new Project({
        "all.hpp": [
          ...TOPICS.flatMap((name) => readFileSync(header(name), "utf8").match(/^#include <.*>/gm) ?? []),
          ...TOPICS.map((name) => `namespace ${name} {\n#include "${system.path(header(name))}"\n}`),
        ].join("\n"),
      });
      const words = `all.hpp --files '**/safety/*' -c ${at("safety/rules.yml")} --module safety --target ${target}`;
      beforeAll(() => build(system, project, words));

      test.each(TOPICS)("test_%s.py", (name) => pytest(system, project, `safety/test_${name}.py`));
    });
  });
});
