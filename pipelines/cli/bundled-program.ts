// Loads the command line from the one script that the package build makes of it.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { packagePath } from "../../ir-schema/package-root.js";

/** It lies as deep as `package-root.js`, which finds the package from its own place. */
export const BUNDLE = packagePath("dist/bundle/program.js");
/** Another version of Node passes over it, and compiles the script. */
export const BYTECODE = packagePath("dist/bundle/program.bytecode");

/** The optimizer would take a core from clang, for code that is soon done. Later engines have no such flag. */
function delayOptimizing(require: NodeRequire): void {
  if (!process.versions.node.startsWith("20.")) return;
  // Once a flag has changed, Node's own modules lose their bytecode.
  for (const name of ["child_process", "crypto", "os", "stream/promises"]) require(`node:${name}`);
  setFlagsFromString("--interrupt-budget=1000000");
}

export function loadProgram(): typeof import("./program.js") {
  const cachedData = existsSync(BYTECODE) ? readFileSync(BYTECODE) : undefined;
  const script = new Script(readFileSync(BUNDLE, "utf8"), { filename: BUNDLE, cachedData });
  const module = { exports: {} };
  const require = createRequire(BUNDLE);
  script.runInThisContext()(module, require, (url: string) => import(url), pathToFileURL(BUNDLE).href);
  delayOptimizing(require);
  return module.exports as typeof import("./program.js");
}
