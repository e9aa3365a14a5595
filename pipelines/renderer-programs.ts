// Runs a renderer that is a program of its own.

import { BindlineError } from "../ir-schema/errors.js";
import { checkedFiles } from "../stages/render/custom-renderers.js";
import type { Renderer } from "../stages/render/renderer.js";
import { resolve } from "../stages/system/platform/paths.js";
import { run } from "../stages/system/process.js";
import type { RunOptions } from "../stages/system/run-options.js";
import { findPython } from "../stages/system/toolchain/python.js";

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** It is given the module's name as its argument and the IR on standard input, and prints its files as JSON. */
export function programRenderer(path: string, options: RunOptions): Renderer {
  return async (ir, { moduleName, warn }) => {
    const interpreter = path.endsWith(".py") ? [(await findPython(options)).executable] : [];
    const { ok, output, stderr } = await run([...interpreter, resolve(path), moduleName], options, {
      input: JSON.stringify(ir),
    });
    if (!ok) throw new BindlineError(`the renderer failed\n${stderr}`.trimEnd(), path);
    for (const message of stderr.split("\n").filter(Boolean)) warn({ severity: "warning", code: "renderer", message });
    return checkedFiles(parsed(output.toString()), path);
  };
}
