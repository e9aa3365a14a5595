// The library's functions that take source as a string.

import type { Value } from "../ir-schema/declarations.js";
import { BindlineError } from "../ir-schema/errors.js";
import type { Ir } from "../ir-schema/ir.js";
import { IrIndex } from "../ir-schema/queries/ir-index.js";
import { didYouMean } from "../ir-schema/suggestions.js";
import type { Type } from "../ir-schema/types.js";
import type { DumpOptions } from "../stages/dump/dump.js";
import type { Report } from "../stages/render/common/report.js";
import type { RenderedFile } from "../stages/render/renderer.js";
import { withTemporaryFolder, writeFiles } from "../stages/system/files.js";
import { join } from "../stages/system/platform/paths.js";
import { checkConfig } from "./config/load-config.js";
import { parseHeaders } from "./generate.js";
import { render } from "./render-ir.js";

export interface SourceOptions extends DumpOptions {
  /** The name that the source has in locations and in `#include` lines. Its ending picks the language. */
  fileName?: string;
}

export interface GeneratedCode {
  /** The pybind11 source. */
  readonly binding: string;
  /** The stub. That of a submodule follows its module's, under a comment with its path. */
  readonly stub: string;
  /** The classes that the bindings add to the library's own, such as `BoxedBool`. Empty if they need none. */
  readonly glue: string;
  /** Everything that a build needs: the source string as a header, the bindings, the runtime and the stubs. */
  readonly files: RenderedFile[];
  readonly report: Report;
}

const DEFAULT_NAME = "source.hpp";

/** The filtered IR of a string of C, C++ or CUDA. */
export function parseDeclarations(source: string, options: SourceOptions = {}): Promise<Ir> {
  const name = options.fileName ?? DEFAULT_NAME;
  return withTemporaryFolder(async (folder) => {
    writeFiles([{ path: join(folder, name), content: source }]);
    // The temporary folder is no part of the result.
    const anonymous = (text: string) => text.replaceAll(`${folder}/`, "").replaceAll(folder, ".");
    try {
      return JSON.parse(
        anonymous(
          JSON.stringify(
            await parseHeaders([join(folder, name)], { ...options, ...checkConfig(options.config, options) }),
          ),
        ),
      );
    } catch (error) {
      throw error instanceof BindlineError ? new BindlineError(anonymous(error.message), error.where) : error;
    }
  });
}

/** The value of a `constexpr` or `const` variable, or of a macro, in a string of source. */
export async function evaluateConstant(
  source: string,
  qualifiedName: string,
  options: SourceOptions = {},
): Promise<Value> {
  return (await findConstant(source, qualifiedName, options)).value;
}

/** The same, with its type. */
export async function findConstant(
  source: string,
  qualifiedName: string,
  options: SourceOptions,
): Promise<{ value: Value; type?: Type }> {
  const candidates = new IrIndex(await parseDeclarations(source, options)).all.filter(
    (each) => each.kind === "variable" || each.kind === "macro",
  );
  const found = candidates.find((each) => each.qualifiedName === qualifiedName);
  if (found?.value !== undefined) return { value: found.value, type: found.type };
  throw new BindlineError(
    found
      ? `${qualifiedName} has no constant value`
      : `there is no variable "${qualifiedName}"${didYouMean(
          qualifiedName,
          candidates.map((each) => each.qualifiedName),
        )}`,
  );
}

/** pybind11 bindings and their stub for a string of C++. */
export async function generateCode(source: string, options: SourceOptions = {}): Promise<GeneratedCode> {
  const ir = await parseDeclarations(source, { ...options, config: { ...options.config, Split: 1 } });
  const memo = new Map<string, unknown>();
  const sources = await render("pybind11", ir, options, memo);
  const stubs = (await render("pyi", ir, options, memo)).files.filter(({ path }) => path.endsWith(".pyi"));
  const binding = sources.files[0]?.content ?? "";
  return {
    binding,
    stub: stubs.map(({ path, content }, position) => (position === 0 ? content : `# ${path}\n${content}`)).join("\n"),
    glue: sources.files
      .filter(({ path }) => path.endsWith("_glue.hpp"))
      .map(({ content }) => content)
      .join("\n"),
    files: [{ path: options.fileName ?? DEFAULT_NAME, content: source }, ...sources.files, ...stubs],
    report: sources.report as Report,
  };
}
