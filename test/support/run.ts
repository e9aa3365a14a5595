import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = join(ROOT, "dist/pipelines/cli/main.js");
export const inTests = (...parts: string[]) => join(ROOT, "test", ...parts);

export const HOLDING = inTests("support/holding.hpp");

/** It spares checking the standard library's stubs again. Two processes must not share one. */
const MYPY_CACHE = join(process.env.TEST_SCRATCH ?? "", `mypy-${process.env.VITEST_POOL_ID}`);

export interface Options {
  cwd?: string;
  env?: Record<string, string | undefined>;
  input?: string | Buffer;
}

export function run([program, ...words]: string[], { cwd, env, input }: Options = {}) {
  return new Promise<{ status: number | null; stdout: string; stderr: string }>((resolve, reject) => {
    const child = spawn(program, words, { cwd, env: { ...process.env, ...env } });
    const [stdout, stderr]: Buffer[][] = [[], []];
    child.stdout.on("data", (chunk) => stdout.push(chunk));
    child.stderr.on("data", (chunk) => stderr.push(chunk));
    child.on("error", reject);
    child.on("close", (status) =>
      resolve({ status, stdout: `${Buffer.concat(stdout)}`, stderr: `${Buffer.concat(stderr)}` }),
    );
    // A program may end without reading its input.
    child.stdin.on("error", () => {}).end(input);
  });
}

export async function succeed(command: string[], options?: Options) {
  const result = await run(command, options);
  if (result.status !== 0)
    throw new Error(
      `${command.join(" ")}: status ${result.status}\n${result.stdout.slice(-6000)}${result.stderr.slice(-6000)}`,
    );
  return result;
}

type Files = Record<string, string | Buffer>;

/** The targets that give an extension module. Both run the same tests. */
export const TARGETS = ["pybind11", "nanobind"];

/** A scratch folder in which `bindline` is a command. */
export class Project {
  readonly folder = mkdtempSync(join(process.env.TEST_SCRATCH as string, "p"));

  constructor(
    files: Files = {},
    readonly env: Options["env"] = {},
  ) {
    this.write(files);
  }

  private target = "";

  /** Makes `build` use a target other than the default. */
  for(target: string) {
    this.target = target === TARGETS[0] ? "" : `--target ${target}`;
    return this;
  }

  path(...parts: string[]) {
    return join(this.folder, ...parts);
  }

  write(files: Files) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), content);
    }
  }

  read(name: string) {
    return readFileSync(this.path(name), "utf8");
  }

  json(name: string) {
    return JSON.parse(this.read(name));
  }

  /** The content of every file under a folder. */
  tree(name: string) {
    const files = readdirSync(this.path(name), { recursive: true, withFileTypes: true }).filter((entry) =>
      entry.isFile(),
    );
    const paths = files.map((entry) => join(entry.parentPath ?? entry.path, entry.name)).sort();
    return Object.fromEntries(paths.map((path) => [relative(this.path(name), path), readFileSync(path, "latin1")]));
  }

  options(more: Options = {}): Options {
    return {
      cwd: this.folder,
      ...more,
      env: { PATH: `${inTests("support/bin")}:${process.env.PATH}`, ...this.env, ...more.env },
    };
  }

  /** Runs a shell script, whose failure the test expects or looks at. */
  try(script: string, options?: Options) {
    return run(["bash", "--norc", "-eo", "pipefail", "-c", script], this.options(options));
  }

  sh(script: string, options?: Options) {
    return succeed(["bash", "--norc", "-eo", "pipefail", "-c", script], this.options(options));
  }

  /** The bindings in `out` that the compiler has rejected. */
  faults() {
    return readdirSync(this.path("out"))
      .filter((name) => name.endsWith(".report.json"))
      .flatMap((name) => [this.json(`out/${name}`)].flatMap(({ skipped, partial = [] }) => [...skipped, ...partial]))
      .filter(({ reason }) => reason === "bindline-fault");
  }

  /** Builds into `out`, without optimization. A binding that the compiler rejects fails the test. */
  async build(words: string, flags = "-O0") {
    const result = await this.sh(`bindline build -o out ${words} ${this.target} -- ${flags}`);
    const faults = this.faults();
    if (faults.length > 0) throw new Error(JSON.stringify(faults, null, 1));
    return result;
  }

  /** Builds with AddressSanitizer. clang is quicker, since it precompiles the headers, and uses the runtime of g++. */
  async buildSanitized(words: string, compiler: "clang" | "g++" = "clang") {
    if (compiler === "g++")
      return this.build(`${words} --cxx g++ --split 1`, `${ADDRESS_SANITIZER} -Wall -Wextra -Werror`);
    return this.build(
      `${words} -l "$(g++ -print-file-name=libasan.so)"`,
      `${ADDRESS_SANITIZER} -fno-sanitize-link-runtime`,
    );
  }

  async python(code: string, folder = "out") {
    return (
      await succeed(["python", "-c", code], this.options({ env: { PYTHONPATH: this.path(folder) } }))
    ).stdout.trim();
  }

  /** Runs a file of Python tests against the modules in `out`. Gives pytest's closing line. */
  async pytest(file: string, env: Options["env"] = {}) {
    const command = ["python", "-m", "pytest", "-q", "--tb=short", "-p", "no:cacheprovider", file];
    const { stdout } = await succeed(
      command,
      this.options({ env: { PYTHONPATH: `${this.path("out")}:${dirname(file)}`, ...env } }),
    );
    return stdout.trim().split("\n").at(-1);
  }

  /** The same, and then once more while C++ holds a callback. The module must have been built with `HOLDING`. */
  async pytestInBothModes(file: string, env: Options["env"] = {}, module = "m") {
    await this.pytest(file, env);
    const PYTHONPATH = [this.path("out"), dirname(file), inTests("support")].join(":");
    return this.pytest(file, { ...env, PYTHONPATH, PYTEST_PLUGINS: "holding", HOLDING_MODULE: module });
  }

  /** Holds the stub against mypy, and against the compiled module. */
  checkStubs(module = "m", env: Options["env"] = {}) {
    const variables = Object.entries(env).map(([name, value]) => `${name}='${value}'`);
    return this.sh(
      `cd out && mypy --strict --cache-dir '${MYPY_CACHE}' $(ls -d ${module} ${module}.pyi 2>/dev/null) && ${variables.join(" ")} python -m mypy.stubtest --concise ${module}`,
    );
  }
}

const ADDRESS_SANITIZER = "-O0 -g1 -fsanitize=address";

/** The environment in which Python can load a module that was built with AddressSanitizer. */
export async function sanitizerEnvironment() {
  const locate = async (name: string) => (await succeed(["g++", `-print-file-name=${name}`])).stdout.trim();
  return {
    ASAN_OPTIONS: "detect_leaks=0",
    PYTHONMALLOC: "malloc",
    LD_PRELOAD: `${await locate("libasan.so")} ${await locate("libstdc++.so")}`,
  };
}
