import { beforeAll, expect, test } from "vitest";
import { inTests, Project } from "../support/run.js";

const project = new Project();
const CORE = "core/all.hpp --module core";

async function buildAll(own: Project) {
  await own.sh(`cp -r '${inTests("modules")}'/{core,shapes,stranger.hpp} .`);
  for (const words of [CORE, "shapes/shapes.hpp", "core/all.hpp --module twin", "stranger.hpp"]) await own.build(words);
}

beforeAll(() => buildAll(project));

test("modules share their types with nanobind too", async () => {
  const other = new Project().for("nanobind");
  await buildAll(other);
  expect(await other.pytest(inTests("modules/test_imports.py"))).toMatch(/^9 passed/);
  expect(await other.pytest(inTests("modules/test_twins.py"))).toMatch(/^4 passed/);
});

test("a module uses the types of its neighbour", async () => {
  expect(await project.pytest(inTests("modules/test_imports.py"))).toMatch(/^9 passed/);
  expect(project.json("out/shapes.report.json").skipped).toEqual([]);
});

test("two modules that bind the same types take each other's objects", async () => {
  expect(await project.pytest(inTests("modules/test_twins.py"))).toMatch(/^4 passed/);
  expect(await project.python("import twin, shapes; print(type(shapes.corners()[0]).__module__)")).toBe("core.geo");
});

test("the stubs import the other module's", async () => {
  project.write({
    "out/use.py": "import core, shapes\ncore.geo.area_of(shapes.Circle(1))\nreveal_type(shapes.corners())",
  });
  expect((await project.sh("cd out; mypy --strict use.py shapes")).stdout).toContain("list[core.geo.Point]");
});

test("generating again changes nothing, in any order", async () => {
  await project.sh(
    `bindline generate ${CORE} -o out --check -- -O0; bindline generate shapes/shapes.hpp -o out --check -- -O0`,
  );
  expect(project.read("out/core.cpp")).not.toContain("shapes");
});

test("a flag or a key names a module in another folder and package", async () => {
  project.write({ "conf/c.yml": "Imports: [../lib/core]", "conf/none.yml": "Imports: []" });
  await project.sh(`bindline generate ${CORE} --package big.lib -o lib
    bindline generate shapes/shapes.hpp --import lib/core -o flag
    bindline dump shapes/shapes.hpp -c conf/c.yml | bindline normalize | bindline render pyi -o key
    bindline generate shapes/shapes.hpp -c conf/none.yml -o lib`);
  expect(project.read("flag/shapes/__init__.pyi")).toContain("import big.lib.core.geo as ");
  expect(project.read("key/shapes/__init__.pyi")).toBe(project.read("flag/shapes/__init__.pyi"));
  expect(project.read("lib/shapes/__init__.pyi")).not.toContain("core.geo");
  expect((await project.try("bindline generate shapes/shapes.hpp --import lib/croe -o flag")).stderr).toMatch(
    /no module "croe".*"core"/,
  );
  expect((await project.try(`bindline generate ${CORE} --import flag/shapes -o lib`)).stderr).toContain(
    "cannot import it",
  );
});

test("a type that both modules' headers keep is one class, with a name in each", async () => {
  const pair = new Project({
    "a.hpp": "#pragma once\nstruct Point { int x = 4; };\nenum Tint { red };",
    "b.hpp": '#include "a.hpp"\ninline int x_of(const Point &point) { return point.x; }',
  });
  for (const header of ["a.hpp", "b.hpp"]) await pair.build(header);
  await pair.sh("mkdir pkg; mv out/* pkg");
  expect(
    await pair.python("from pkg import b, a; print(b.Point is a.Point, b.red is a.red, b.x_of(a.Point()))", "."),
  ).toBe("True True 4");
});
