// The runtime's conversions and effects at their edges.
import { expect, test } from "vitest";
import { inTests, Project, TARGETS } from "../support/run.js";

test.each(TARGETS)("with %s, long parameter lists, times, complex numbers and paths hold", async (target) => {
  const project = new Project().for(target);
  await project.build(`${inTests("runtime/edges.hpp")} --module m`);
  expect(await project.pytest(inTests("runtime/test_edges.py"), { TZ: "Asia/Tokyo" })).toMatch(/^7 passed in/);
});
