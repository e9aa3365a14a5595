import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { inTests, Project } from "../support/run.js";
import { publicInterface } from "./interface.js";

test("the commands, flags, keys and exports are those of the snapshot", () => {
  const snapshot = readFileSync(inTests("compatibility/interface.txt"), "utf8").trimEnd().split("\n");
  const today = publicInterface();
  expect(
    snapshot.filter((line) => !today.includes(line)),
    "gone, which breaks users",
  ).toEqual([]);
  expect(
    today.filter((line) => !snapshot.includes(line)),
    "new: add these to interface.txt",
  ).toEqual([]);
});

test("nothing that the latest release offers is gone", () => {
  const released = readFileSync(inTests("compatibility/release-dfb742a/interface.txt"), "utf8").trimEnd().split("\n");
  expect(publicInterface()).toEqual(expect.arrayContaining(released));
});

async function stored(release = "version-1") {
  const project = new Project();
  await project.sh(`cp '${inTests("compatibility", release)}'/* .`);
  return project;
}

describe.each(["version-1", "release-dfb742a"])("of %s", (release) => {
  test("a stored dump gives every declaration of its stored IR", async () => {
    const project = await stored(release);
    await project.sh("bindline normalize dump.json | bindline filter -o again.json");
    // The evidence for an answer may be graded anew.
    const answers = (key: string, value: unknown) => (key === "evidence" || key === "because" ? undefined : value);
    expect(project.json("again.json").declarations).toMatchObject(
      JSON.parse(project.read("ir.json"), answers).declarations,
    );
  });

  test("a stored IR and a stored config give the same generated names", async () => {
    const project = await stored(release);
    await project.sh(
      "bindline validate ir.json; bindline render pybind11 ir.json -o from-ir; bindline generate -c config.yml -o from-config",
    );
    const names = project.read("names.txt").trimEnd().split("\n");
    for (const folder of ["from-ir", "from-config"])
      expect(project.json(`${folder}/stored.report.json`).bound.map(({ as }) => as)).toEqual(
        expect.arrayContaining(names),
      );
  });
});

test("a program for the latest release runs on the module of its stored IR", async () => {
  const project = await stored("release-dfb742a");
  await project.sh("bindline render pybind11 ir.json -o out; bindline compile out -- -O0");
  expect(await project.pytest(project.path("check.py"))).toMatch(/^4 passed in/);
});

test("a renderer written for version 1 finds its context", async () => {
  const project = await stored();
  project.write({
    "keys.mjs":
      'export default (ir, context) => [{ path: "keys.json", content: JSON.stringify(Object.keys(context)) }];',
  });
  await project.sh("bindline render ./keys.mjs ir.json -o out");
  expect(project.json("out/keys.json")).toEqual(
    expect.arrayContaining(["moduleName", "index", "template", "file", "fromOutput", "report", "build", "shared"]),
  );
});
