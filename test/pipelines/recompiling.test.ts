import { expect, test } from "vitest";
import { Project } from "../support/run.js";

// A function that is named like anything in the support code would count as reached by all.
const header = (base: number, last: string) => `inline int seed_value() { return ${base}; }
struct First { int one() const { return seed_value(); } };
${Array.from({ length: 100 }, (_, n) => `inline int f${n}() { return ${n}; }`).join("\n")}
inline int last_value() { return ${last}; }`;

test("an edit recompiles the sources that reach it, and no others", async () => {
  const project = new Project({ "a.hpp": header(1, "5") }).for("nanobind");
  const compiled = async () => {
    const { stderr } = await project.build("a.hpp --split 3 --timings");
    return [...stderr.matchAll(/ s {2}(compile.*)/g)].map((match) => match[1]);
  };
  const values = () => project.python("import a; print(a.First().one(), a.last_value())");
  expect(await compiled()).toContain("compile (3 times)");
  project.write({ "a.hpp": header(1, "seed_value() + 5") });
  expect(await compiled()).toEqual(["compile"]);
  expect(await values()).toBe("1 6");
  project.write({ "a.hpp": header(2, "seed_value() + 5") });
  await compiled();
  expect(await values()).toBe("2 7");
});
