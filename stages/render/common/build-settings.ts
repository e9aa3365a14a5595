// What the targets that compile C++ share.

import type { Config } from "../../../ir-schema/config.js";
import type { Ir } from "../../../ir-schema/ir.js";
import { includeLine } from "../../../ir-schema/syntax/cxx-tokens.js";
import type { BuildRecipe } from "../../system/build-recipe.js";
import { includeFolders, mapFlagPaths } from "../../system/flags/compiler-flags.js";
import { GENERATED_MARK } from "../../system/output-folder.js";
import { LINKED_FILE, objectFormatOf, USUAL_FORMAT } from "../../system/platform/object-formats.js";
import { hasFolder } from "../../system/platform/paths.js";
import type { RenderContext, RenderedFile } from "../renderer.js";
import { withStandardIterators } from "./standard-iterators.js";

/** The lines that include the entry headers in their own language. */
export function entryIncludes({ provenance }: Ir): string[] {
  return provenance.headers.map(({ include, folder }) => includeLine(include, folder === undefined));
}

/** The same for C++. */
export function includeLines(ir: Ir): string[] {
  return ir.provenance.language === "c" || ir.provenance.linksAsC
    ? ['extern "C" {', ...entryIncludes(ir), "}"]
    : entryIncludes(ir);
}

/** The part of a recipe that comes from the IR's flags and config. `fromOutput` rebases a path. */
export function buildSettings(
  ir: Ir,
  fromOutput: (path: string) => string,
): Omit<BuildRecipe, "kind" | "module" | "sources" | "symbols"> {
  const { provenance, config } = ir;
  const listed = includeFolders(provenance.flags);
  const folders = provenance.headers.flatMap(({ include, folder }) =>
    folder === undefined || listed.includes(folder) ? [] : [include.includes('"') ? "-idirafter" : "-iquote", folder],
  );
  // The runtime needs C++17, whatever the headers were read as.
  const modern = provenance.flags.map((flag) =>
    flag.replace(/^-std=(c|gnu)(\+\+(98|03|11|14)|\d+\w?)$/, "-std=$1++17"),
  );
  const dialect = provenance.language === "c" ? ["-Drestrict=__restrict"] : [];
  const format = objectFormatOf(provenance.triple).name;
  return {
    language: provenance.language,
    ...(format !== USUAL_FORMAT && { objectFormat: format }),
    flags: mapFlagPaths([...modern, ...dialect, ...folders], fromOutput),
    lateTemplates: provenance.lateTemplates,
    utf16: provenance.utf16?.map(fromOutput),
    ...linkSettings(config, fromOutput),
  };
}

/** The part of a recipe that says what to link. `fromOutput` rebases a path. */
export function linkSettings(
  config: Config,
  fromOutput: (path: string) => string,
): Pick<BuildRecipe, "libraries" | "libraryPaths" | "packages" | "launcher"> {
  const isPath = (library: string) => (hasFolder(library) || LINKED_FILE.test(library)) && !library.startsWith(":");
  return {
    libraries: (config.Libraries ?? []).map((library) =>
      isPath(library) ? fromOutput(library).replace(/^(?![/.]|\w:\/)/, "./") : library,
    ),
    libraryPaths: (config["Library Paths"] ?? []).map(fromOutput),
    packages: config["Pkg Config"] ?? [],
    launcher: config["Compiler Launcher"],
  };
}

/** A copy of one of bindline's C++ support files, marked as generated. */
export function supportFile(path: string, content: string): RenderedFile {
  return { path, content: `// ${GENERATED_MARK}. Do not edit.\n${content}` };
}

/** The one header that holds compiler extensions. */
export function portabilityFile(context: RenderContext, folder: string): RenderedFile {
  return supportFile(`${folder}/portability.hpp`, context.file("shared/portability.hpp"));
}

const PORTABLE_NAMES: Readonly<Record<string, string>> = {
  __typeof__: "BINDLINE_TYPEOF",
  __builtin_addressof: "std::addressof",
};

/** The IR spells types as clang and one C library do. Code for any system has other names for theirs, outside its strings. */
export function portable(code: string): string {
  return withStandardIterators(code).replace(
    /"(?:\\.|[^"\\\n])*"|\b__(?:typeof__|builtin_addressof)\b|(?:struct )?::(_IO_FILE|__sFILE|_iobuf)\b/g,
    (word, file) => (file ? "::FILE" : (PORTABLE_NAMES[word] ?? word)),
  );
}

/** The files for `Split: count`, which a build system can know in advance, and what their names start with. */
export function sourceNames({ config }: Ir, module: string, count: number): { stem: string; names: string[] } {
  const given = config["Output Name"];
  const stem = given?.replace(/\.[^.]*$/, "") ?? module;
  const first = given && /\.(cc|cxx|C)$/.test(given) ? given : `${stem}.cpp`;
  return { stem, names: Array.from({ length: count }, (_, part) => (part === 0 ? first : `${stem}_${part}.cpp`)) };
}
