// What is generated for a few small headers, kept beside them. `npm test -- test/golden --update` refreshes it.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { inTests, Project } from "../support/run.js";

/** A Numba module carries the runtime, which is no part of what the header decides. */
const withoutRuntime = (module: string) => module.slice(module.search(/^_bindline = /m));

test.each(["plain", "adapted", "classes"])("the output for %s.hpp is as it was", async (name) => {
  const project = new Project({ [`${name}.hpp`]: readFileSync(inTests("golden", `${name}.hpp`)) });
  await project.sh(`bindline generate ${name}.hpp --target pybind11 --target numba -o out`);
  const golden = (file: string) => inTests("golden", "expected", `${file}.txt`);
  for (const file of [`${name}.cpp`, `${name}.pyi`, `${name}_numba_shims.cpp`])
    await expect(project.read(`out/${file}`)).toMatchFileSnapshot(golden(file));
  await expect(withoutRuntime(project.read(`out/${name}_numba.py`))).toMatchFileSnapshot(golden(`${name}_numba.py`));
  for (const target of ["plain-pybind11", "plain-nanobind"]) {
    await project.sh(`bindline generate ${name}.hpp --target ${target} -o ${target}`);
    await expect(project.read(`${target}/${name}.cpp`)).toMatchFileSnapshot(golden(`${name}.${target}.cpp`));
  }
});
