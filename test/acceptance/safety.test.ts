import { readdirSync, readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { inTests, Project, sanitizerEnvironment, TARGETS } from "../support/run.js";

const here = (...parts: string[]) => inTests("acceptance/safety", ...parts);
const cases = readdirSync(here());
const namespaceOf = (name: string) => name.replaceAll("-", "_");
// A function in a namespace is not taken for C's.
const isOfC = (name: string) => name === "cursor-in-a-ref-keeps-its-buffer";
const include = (name: string) => `#include "${here(name, "input.hpp")}"`;
const moduleOf = (name: string) => (isOfC(name) ? "safety" : `safety.${namespaceOf(name)}`);

describe.each(TARGETS)("with %s", (target) => {
  // One module holds every header, each in a namespace. A check's `m` is that namespace.
  const project = new Project({
    "all.hpp": [
      ...cases.flatMap((name) => readFileSync(here(name, "input.hpp"), "utf8").match(/^#include <.*>/gm) ?? []),
      ...cases.map((name) => (isOfC(name) ? include(name) : `namespace ${namespaceOf(name)} {\n${include(name)}\n}`)),
    ].join("\n"),
    ...Object.fromEntries(
      cases.map((name) => [`${name}/m.py`, `import sys, safety\nsys.modules["m"] = ${moduleOf(name)}\n`]),
    ),
  }).for(target);
  beforeAll(() => project.buildSanitized(`all.hpp --files '${here("**")}' --module safety`));

  test.each(cases)("%s, under AddressSanitizer", async (name) => {
    const env = await sanitizerEnvironment();
    // Freed memory that the sanitizer holds back would look like a leak.
    if (name.endsWith("leak")) env.ASAN_OPTIONS += ":quarantine_size_mb=1";
    const result = await project.try(`PYTHONPATH=${name}:out python '${here(name, "check.py")}'`, { env });
    expect(result).toMatchObject({ status: 0, stderr: "" });
  });
});
