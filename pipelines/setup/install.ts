// Installs system packages and Python environments.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { BindlineError } from "../../ir-schema/errors.js";
import { packagePath } from "../../ir-schema/package-root.js";
import { digest, readIfPresent } from "../../stages/system/files.js";
import { join } from "../../stages/system/platform/paths.js";
import { findProgram } from "../../stages/system/toolchain/programs.js";

function output(program: string, ...words: string[]): string | undefined {
  const { status, stdout } = spawnSync(program, words, { encoding: "utf8" });
  return status === 0 ? stdout : undefined;
}

/** Runs a command on the terminal, and throws if it fails. */
export function runOrFail([program = "", ...words]: readonly string[], env: NodeJS.ProcessEnv = process.env): void {
  if (spawnSync(program, words, { stdio: "inherit", env }).status !== 0)
    throw new BindlineError(`this failed: ${[program, ...words].join(" ")}`);
}

/** Debian's and Ubuntu's packages. */
export class SystemPackages {
  private updated = false;

  private apt(...words: string[]): void {
    if (!findProgram("apt-get"))
      throw new BindlineError(`this system has no apt-get; install the equivalent of: ${words.join(" ")}`);
    runOrFail([
      ...(process.getuid?.() === 0 ? [] : ["sudo"]),
      "env",
      "DEBIAN_FRONTEND=noninteractive",
      "apt-get",
      "-qq",
      ...words,
    ]);
  }

  private update(): void {
    if (!this.updated) this.apt("update");
    this.updated = true;
  }

  install(names: readonly string[]): void {
    const missing = names.filter(
      (name) => !output("dpkg-query", "-W", "-f=${Status}", name)?.includes("install ok installed"),
    );
    if (missing.length === 0) return;
    console.error(`setup: installing system packages: ${missing.join(" ")}`);
    this.update();
    this.apt("install", "-y", "--no-install-recommends", ...missing);
  }

  /** The major versions of clang that can be installed, the oldest first. */
  clangVersions(): number[] {
    this.update();
    const listed = output("apt-cache", "search", "--names-only", "^clang-[0-9]+$") ?? "";
    return Array.from(listed.matchAll(/^clang-(\d+)/gm), (match) => Number(match[1])).sort((a, b) => a - b);
  }
}

/** Makes a Python environment in `folder` that has what a requirements file pins. Gives its `bin` folder. */
export function pythonEnvironment(folder: string, requirements: string, system: SystemPackages): string {
  const bin = packagePath(folder, "bin");
  const python = join(bin, "python");
  const hasHeaders = "import os, sysconfig; assert os.path.exists(sysconfig.get_path('include') + '/Python.h')";
  if (output("python3", "-c", hasHeaders) === undefined) system.install(["python3-dev"]);
  if (!existsSync(join(bin, "pip")) || output(python, "-c", "") === undefined) {
    if (output("python3", "-c", "import ensurepip") === undefined) system.install(["python3-venv"]);
    console.error(`setup: making a Python environment in ${folder}`);
    rmSync(packagePath(folder), { recursive: true, force: true });
    runOrFail(["python3", "-m", "venv", packagePath(folder)]);
  }
  const file = packagePath("pipelines/setup", requirements);
  const wanted = digest(readFileSync(file), readFileSync(packagePath("pipelines/setup/requirements-example.txt")));
  const done = packagePath(folder, `${requirements}.installed`);
  if (readIfPresent(done)?.toString() !== wanted) {
    console.error(`setup: installing the Python packages of ${requirements}`);
    runOrFail([python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-r", file]);
    writeFileSync(done, wanted);
  }
  return bin;
}
