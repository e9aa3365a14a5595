// What `npm start`, `test`, `lint` and `bench` install and run.
import { readFileSync, rmSync } from "node:fs";
import { BindlineError } from "../../ir-schema/errors.js";
import { packagePath } from "../../ir-schema/package-root.js";
import { delimiter } from "../../stages/system/platform/paths.js";
import { installedClangs, OLDEST_CLANG } from "../../stages/system/toolchain/clang.js";
import { pythonEnvironment, runOrFail, SystemPackages } from "./install.js";
import { installPlatforms } from "./platforms.js";

const TEST_TOOLS = ["g++", "git", "jq", "pkg-config", "cmake", "make", "ninja-build", "ccache", "time"];
const TEST_LIBRARIES = [
  ...["libtinyxml2-dev", "libbox2d-dev", "libjsoncpp-dev", "libyaml-cpp-dev", "zlib1g-dev"],
  ...["libeigen3-dev", "libglm-dev", "libopencv-core-dev", "libgeographiclib-dev", "libgsl-dev", "libboost-dev"],
];
/** Only `npm run bench -- libraries` binds these. */
const FURTHER_LIBRARIES = [
  "libsqlite3-dev",
  "libexpat1-dev",
  "libpng-dev",
  "libcjson-dev",
  "libpugixml-dev",
  "libleveldb-dev",
  "libre2-dev",
  "libmuparser-dev",
];
/** Only `npm run bench -- programs` binds these. */
const PROGRAM_LIBRARIES = ["libcxxopts-dev", "libexiv2-dev", "libhunspell-dev", "libicu-dev", "rapidjson-dev"];
/** Only `npm run bench -- tutorials` binds these. */
const TUTORIAL_LIBRARIES = [
  ...["libarchive-dev", "libassimp-dev", "libbullet-dev", "libchipmunk-dev"],
  ...["libconfig++-dev", "libcurl4-openssl-dev", "libfftw3-dev", "libgeos-dev"],
  ...["libginac-dev", "libgmp-dev", "libhowardhinnant-date-dev", "libimath-dev"],
  ...["libjansson-dev", "liblmdb-dev", "liblua5.4-dev", "liblz4-dev"],
  ...["libnlopt-cxx-dev", "libopencv-imgproc-dev", "libpcre2-dev", "libpolyclipping-dev"],
  ...["libqpdf-dev", "libsnappy-dev", "libsodium-dev", "libspdlog-dev"],
  ...["libsqlitecpp-dev", "libtomlplusplus-dev", "libxapian-dev", "libxml2-dev"],
  ...["libyaml-dev", "libzstd-dev", "nlohmann-json3-dev", "libcairo2-dev"],
  ...["libfreetype-dev", "fonts-dejavu-core", "libgit2-dev", "libglpk-dev"],
  ...["libmpfr-dev", "libsndfile1-dev", "libtiff-dev", "libuv1-dev"],
];
/** The tests that build no module. */
const QUICK_TESTS = ["test/structure.test.ts", "test/runtime/layout.test.ts", "test/golden", "test/stages"];
const TOO_LONG_FOR_QUICK = "test/stages/large-headers.test.ts";
/** The newest clang that the tests have been run with. */
const NEWEST_CLANG = 22;

async function installClangs(system: SystemPackages, oldestToo: boolean): Promise<void> {
  const present = (await installedClangs({})).map(({ major }) => major);
  if (
    oldestToo
      ? present.includes(OLDEST_CLANG) && present.includes(NEWEST_CLANG)
      : present.length > 0 || process.env.BINDLINE_CLANG
  )
    return;
  const offered = system.clangVersions().filter((major) => major >= OLDEST_CLANG && major <= NEWEST_CLANG);
  if (offered.length === 0)
    throw new BindlineError(`this system offers no clang ${OLDEST_CLANG} or later; install one by hand`);
  system.install([...new Set([offered.at(-1), ...(oldestToo ? [offered[0]] : [])])].map((major) => `clang-${major}`));
}

function sweptLibraries(): string[] {
  return readFileSync(packagePath("test/bench/sweep.tsv"), "utf8").match(/^\S+/gm) ?? [];
}

/** Installs what the task needs, and gives the environment to run it in. */
async function prepare(task: string, words: readonly string[]): Promise<NodeJS.ProcessEnv> {
  const system = new SystemPackages();
  if (task !== "lint") await installClangs(system, task !== "start");
  if (task.startsWith("test") || task === "bench") system.install([...TEST_TOOLS, ...TEST_LIBRARIES]);
  if (task === "bench") {
    system.install([...FURTHER_LIBRARIES, ...PROGRAM_LIBRARIES, ...TUTORIAL_LIBRARIES]);
    if (words.includes("sweep")) system.install(sweptLibraries());
    pythonEnvironment(".venv-peers", "requirements-peers.txt", system);
  }
  if (task === "test:newest") rmSync(packagePath(".venv-newest"), { recursive: true, force: true });
  const bin =
    task === "test:newest"
      ? pythonEnvironment(".venv-newest", "requirements-newest.txt", system)
      : pythonEnvironment(".venv", task === "start" ? "requirements-example.txt" : "requirements-test.txt", system);
  if (task === "test:platforms") installPlatforms(system, `${bin}/python`);
  return {
    ...process.env,
    PATH: [bin, packagePath("node_modules/.bin"), process.env.PATH].join(delimiter),
    PYTHONDONTWRITEBYTECODE: "1",
  };
}

function commandsOf(task: string, words: readonly string[]): string[][] {
  const example = "pipelines/examples/geometry";
  switch (task) {
    case "start":
      return [
        ["node", "dist/pipelines/cli/main.js", "build", `${example}/geometry.hpp`, "-o", "out", "--progress"],
        ["env", "PYTHONPATH=out", "python", `${example}/demo.py`],
      ];
    case "test":
      return [["vitest", "run", ...words]];
    case "test:quick":
      return [["vitest", "run", ...QUICK_TESTS, "--exclude", TOO_LONG_FOR_QUICK, ...words]];
    case "test:newest":
      return [["vitest", "run", "test/numba", ...words]];
    case "test:platforms":
      return [["vitest", "run", "--config", "test/platforms/vitest.config.ts", ...words]];
    case "lint":
      return [
        ["biome", "ci", "--error-on-warnings"],
        ["ruff", "check"],
        ["ruff", "format", "--check"],
        ["tsc", "--noEmit"],
        ["mypy"],
        ["node", "dist/pipelines/setup/lint-cxx.js"],
      ];
    default:
      return [["python", "test/bench/run.py", ...words]];
  }
}

/** Installs what a task needs and runs it. Gives the exit status. */
export async function runTask(task: string, words: readonly string[]): Promise<number> {
  try {
    const env = await prepare(task, words);
    for (const command of commandsOf(task, words)) runOrFail(command, env);
    return 0;
  } catch (error) {
    if (!(error instanceof BindlineError)) throw error;
    console.error(`npm ${task}: ${error.message}`);
    return 1;
  }
}
