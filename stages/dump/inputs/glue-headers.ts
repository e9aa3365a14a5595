// The headers that include Python's, or a binding library's.

import { readFileSync } from "node:fs";
import type { Provenance } from "../../../ir-schema/ir.js";
import { BINDING_LIBRARIES } from "../../system/build-recipe.js";
import { includeFolders } from "../../system/flags/compiler-flags.js";
import type { RunOptions } from "../../system/run-options.js";
import { findBindingLibrary } from "../../system/toolchain/binding-libraries.js";
import { findPython } from "../../system/toolchain/python.js";
import type { Preprocessed } from "../text/preprocess.js";
import type { ParseSetup } from "./parse-setup.js";

const LIBRARY = `(${BINDING_LIBRARIES.join("|")})`;
const GLUE_NAME = String.raw`(?:Python\.h|${LIBRARY}/[\w/.]+)`;
const NOT_FOUND = new RegExp(`'${GLUE_NAME}' file not found`);
const INCLUDED = new RegExp(String.raw`^\s*#\s*include\s*["<]${GLUE_NAME}[">]`, "m");
const OF_LIBRARY = new RegExp(`(?:^|/)include/${LIBRARY}/`);

/** The binding library that a header belongs to. Its declarations are never bound. */
export function libraryOfHeader(file: string): string | undefined {
  return file.match(OF_LIBRARY)?.[1];
}

/** Whether clang's messages ask for such a header. Other headers can be read where there is no Python. */
export function lacksGlueFolders(messages: string): boolean {
  return NOT_FOUND.test(messages);
}

/** The setup with the folders that the module will be compiled with. */
export async function withGlueFolders(setup: ParseSetup, options: RunOptions): Promise<ParseSetup> {
  const python = await findPython(options);
  const libraries = BINDING_LIBRARIES.flatMap(
    (name) => findBindingLibrary(name, python, includeFolders(setup.flags))?.include ?? [],
  );
  const flags = [...libraries, python.include].flatMap((folder) => ["-isystem", folder]);
  return { ...setup, preprocessFlags: [...setup.preprocessFlags, ...flags] };
}

function glueFiles({ files, segments }: Preprocessed, kept: ReadonlySet<string>): string[] {
  if (!files.some((file) => file.endsWith("/Python.h"))) return [];
  // An include guard leaves no trace of a second include, so the text is searched.
  const found = new Set([...kept].filter((file) => INCLUDED.test(readFileSync(file, "latin1"))));
  for (const { file } of segments) if (file.endsWith("/Python.h")) found.add(file);
  for (const each of found)
    for (const { file, includer } of segments) if (file === each && includer) found.add(includer);
  return [...found].filter((file) => kept.has(file));
}

/** Undefined if no kept header includes Python's. */
export function describeGlue(
  units: readonly { source: Preprocessed; kept: ReadonlySet<string> }[],
): Provenance["glue"] {
  const files = [...new Set(units.flatMap(({ source, kept }) => glueFiles(source, kept)))].sort();
  if (files.length === 0) return undefined;
  const library = units.flatMap(({ source }) => source.files.map(libraryOfHeader)).find(Boolean);
  return { files, ...(library && { library }) };
}
