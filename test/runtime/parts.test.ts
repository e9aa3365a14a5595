// How the runtime is compiled: alone, in parts, and once.

import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { partsUsedBy, RUNTIME_PARTS } from "../../dist/stages/system/runtime-parts.js";
import { NEWEST } from "../support/clangs.js";
import { Project } from "../support/run.js";

const ONE = "inline int one() { return 1; }";
const SYSTEM = `$(python -m pybind11 --includes | sed 's/-I/-isystem /g') -isystem "$(python -m nanobind --include_dir)"`;
const CLANG = `${NEWEST.path} --driver-mode=g++`;

/** The steps of a run that compile, without their times. */
const compiled = ({ stderr }: { stderr: string }) =>
  Array.from(stderr.matchAll(/ s {2}(compile.*)/g), (match) => match[1]).sort();

test("each header compiles alone", async () => {
  const project = new Project({ "a.hpp": ONE });
  await project.sh("bindline generate a.hpp -o out; bindline generate a.hpp --module b --target nanobind -o out");
  const isOwn = (name: string) => name.startsWith("bindline/") || name.includes("/backends/");
  const headers = Object.keys(project.tree("out")).filter((name) => name.endsWith(".hpp") && isOwn(name));
  expect(headers.length).toBeGreaterThan(80);
  const check = (names: string[], flags = "") =>
    project.sh(
      `cd out; xargs -n 20 ${CLANG} -std=c++17 -fsyntax-only ${flags} -x c++-header ${SYSTEM} -isystem /usr/include/opencv4`,
      { input: names.join("\n") },
    );
  // Those that include the first of these get the system's headers that it names precompiled, and no others.
  const files = project.tree("out");
  const includedBy = (name: string): string[] =>
    Array.from(files[name].matchAll(/^#include "(.*\.hpp)"/gm), (match) => join(dirname(name), match[1]));
  const closureOf = (name: string) => {
    const found = new Set([name]);
    for (const each of found) for (const other of includedBy(each)) if (other in files) found.add(other);
    return [...found];
  };
  let left = headers;
  for (const common of ["bindline/lifetime/objects.hpp", "bindline/core/casters.hpp"]) {
    const system = closureOf(common).flatMap((name) => files[name].match(/^#include <.*>/gm) ?? []);
    project.write({ "out/system.hpp": ["#include <Python.h>", ...system].join("\n") });
    await project.sh(
      `cd out; ${CLANG} -std=c++17 -fpch-instantiate-templates -x c++-header ${SYSTEM} system.hpp -o system.pch`,
    );
    const users = left.filter((name) => closureOf(name).includes(common));
    await check(users, "-include-pch system.pch");
    left = left.filter((name) => !users.includes(name));
  }
  await check(left);
});

test("a part names only those that it is said to need", async () => {
  const project = new Project({ "a.hpp": ONE });
  await project.sh(`bindline generate a.hpp --target nanobind -o out; mkdir objects; cd objects
    ${CLANG} -std=c++17 -c ${SYSTEM} -x c++ ../out/bindline-nanobind/parts/*.ipp`);
  expect(readdirSync(project.path("objects"))).toHaveLength(RUNTIME_PARTS.length);
  for (const { name, folders } of RUNTIME_PARTS) {
    const declared = partsUsedBy(Buffer.from(`8bindline${folders[0].length + 3}in_${folders[0]}`));
    const named = partsUsedBy(readFileSync(project.path("objects", `${name}.o`)));
    expect([...declared, RUNTIME_PARTS[0]], name).toEqual(expect.arrayContaining(named));
  }
});

test.each([
  ["clang", ""],
  ["g++", "--cxx g++"],
])("%s compiles only the parts that are used, and once whatever the warnings or the launcher", async (_, compiler) => {
  const project = new Project(
    { "a.hpp": ONE, "b.hpp": "inline int two() { return 2; }", "c.hpp": "enum Side { left, right };" },
    { BINDLINE_CACHE_DIR: "cache" },
  );
  const build = async (words: string, flags = "") =>
    compiled(await project.build(`${words} ${compiler} --timings`, `-O0 ${flags}`));
  expect(await build("a.hpp")).toEqual(["compile", "compile the runtime (base)"]);
  expect(await build("b.hpp --launcher env", "-Wall -Wextra -Werror")).toEqual(["compile"]);
  expect(await build("c.hpp -D UNRELATED")).toEqual(["compile", "compile the runtime (values)"]);
  expect(await project.python("import a, b, c; print(a.one(), b.two(), int(c.right))")).toBe("1 2 1");
  expect(await build("a.hpp -D _GLIBCXX_USE_CXX11_ABI=0")).toEqual(["compile", "compile the runtime (base)"]);
  expect(await project.python("import a; print(a.one())")).toBe("1");
});

test("the runtime is compiled again after a change to anything that it includes, and only then", async () => {
  const project = new Project({ "a.hpp": ONE, "early/.keep": "" });
  let count = 0;
  const compilesRuntime = async (change: string) => {
    await project.sh(`${change}; sleep 0.1; rm -f out/*.so`);
    const steps = compiled(await project.sh("bindline compile out --timings -- -O0 -isystem early"));
    count += 1;
    expect(await project.python("import a; print(a.one())"), `build ${count}`).toBe("1");
    return steps.includes("compile the runtime (base)");
  };
  await compilesRuntime("bindline generate a.hpp -o out");
  expect(await compilesRuntime("touch early/unrelated.h")).toBe(false);
  expect(await compilesRuntime("printf '#include_next <dlfcn.h>\\n' >early/dlfcn.h")).toBe(true);
  expect(await compilesRuntime("true")).toBe(false);
  await expect(compilesRuntime("echo '#error in a header' >>early/dlfcn.h")).rejects.toThrow("in a header");
  expect(await compilesRuntime("rm early/dlfcn.h")).toBe(false);
  const edit = "echo '#error in the runtime' >>out/bindline/src/core/module.ipp";
  await expect(compilesRuntime(edit)).rejects.toThrow("in the runtime");
});

test("a build system that compiles only the module's sources gets a whole module", async () => {
  const project = new Project({
    "a.hpp": `#include <string>\nstruct Name { std::string text = "a"; };\n${ONE}`,
  });
  await project.sh(`bindline generate a.hpp --split 2 -o out
    ${CLANG} -std=c++17 -shared -fPIC -Wall -Wextra -Werror ${SYSTEM} -I. out/a*.cpp -o out/a.so`);
  expect(await project.python("import a; print(a.Name().text, a.one())")).toBe("a 1");
});

test("a long build shows its progress where it is asked to", async () => {
  const project = new Project({ "a.hpp": ONE, slow: 'sleep 3; exec "$@"' });
  const { stderr } = await project.build("a.hpp --launcher 'sh ../slow' --progress");
  expect(stderr).toContain("bindline: progress: compile");
});
