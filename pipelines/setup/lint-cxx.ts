// Runs clang-format on the C++ that bindline ships, and clang-tidy on the runtime.

import { packagePath } from "../../ir-schema/package-root.js";
import { RUNTIME_FOLDERS } from "../../stages/render/extension/runtime-files.js";
import { BINDING_LIBRARIES, type BindingLibrary } from "../../stages/system/build-recipe.js";
import { withTemporaryFolder, writeFiles } from "../../stages/system/files.js";
import { join, pathsBelow } from "../../stages/system/platform/paths.js";
import { run } from "../../stages/system/process.js";
import { findBindingLibrary } from "../../stages/system/toolchain/binding-libraries.js";
import { findPython } from "../../stages/system/toolchain/python.js";
import { writeRuntime } from "../cmake-driver/shared-runtime.js";

const FORMATTED = ["templates/runtime", "templates/shared", "templates/numba"];

/** False, after printing what the tool has said, if it has found anything. */
async function passes(command: readonly string[], cwd: string): Promise<boolean> {
  const { ok, output, stderr } = await run(command, {}, { cwd });
  if (!ok) process.stderr.write(output + stderr);
  return ok;
}

function isFormatted(): Promise<boolean> {
  const files = FORMATTED.flatMap((folder) =>
    pathsBelow(packagePath(folder))
      .filter((name) => /\.[ch]pp$/.test(name))
      .map((name) => join(folder, name)),
  );
  return passes(["clang-format", "--dry-run", "--Werror", ...files], packagePath());
}

/** The runtime is read as it is rendered, in one piece. So a message's line is one more than that in `templates`. */
async function isTidy(library: BindingLibrary, scratch: string): Promise<boolean> {
  const python = await findPython({});
  const folder = RUNTIME_FOLDERS[library];
  writeRuntime(scratch, library);
  // Both libraries have the same files outside `backends`.
  const isFirst = library === BINDING_LIBRARIES[0];
  const headers = [`backends/${library}/library`, "values/standard", "values/times", "classes/opaque-containers"];
  const all = [isFirst ? "runtime.ipp" : "parts/backend.ipp", ...headers.map((name) => `${name}.hpp`)];
  const source = { path: `${library}.cpp`, content: all.map((name) => `#include "${folder}/${name}"\n`).join("") };
  writeFiles([{ ...source, path: join(scratch, source.path) }]);
  const system = [python.include, findBindingLibrary(library, python)?.include ?? ""];
  const flags = ["-std=c++17", ...system.flatMap((each) => ["-isystem", each])];
  const settings = [`--config-file=${packagePath(".clang-tidy")}`, "--header-filter=.*", "--quiet"];
  return passes(["clang-tidy", ...settings, source.path, "--", ...flags], scratch);
}

const results = await withTemporaryFolder((scratch) =>
  Promise.all([isFormatted(), ...BINDING_LIBRARIES.map((library) => isTidy(library, scratch))]),
);
process.exitCode = results.every(Boolean) ? 0 : 1;
