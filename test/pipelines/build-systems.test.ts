import { expect, test } from "vitest";
import { Project } from "../support/run.js";

const HEADER = "inline int one() { return 1; }\n";

test("--check fails when the output is out of date, and writes nothing", async () => {
  const project = new Project({ "a.hpp": HEADER });
  await project.sh("bindline generate a.hpp -o out; bindline generate a.hpp -o out --check");
  const before = project.tree("out");
  project.write({ "a.hpp": `${HEADER}int two();` });
  expect(await project.try("bindline generate a.hpp -o out --check")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("a.cpp"),
  });
  expect(project.tree("out")).toEqual(before);
});

test("--split gives known names, --depfile the inputs, and --timings the steps", async () => {
  const project = new Project({ "a.hpp": '#include "b.hpp"', "b.hpp": HEADER, "c.yml": "Naming: snake_case" });
  const { stderr } = await project.sh("bindline generate a.hpp -c c.yml --split 3 --depfile a.d --timings -o out");
  expect(Object.keys(project.tree("out")).filter((name) => name.endsWith(".cpp"))).toEqual([
    "a.cpp",
    "a_1.cpp",
    "a_2.cpp",
  ]);
  for (const name of [/^\S*out\/a\.cpp.*:/s, /b\.hpp/, /c\.yml/]) expect(project.read("a.d")).toMatch(name);
  expect(stderr).toMatch(/\d.*render|render.*\d/);
});

test("ccache hits from a second checkout", async () => {
  const project = new Project({ "one/a.hpp": HEADER, "two/a.hpp": HEADER });
  const env = { CCACHE_DIR: project.path("ccache") };
  const hits = async (checkout: string) => {
    const { stdout } = await project.sh(
      `cd ${checkout}; BINDLINE_CACHE_DIR=cache bindline build a.hpp --launcher ccache -o out -- -O0; ccache --print-stats`,
      { env },
    );
    return [...stdout.matchAll(/^(?:direct|preprocessed)_cache_hit\t(\d+)/gm)].reduce(
      (sum, match) => sum + Number(match[1]),
      0,
    );
  };
  expect(await hits("one")).toBe(0);
  expect(await hits("two")).toBeGreaterThan(0);
  expect(await project.python("import a; print(a.one())", "two/out")).toBe("1");
});

test("a build that fails leaves no module that imports, and the next one mends that", async () => {
  const project = new Project({ "a.hpp": HEADER });
  await project.build("a.hpp");
  expect((await project.try("bindline build a.hpp -l nowhere -o out -- -O0")).status).toBe(1);
  expect((await project.try("cd out; python -c 'import a'")).stderr).toContain("the build of a did not finish");
  // What another Python's build has left is not this one's to remove.
  project.write({
    "other/sitecustomize.py": 'import sysconfig\nsysconfig.get_config_vars()["EXT_SUFFIX"] = ".cpython-399.so"',
  });
  await project.build("a.hpp");
  await project.sh("PYTHONPATH=other bindline build a.hpp -o out -- -O0");
  expect(Object.keys(project.tree("out")).filter((name) => name.endsWith(".so"))).toHaveLength(2);
  expect(await project.python("import a; print(a.one())")).toBe("1");
});

test("a pybind11 that is too old is refused, by the command and by the sources", async () => {
  const project = new Project({
    "a.hpp": HEADER,
    "own/pybind11/detail/common.h": "#define PYBIND11_VERSION_MAJOR 2\n#define PYBIND11_VERSION_MINOR 13\n",
  });
  expect((await project.try("bindline build a.hpp -I own --allow-untested -o out")).stderr).toMatch(
    /error: the pybind11 in .* is 2\.13, which is older than the tested 3\.0 and 3\.1/,
  );
  expect((await project.try("g++ -E -Iown $(python -m pybind11 --includes) out/a.cpp >log")).stderr).toContain("older");
});

test.each([
  ["pybind11", "PYBIND11_VERSION_MINOR", "pybind11/detail/common.h"],
  ["nanobind", "NB_VERSION_MINOR", "nanobind/nanobind.h"],
])("a newer %s is refused, unless it is allowed", async (library, macro, header) => {
  const project = new Project({ "a.hpp": HEADER });
  await project.sh(`python -c "import ${library}, shutil; shutil.copytree(${library}.__path__[0], 'own')"
    sed -i 's/define ${macro} .*/define ${macro} 99/' own/include/${header}`);
  const build = `bindline build a.hpp --target ${library} -I own/include -o out`;
  expect(await project.try(`${build} -- -O0`)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/error: .* is 3\.99, which is newer .*--allow-untested/),
  });
  expect((await project.try("g++ -E -Iown/include $(python -m pybind11 --includes) out/a.cpp >log")).stderr).toContain(
    "define BINDLINE_ALLOW_UNTESTED",
  );
  expect((await project.sh(`${build} --allow-untested -- -O0`)).stderr).toMatch(/warning: .* is 3\.99, which is newer/);
  expect(await project.python("import a; print(a.one())")).toBe("1");
});
