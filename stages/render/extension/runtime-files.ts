// The copy of the runtime that goes out with a module's sources.

import { packagePath } from "../../../ir-schema/package-root.js";
import type { BindingLibrary } from "../../system/build-recipe.js";
import { digest } from "../../system/files.js";
import { pathsBelow, posix } from "../../system/platform/paths.js";
import { partFile, RUNTIME_PARTS, wholeRuntimeFile } from "../../system/runtime-parts.js";
import { supportFile } from "../common/build-settings.js";
import type { RenderedFile } from "../renderer.js";

/** Where each library's copy goes. Two libraries' modules may share an output folder. */
export const RUNTIME_FOLDERS: Readonly<Record<BindingLibrary, string>> = {
  pybind11: "bindline",
  nanobind: "bindline-nanobind",
};

/** Gives the text of a file under `templates`. */
type Read = (name: string) => string;

/** One file of the runtime, under the name that follows `bindline/` in an `#include`. */
function copyOf(name: string, text: string): RenderedFile {
  if (name.endsWith(".py")) return { path: name.replace(/py$/, "inc"), content: `R"python(${text})python"\n` };
  return { path: name.replace(/^include\/bindline\//, "").replace(/\.cpp$/, ".ipp"), content: text };
}

/** The files of all binding libraries, with paths that start inside the runtime's folder. */
export function runtimeSources(read: Read): RenderedFile[] {
  const names = pathsBelow(packagePath("templates/runtime"));
  const files = [
    { path: "portability.hpp", content: read("shared/portability.hpp") },
    ...names
      .filter((name) => /\.(hpp|cpp|py)$/.test(name))
      .sort()
      .map((name) => copyOf(name, read(`runtime/${name}`))),
  ];
  return [...files, { path: "digest.inc", content: `"${digest(...files.map(({ content }) => content))}"\n` }];
}

/** So that the copy needs no include path. */
function withRelativeIncludes({ path, content }: RenderedFile): string {
  const relative = (name: string) => posix.relative(posix.dirname(`/${path}`), `/${name}`);
  return content.replace(/^#include "bindline\/(.*)"/gm, (_, name) => `#include "${relative(name)}"`);
}

const includingAll = (paths: readonly string[]) => paths.map((path) => `#include "bindline/${path}"\n`).join("");

export function runtimeFiles(read: Read, library: BindingLibrary): RenderedFile[] {
  const backend = `backends/${library}/`;
  const own = runtimeSources(read).filter(({ path }) => !path.startsWith("backends/") || path.startsWith(backend));
  const sourcesIn = (folder: string) =>
    own
      .map(({ path }) => path)
      .filter((path) => path.endsWith(".ipp") && path.startsWith(folder === "backend" ? backend : `src/${folder}/`));
  const parts = RUNTIME_PARTS.map((part) => ({
    path: posix.normalize(partFile(".", part)),
    content: includingAll(part.folders.flatMap(sourcesIn)),
  }));
  const whole = { path: posix.normalize(wholeRuntimeFile(".")), content: includingAll(parts.map(({ path }) => path)) };
  return [...own, ...parts, whole].map((file) =>
    supportFile(`${RUNTIME_FOLDERS[library]}/${file.path}`, withRelativeIncludes(file)),
  );
}
