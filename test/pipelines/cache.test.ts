import { expect, test } from "vitest";
import { NEWEST, OLDEST } from "../support/clangs.js";
import { Project } from "../support/run.js";

const FILES = {
  "src/a.hpp": "#include <outer.hpp>\nconstexpr int value = VALUE;",
  "late/outer.hpp": "#include <vector>\n#include <inner.hpp>",
  "late/inner.hpp": "#ifndef VALUE\n#define VALUE 1\n#endif",
  "early/.keep": "",
};
const GENERATE = "bindline generate src/a.hpp -I early -I late --target markdown --target pybind11 -o out";

async function warm() {
  const project = new Project(FILES, { BINDLINE_CACHE_DIR: "cache" });
  await project.sh(`sleep 0.1; ${GENERATE}`);
  return project;
}

test.each([
  ["a changed nested include", "echo '#define VALUE 2' > late/inner.hpp", ""],
  [
    "a change that keeps the size and the time",
    "cp -p late/inner.hpp old; sed -i s/1/2/ late/inner.hpp; touch -r old late/inner.hpp",
    "",
  ],
  ["a new header that shadows another", "echo '#define VALUE 2' > early/inner.hpp", ""],
  ["changed flags", "", "-D VALUE=2"],
])("%s is seen", async (_, change, words) => {
  const project = await warm();
  expect(project.read("out/a.md")).toContain("value = 1");
  await project.sh(`${change}\n${GENERATE} ${words}`);
  expect(project.read("out/a.md")).toContain("value = 2");
});

test("a changed compiler is seen", async () => {
  const project = new Project(FILES, { BINDLINE_CACHE_DIR: "cache" });
  for (const { major, path } of [OLDEST, NEWEST]) {
    await project.sh(`ln -sf ${path} clang; ${GENERATE} --clang ./clang -D VALUE=__clang_major__`);
    expect(project.read("out/a.md")).toContain(`value = ${major}`);
  }
});

test.each([
  ["cut short", "truncate -s 100"],
  ["overwritten in place", "shred --exact -n 1"],
])("entries that have been used and are then %s are made again", async (_, damage) => {
  const project = await warm();
  const before = project.read("out/a.md");
  await project.sh(`rm -r out; ${GENERATE}; find cache -type f -exec ${damage} {} +; rm -r out; ${GENERATE}`);
  expect(project.read("out/a.md")).toBe(before);
});

test("a run with nothing changed touches no file, and restores one that is gone", async () => {
  const project = await warm();
  const times = async () => (await project.sh("find out -type f -printf '%p %C@\\n' | sort")).stdout;
  const before = await times();
  await project.sh(GENERATE);
  expect(await times()).toBe(before);
  await project.sh(`rm out/a.cpp; ${GENERATE}`);
  expect(project.read("out/a.cpp")).toContain('"value"');
});

test("parallel runs share an empty cache", async () => {
  const project = new Project(FILES, { BINDLINE_CACHE_DIR: "cache" });
  await Promise.all([1, 2, 3].map((n) => project.sh(`${GENERATE}${n}`)));
  for (const n of [2, 3]) expect(project.tree(`out${n}`)).toEqual(project.tree("out1"));
});

test("the cache command reports, trims and clears", async () => {
  const project = await warm();
  const megabytes = async (command: string) => Number((await project.sh(command)).stdout.match(/([\d.]+) MB of/)[1]);
  expect(await megabytes("bindline cache")).toBeGreaterThan(0.5);
  expect(await megabytes("BINDLINE_CACHE_SIZE=0.5 bindline cache trim")).toBeLessThanOrEqual(0.5);
  expect((await project.sh("bindline cache clear")).stdout).toContain(" 0 entries");
  expect(await megabytes("BINDLINE_CACHE_SIZE=0.1 bindline dump tinyxml2.h -o d.json; bindline cache")).toBeLessThan(
    0.2,
  );
});
