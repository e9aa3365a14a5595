// Prints the sources of a Python module, for any binding library.

import type { Declaration } from "../../../ir-schema/declarations.js";
import { BindlineError } from "../../../ir-schema/errors.js";
import { isCallable } from "../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import { cxxSpelling } from "../../../ir-schema/syntax/type-spelling.js";
import { declarationsForCxx } from "../c/declarations.js";
import { buildSettings, entryIncludes, includeLines, portable, supportFile } from "../common/build-settings.js";
import { instantiationLines } from "../common/instantiation-order.js";
import { docLiteral } from "../cxx/code.js";
import { planFor } from "../python/plan.js";
import type { RenderedFile, Renderer } from "../renderer.js";
import { planBlocks, splitEvenly, splitStably } from "./blocks.js";
import { casterLines, deleterLines } from "./definitions.js";
import { type Library, ModuleNames } from "./library.js";
import { featureIncludes, supportFiles } from "./support-files.js";

/** Two sources that included such a header would define a symbol twice, or see two copies of one variable or type. */
function needsSingleUnit(declaration: Declaration): boolean {
  const isType = declaration.kind === "record" || declaration.kind === "enum";
  return (
    ((isCallable(declaration) || declaration.kind === "variable") && declaration.singleUnit === true) ||
    (isType && declaration.qualifiedName.includes("(anonymous namespace)"))
  );
}

/** `compile` can give all sources one copy of such a variable. */
function isShareable(index: IrIndex, declaration: Declaration): boolean {
  return (
    declaration.kind === "variable" &&
    !index.ownerOf(declaration) &&
    !declaration.qualifiedName.includes("(anonymous namespace)")
  );
}

/** The file names for `Split: count`, which a build system can know in advance. */
function sourceNames(stem: string, count: number): string[] {
  return Array.from({ length: count }, (_, part) => (part === 0 ? `${stem}.cpp` : `${stem}_${part}.cpp`));
}

export const extensionRenderer =
  (library: Library): Renderer =>
  (ir, context) => {
    const { moduleName, index } = context;
    if (ir.config["Stable ABI"] && !library.hasStableAbi)
      throw new BindlineError(`${library.name} cannot be built for the stable ABI; use --target nanobind`);
    const plan = planFor(context);
    const cxxNames = new ModuleNames(index, library);
    const { blocks, calls } = planBlocks(plan, cxxNames);
    const stateful = index.all.filter(needsSingleUnit);
    const wanted = stateful.every((each) => isShareable(index, each)) ? ir.config.Split : 1;
    const units = wanted === undefined ? splitStably(blocks, library.leastWeight) : splitEvenly(blocks, wanted);
    const count = ir.config.Split ?? units.length;
    const outputName = ir.config["Output Name"];
    const stem = outputName?.replace(/\.[^.]*$/, "") ?? moduleName;
    const names = sourceNames(stem, count).map((name, part) =>
      part === 0 && outputName && /\.(cc|cxx|C)$/.test(outputName) ? outputName : name,
    );
    const joined = stateful.length > 0 ? names.slice(1, units.length) : [];
    const isCuda = ir.provenance.language === "cuda";
    const boxes = plan.definitions.flatMap((each) =>
      each.kind === "box" ? [{ name: each.box.name, cxx: cxxSpelling(each.box.held) }] : [],
    );
    const common = { library, moduleName, namespace: `bindline_${moduleName}`, header: `${stem}_bindings.hpp` };
    const glue =
      boxes.length > 0
        ? [{ path: `${stem}_glue.hpp`, content: context.template("extension/glue.hpp.njk", { library, boxes }) }]
        : [];
    const includes = [
      ...glue.map(({ path }) => `"${path}"`),
      ...(isCuda ? [`"${library.folder}/cuda-on-host.hpp"`] : []),
      ...featureIncludes(library, plan.features),
    ];
    const fromC = ir.provenance.cOnly && declarationsForCxx(index, entryIncludes(ir), library.folder);
    const cFiles = [
      ...(fromC ? [supportFile(`${stem}_declarations.hpp`, fromC.header)] : []),
      ...(fromC?.source ? [supportFile(`${stem}_definitions.c`, fromC.source)] : []),
    ];
    const headers = fromC ? [`#include "${stem}_declarations.hpp"`] : includeLines(ir);
    const initializer = {
      calls,
      doc: plan.root.doc && docLiteral(plan.root.doc),
      code: ir.config["Module Code"]?.trimEnd(),
    };

    const files: RenderedFile[] = [
      ...names.map((path, part) => ({
        path,
        content: portable(
          context.template("extension/source.cpp.njk", {
            ...common,
            unit: units[part],
            joined,
            initializer: part === 0 && initializer,
          }),
        ),
      })),
      {
        path: common.header,
        content: portable(
          context.template("extension/header.hpp.njk", {
            ...common,
            includes,
            headers: [...headers, ...Array.from(cxxNames.undefinedMacros, (name) => `#undef ${name}`)],
            instantiations: instantiationLines(index, plan.outcomes),
            preamble: casterLines(plan),
            deleters: deleterLines(plan),
            handWritten: ir.config["Module Preamble"]?.trimEnd(),
            calls,
          }),
        ),
      },
      ...glue,
      ...cFiles,
      ...supportFiles(context, library, plan.features),
      ...(isCuda ? [supportFile(`${library.folder}/cuda-on-host.hpp`, context.file("shared/cuda-on-host.hpp"))] : []),
    ];
    context.report(plan.outcomes);
    context.build({
      kind: library.name,
      module: moduleName,
      sources: [...names, ...cFiles.slice(1).map(({ path }) => path)],
      joinable: true,
      ...(joined.length > 0 && { statics: stateful.map(({ name, location: { line } }) => ({ name, line })) }),
      ...(ir.config["Stable ABI"] ? { stableAbi: true } : {}),
      ...buildSettings(ir, context.fromOutput),
      // What a C source defines has no symbol under its own name.
      symbols: plan.symbols.filter(({ inline }) => !(inline && fromC)),
      includes: headers,
    });
    return files;
  };
