// How a module's C++ reaches the headers, which it cannot include if they are only C.

import { entryIncludes, includeLines, supportFile } from "../common/build-settings.js";
import type { RenderContext, RenderedFile } from "../renderer.js";
import { declarationsForCxx } from "./declarations.js";

interface FilesForC {
  /** The lines that C++ includes the declarations with. */
  readonly headers: readonly string[];
  readonly files: readonly RenderedFile[];
  /** Those of the files that are compiled as C. */
  readonly sources: readonly string[];
}

/** Headers that are valid C++ need no files. */
export function filesForC({ index }: RenderContext, stem: string, supportFolder: string): FilesForC {
  const { ir } = index;
  if (!ir.provenance.cOnly) return { headers: includeLines(ir), files: [], sources: [] };
  const { header, source } = declarationsForCxx(index, entryIncludes(ir), supportFolder);
  const definitions = source ? [supportFile(`${stem}_definitions.c`, source)] : [];
  return {
    headers: [`#include "${stem}_declarations.hpp"`],
    files: [supportFile(`${stem}_declarations.hpp`, header), ...definitions],
    sources: definitions.map(({ path }) => path),
  };
}
