// Loads a user's renderer: a module, or a folder of templates.
import { statSync } from "node:fs";
import { register } from "node:module";
import { pathToFileURL } from "node:url";
import { BindlineError } from "../../ir-schema/errors.js";
import { packagePath } from "../../ir-schema/package-root.js";
import { isObject } from "../../ir-schema/validate.js";
import { basename, join, pathsBelow, resolve } from "../system/platform/paths.js";
import type { RenderedFile, Renderer } from "./renderer.js";

/** Each `x.njk` in the folder gives the file `x`. One that starts with `_` is only for the others to include. */
export function folderRenderer(folder: string): Renderer {
  return (ir, context) => {
    const names = pathsBelow(folder).filter(
      (name) => name.endsWith(".njk") && !basename(name).startsWith("_") && statSync(join(folder, name)).isFile(),
    );
    if (names.length === 0) throw new BindlineError(`${folder} holds no .njk template`);
    const { moduleName, index, helpers, bound, skip } = context;
    const data = { ir, moduleName, declarations: index.all, index, helpers, bound, skip };
    return names.sort().map((name) => ({
      path: name.slice(0, -".njk".length).replaceAll("[module]", context.moduleName),
      content: context.template(name, data),
    }));
  };
}

/** Where no bindline is installed beside the module, its imports of `bindline` lead to this one. */
async function load(url: string): Promise<{ default?: unknown }> {
  try {
    return await import(url);
  } catch (error) {
    if (!/Cannot find package 'bindline'/.test((error as Error)?.message)) throw error;
    const own = JSON.stringify(pathToFileURL(packagePath("dist/pipelines/index.js")).href);
    const hook = `export const resolve = (name, context, next) => next(name === "bindline" ? ${own} : name, context);`;
    register(`data:text/javascript,${encodeURIComponent(hook)}`);
    // Node remembers that the first import failed.
    return import(`${url}?again`);
  }
}

export function checkedFiles(files: unknown, path: string): RenderedFile[] {
  const isFile = (file: unknown) => isObject(file) && typeof file.path === "string" && typeof file.content === "string";
  if (Array.isArray(files) && files.every(isFile)) return files;
  throw new BindlineError("a renderer must return a list of { path, content }, both strings", path);
}

/** A JavaScript module whose default export is a renderer. */
export function moduleRenderer(path: string): Renderer {
  return async (ir, context) => {
    let files: unknown;
    try {
      const { default: renderer } = await load(pathToFileURL(resolve(path)).href);
      if (typeof renderer !== "function")
        throw new BindlineError("its default export must be a function (ir, context)", path);
      // A copy, so that one renderer cannot change what the next one sees.
      files = await renderer(structuredClone(ir), context);
    } catch (error) {
      // The class that a renderer imports is not that of the bundled command line.
      const { name, message, where } = Object(error) as BindlineError;
      if (name === "BindlineError") throw error instanceof BindlineError ? error : new BindlineError(message, where);
      const place = (error as Error)?.stack
        ?.split("\n")
        .find((line) => line.includes(basename(path)))
        ?.match(/:(\d+:\d+)\)?$/)?.[1];
      throw new BindlineError(
        `the renderer failed: ${(error as Error)?.message ?? error}`,
        place ? `${path}:${place}` : path,
      );
    }
    return checkedFiles(files, path);
  };
}
