import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { isRunning } from "../../stages/system/folder-lock.js";
import { NEWEST } from "../support/clangs.js";
import { CLI, inTests, Project } from "../support/run.js";

const HEADER = "inline int one() { return 1; }";

/** A project with earlier output, and a header that has changed since. */
async function generated() {
  const project = new Project({ "a.hpp": HEADER });
  await project.sh(
    "bindline dump a.hpp -o d.json; bindline normalize d.json -o ir.json; bindline generate a.hpp -o out",
  );
  project.write({ "a.hpp": `${HEADER}\ninline int two() { return 2; }` });
  return project;
}

/** A clang that does this in place of dumping an AST. */
const faultyClang = (action: string) =>
  `#!/bin/bash\ncase "$*" in *ast-dump*) ${action};; esac\nexec ${NEWEST.path} "$@"\n`;

test.each([
  ["a missing header", "bindline generate nope.hpp -o out", /nope\.hpp/],
  ["a missing clang", "bindline generate a.hpp --clang /no/clang -o out", /\/no\/clang/],
  ["a C++ error", "echo 'int f(;' > a.hpp; bindline generate a.hpp -o out", /a\.hpp:1:\d+: error: expected/],
  ["a truncated file", "head -c 200 ir.json | bindline render pybind11 -o out", /JSON/],
  ["a dump for an IR", "bindline render pybind11 d.json -o out", /normalize/],
  ["an IR for a dump", "bindline normalize ir.json -o out/a.cpp", /IR/],
  ["other JSON", "echo '[1]' | bindline filter", /IR/],
  ["a newer IR", "jq '.irVersion = 2' ir.json | bindline filter", /upgrade bindline/],
  ["a newer dump", "jq '.dumpVersion = 2' d.json | bindline normalize", /upgrade bindline/],
  ["an invalid config", "echo 'Split: many' > c.yml; bindline generate a.hpp -c c.yml -o out", /c\.yml:1.*Split/],
  ["broken YAML", "echo 'a: [' > c.yml; bindline generate a.hpp -c c.yml -o out", /c\.yml:\d/],
  ["a failing stage earlier in the pipe", "false | bindline render pybind11 -o out", /empty/],
  ["a full disk", "bindline filter ir.json > /dev/full", /disk is full/],
  [
    "a write that stops half way",
    "trap '' XFSZ; ulimit -f 1; bindline render pybind11 ir.json --module b -o out",
    /cannot write|too large/,
  ],
  ["a compiler that crashes", "bindline generate a.hpp --clang ./crash -o out", /SIGSEGV/],
  ["a compiler that hangs", "bindline generate a.hpp --clang ./hang --timeout 2 -o out", /--timeout/],
  ["an input past the size limit", "bindline filter ir.json --max-input-size 0.0001", /--max-input-size/],
  ["nesting past the limit", "printf '[%.0s' $(seq 3000) | bindline filter", /--max-nesting/],
  ["YAML aliases past the limit", "bindline generate a.hpp -c bomb.yml -o out", /--max-yaml-aliases/],
])("%s gives a message and leaves the output as it was", async (_, script, message) => {
  const project = await generated();
  const levels = Array.from({ length: 9 }, (_, n) => `k${n + 1}: &k${n + 1} [${Array(9).fill(`*k${n}`)}]`);
  project.write({
    crash: faultyClang("kill -SEGV $$"),
    hang: faultyClang("exec sleep 600"),
    "bomb.yml": `k0: &k0 [x]\n${levels.join("\n")}`,
  });
  const before = project.tree("out");
  const { status, stderr } = await project.try(`chmod +x crash hang; ${script}`);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
  expect(status).toBe(1);
  expect(project.tree("out")).toEqual(before);
});

test("bad usage has status 2", async () => {
  for (const words of ["frobnicate", "dump", "generate a.hpp", "dump a.hpp --nope"])
    expect((await new Project().try(`bindline ${words}`)).status).toBe(2);
});

test("Ctrl-C leaves no child and no temporary file", async () => {
  const project = new Project({ "a.hpp": HEADER, hang: faultyClang("echo $$ > pid; exec sleep 600"), "tmp/.keep": "" });
  await project.sh("chmod +x hang");
  const env = { ...process.env, TMPDIR: project.path("tmp") };
  const child = spawn("node", [CLI, "generate", "a.hpp", "--clang", "./hang", "-o", "out"], {
    cwd: project.folder,
    env,
  });
  await vi.waitFor(() => expect(project.read("pid")).toMatch(/\n/), { timeout: 60_000 });
  child.kill("SIGINT");
  await once(child, "close");
  expect(existsSync(`/proc/${project.read("pid").trim()}`)).toBe(false);
  expect(readdirSync(project.path("tmp"))).toEqual([".keep"]);
  expect(existsSync(project.path("out"))).toBe(false);
});

test("a kill in mid-write leaves whole files, and the next run mends the folder", async () => {
  const project = await generated();
  project.write({
    "kill.cjs": `const fs = require("node:fs"), write = fs.writeFileSync;
      fs.writeFileSync = (path, content, ...rest) => {
        if (!String(content).includes("BINDLINE_MODULE(a,")) return write(path, content, ...rest);
        write(path, content.slice(0, 50));
        process.kill(process.pid, "SIGKILL");
      };
      require("node:module").syncBuiltinESMExports();`,
  });
  const before = project.read("out/a.cpp");
  expect((await project.try("NODE_OPTIONS='-r ./kill.cjs' bindline generate a.hpp -o out; exit")).status).toBe(137);
  expect(project.read("out/a.cpp")).toBe(before);
  await project.sh("bindline generate a.hpp -o out; bindline generate a.hpp -o clean");
  expect(project.tree("out")).toEqual(project.tree("clean"));
});

test("a closed pipe is quiet", async () => {
  const { stderr } = await new Project().try("bindline dump tinyxml2.h | head -c 10");
  expect(stderr).toBe("");
});

test("a cache that cannot be written costs only time", async () => {
  const project = new Project({ "a.hpp": `#include <vector>\n${HEADER}`, file: "" });
  await project.sh("BINDLINE_CACHE_DIR=file/cache bindline generate a.hpp -o out");
  expect(project.read("out/a.cpp")).toContain('"one"');
});

test("two runs into one folder leave the result of one of them", async () => {
  const project = new Project({ "a.hpp": HEADER });
  await Promise.all([1, 3].map((count) => project.sh(`bindline generate a.hpp --split ${count} -o out`)));
  await project.sh("for n in 1 3; do bindline generate a.hpp --split $n -o alone$n; done");
  expect([project.tree("alone1"), project.tree("alone3")]).toContainEqual(project.tree("out"));
});

test("a run waits while another one changes the folder, but not for one that was killed", async () => {
  const project = new Project({ "a.hpp": HEADER, [`out/.bindline-${process.pid}.lock`]: "" });
  await project.sh("bindline generate a.hpp -o alone");
  await project.sh(
    `bindline generate a.hpp -o out & sleep 2; test ! -e out/a.cpp && rm out/.bindline-${process.pid}.lock && wait $!`,
  );
  await project.sh(`sh -c 'touch out/.bindline-$$.lock'; rm out/a.cpp; bindline generate a.hpp -o out`);
  expect(project.tree("out")).toEqual(project.tree("alone"));
});

test("stale files are removed, and the user's own are safe", async () => {
  const project = new Project({ "a.hpp": HEADER, "out/notes.txt": "mine", "other/a.cpp": "mine" });
  await project.sh("bindline generate a.hpp --split 3 -o out; bindline generate a.hpp --split 1 -o out");
  expect(readdirSync(project.path("out")).filter((name) => /\.(cpp|txt)$/.test(name))).toEqual(["a.cpp", "notes.txt"]);
  expect(await project.try("bindline generate a.hpp -o other")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("--force"),
  });
  expect(project.tree("other")).toEqual({ "a.cpp": "mine" });
  await project.sh("bindline generate a.hpp -o other --force");
  expect(project.read("other/a.cpp")).toContain('"one"');
});

test.each([
  ["SIGINT", 130],
  ["SIGTERM", 143],
] as const)("%s ends a run that computes without end", async (signal, status) => {
  const project = new Project({
    "a.hpp": HEADER,
    "spin.mjs":
      'import { writeFileSync } from "node:fs";\nexport default () => { writeFileSync("spinning", ""); for (;;); };',
  });
  const child = spawn("node", [CLI, "generate", "a.hpp", "--target", "./spin.mjs", "-o", "out"], {
    cwd: project.folder,
  });
  await vi.waitFor(() => project.read("spinning"), { timeout: 60_000 });
  child.kill(signal);
  expect(await once(child, "close")).toEqual([status, null]);
});

test("the server of `load` stops in mid-build when its program is killed", async () => {
  const slow =
    '#!/bin/sh\ncase "$*" in *" -c "*) echo $$ > "$(dirname $0)/compiler"; exec sleep 600;; esac\nexec g++ "$@"';
  const project = new Project({ "a.hpp": HEADER, slow });
  await project.sh("chmod +x slow");
  const own = { PYTHONPATH: inTests("../pipelines/python"), CXX: project.path("slow") };
  const env = { ...process.env, ...project.options().env, ...own };
  const child = spawn("python", ["-c", "import bindline; bindline.load('a.hpp')"], { cwd: project.folder, env });
  const compiler = await vi.waitFor(() => Number(project.read("compiler").match(/\d+/)[0]), { timeout: 60_000 });
  child.kill("SIGKILL");
  await vi.waitFor(() => expect(isRunning(compiler)).toBe(false), { timeout: 60_000 });
});

test("a command that reads no input leaves it to the rest of the script", async () => {
  const project = new Project({ "a.hpp": HEADER });
  expect((await project.sh("bindline generate a.hpp -o out; cat", { input: "rest" })).stdout).toBe("rest");
});
