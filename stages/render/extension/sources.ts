// Prints the sources of a Python module, for any binding library.

import type { Ir } from "../../../ir-schema/ir.js";
import { isLocalType, needsSingleUnit } from "../../../ir-schema/queries/declaration-queries.js";
import { cxxSpelling } from "../../../ir-schema/syntax/type-spelling.js";
import { RUNTIME_IS_LINKED, wholeRuntimeFile } from "../../system/runtime-parts.js";
import { filesForC } from "../c/files.js";
import { portable, sourceNames, supportFile } from "../common/build-settings.js";
import { instantiationLines } from "../common/instantiation-order.js";
import { handWrittenEnding, handWrittenPreamble, moduleSettings, requireLibrary } from "../common/module-sources.js";
import { docLiteral } from "../cxx/code.js";
import { type Batch, batchesWith, contentsOf, planBatches } from "../python/batches.js";
import type { Plan } from "../python/model/plan-model.js";
import { scopesWithin } from "../python/model/scopes.js";
import { planFor } from "../python/plan.js";
import type { RenderContext, RenderedFile, Renderer } from "../renderer.js";
import { batchUnit, evaluatesDefaults, planBlocks, type SourceUnit, splitEvenly, usualUnitCount } from "./blocks.js";
import { casterLines, classLines, deleterLines, TypeAliases } from "./definitions.js";
import { exposingLinesOf, lambdaAliasesOf } from "./hidden-types.js";
import { featureIncludes, hasHandWrittenCode, hasOwnTemplates, needsLibrary } from "./includes.js";
import { type Library, ModuleNames } from "./library.js";
import { runtimeFiles } from "./runtime-files.js";

/** What the header says of the bound types. `deleters` are the lines for the global scope. */
function typeLines(plan: Plan, library: Library, isHandWritten: boolean, exposing: readonly string[]) {
  const aliases = new TypeAliases();
  const ofClasses = classLines(aliases, plan);
  return {
    preamble: [...ofClasses, ...casterLines(aliases, plan, library)],
    libraryTraits: isHandWritten ? library.handWritten.classTraits(ofClasses) : [],
    deleters: [...exposing, ...aliases.lines(), ...deleterLines(plan)],
  };
}

/** What the templates know as `library`. Sources that do not use the binding library do not include it. */
function forTemplates(library: Library, { definitions }: Plan, usesLibrary: boolean) {
  const hasSeveralBases = definitions.some((each) => each.kind === "class" && each.bases.length > 1);
  return {
    ...library,
    header: `${library.folder}/${usesLibrary ? `backends/${library.name}/library` : "support"}.hpp`,
    alias: usesLibrary ? library.alias : "",
    moduleType: usesLibrary ? library.moduleType : "bindline::Handle",
    moduleMacro: usesLibrary ? "BINDLINE_LIBRARY_MODULE" : "BINDLINE_MODULE",
    // It also has the backend linked, which starts the binding library.
    lastStep: usesLibrary || hasSeveralBases ? "bindline::finish_classes();" : undefined,
  };
}

/** It includes nothing, since it is compiled after the text of the module's header. */
function batchFile(context: RenderContext, unit: SourceUnit, number: number): RenderedFile {
  const name = `bindline_batch_${number}`;
  const content = context.template("extension/source.cpp.njk", {
    library: { moduleType: "bindline::Handle", moduleMacro: "BINDLINE_BATCH" },
    moduleName: name,
    namespace: `in_${name}`,
    unit,
    initializer: { calls: unit.blocks.map((each) => each.name) },
  });
  return { path: `${context.moduleName}_batch_${number}.cpp`, content: portable(content) };
}

/** Hand-written code may add to any function, and a batch can reach nothing that the module hides. */
function batchesFor(ir: Ir, context: RenderContext, hasForeignCode: boolean): Batch[] {
  const plan = planFor(context);
  if (context.batches) return batchesWith(plan, context.batches);
  const mustBeWhole =
    hasForeignCode ||
    context.index.all.some(isLocalType) ||
    ir.config.Sources?.length ||
    scopesWithin(plan.root).some(evaluatesDefaults) ||
    ir.provenance.utf16;
  return context.mostEager === undefined || mustBeWhole ? [] : planBatches(plan, context.mostEager);
}

export const extensionRenderer =
  (library: Library): Renderer =>
  (ir, context) => {
    const { moduleName, index } = context;
    requireLibrary(ir, library.name);
    const plan = planFor(context);
    const cxxNames = new ModuleNames(index, library);
    const isHandWritten = hasHandWrittenCode(plan, context);
    const usesLibrary = isHandWritten || needsLibrary(plan, ir);
    const isOneUnit = index.all.some(needsSingleUnit);
    const batches = batchesFor(ir, context, isHandWritten || (usesLibrary && !library.isHeaderOnly));
    const { blocks, calls } = planBlocks(plan, cxxNames, batches);
    const batchFiles = batches.map((batch, at) => batchFile(context, batchUnit(cxxNames, batch), at));
    const wanted = isOneUnit ? 1 : (ir.config.Split ?? usualUnitCount(blocks));
    const units = splitEvenly(blocks, wanted);
    const count = ir.config.Split ?? units.length;
    const { stem, names } = sourceNames(ir, moduleName, count);
    const isCuda = ir.provenance.language === "cuda";
    const boxes = plan.definitions.flatMap((each) =>
      each.kind === "box" ? [{ name: each.box.name, cxx: cxxSpelling(each.box.held) }] : [],
    );
    const common = {
      library: forTemplates(library, plan, usesLibrary),
      moduleName,
      namespace: `bindline_${moduleName}`,
      header: `${stem}_bindings.hpp`,
    };
    const glue =
      boxes.length > 0
        ? [{ path: `${stem}_glue.hpp`, content: context.template("extension/glue.hpp.njk", { library, boxes }) }]
        : [];
    const exposing = exposingLinesOf(index);
    const hidden =
      exposing.length > 0
        ? [
            supportFile(
              `${library.folder}/hidden-types.hpp`,
              `#pragma once\n${context.file("shared/hidden-types.hpp")}`,
            ),
          ]
        : [];
    const includes = [
      // A user's copy of the header's template may include only `support.hpp`.
      ...(hasOwnTemplates(context) ? [`"${common.library.header}"`] : []),
      ...[...glue, ...hidden].map(({ path }) => `"${path}"`),
      ...(isCuda ? [`"${library.folder}/cuda-on-host.hpp"`] : []),
      ...featureIncludes(library, plan.features, isHandWritten),
    ];
    const { headers, ...fromC } = filesForC(context, stem, library.folder);
    const initializer = {
      calls,
      doc: plan.root.doc && docLiteral(plan.root.doc),
      code: handWrittenEnding(ir),
    };

    const embedding = context.template("extension/runtime.cpp.njk", {
      macro: RUNTIME_IS_LINKED,
      file: wholeRuntimeFile(library.folder),
    });
    const source = (part: number) => {
      const data = { ...common, unit: units[part], initializer: part === 0 && initializer };
      const text = portable(context.template("extension/source.cpp.njk", data));
      // The runtime comes before any macro of the bound library.
      return part === 0 ? text.replace(/^(\/\/.*\n)*/, (comment) => comment + embedding) : text;
    };

    const files: RenderedFile[] = [
      ...names.map((path, part) => ({ path, content: source(part) })),
      {
        path: common.header,
        content: portable(
          context.template("extension/header.hpp.njk", {
            ...common,
            includes,
            headers: [...headers, ...Array.from(cxxNames.undefinedMacros, (name) => `#undef ${name}`)],
            instantiations: instantiationLines(index, plan.outcomes),
            ...typeLines(plan, library, isHandWritten, [...exposing, ...lambdaAliasesOf(index)]),
            handWritten: handWrittenPreamble(ir, library.moduleType.replace(/^\w+/, library.name)),
            calls,
          }),
        ),
      },
      ...batchFiles,
      ...glue,
      ...hidden,
      ...fromC.files,
      ...runtimeFiles(context.file, library.name),
      ...(isCuda ? [supportFile(`${library.folder}/cuda-on-host.hpp`, context.file("shared/cuda-on-host.hpp"))] : []),
    ];
    context.report(plan.outcomes);
    context.build({
      kind: library.name,
      sources: [...names, ...fromC.sources],
      joinable: true,
      ...(batches.length > 0 && {
        batches: {
          header: common.header,
          sources: batchFiles.map(({ path }) => path),
          contents: batches.map(contentsOf),
        },
      }),
      runtime: library.folder,
      ...moduleSettings(ir, context),
      // What a C source defines has no symbol under its own name.
      symbols: plan.symbols.filter(({ inline }) => !(inline && ir.provenance.cOnly)),
      includes: headers,
    });
    return files;
  };
