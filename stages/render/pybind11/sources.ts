// The target `pybind11`.

import type { Declaration } from "../../../ir-schema/declarations.js";
import { isCallable } from "../../../ir-schema/queries/declaration-queries.js";
import { cxxSpelling } from "../../../ir-schema/syntax/type-spelling.js";
import { digest } from "../../system/files.js";
import { declarationsForCxx } from "../c/declarations.js";
import {
  buildSettings,
  entryIncludes,
  includeLines,
  portabilityFile,
  portable,
  supportFile,
} from "../common/build-settings.js";
import { docLiteral } from "../cxx/code.js";
import { CxxNames } from "../cxx/cxx-names.js";
import type { Feature } from "../python/model/plan-model.js";
import { planFor } from "../python/plan.js";
import type { RenderContext, RenderedFile, Renderer } from "../renderer.js";
import { planBlocks, splitEvenly, splitStably } from "./blocks.js";
import { casterLines, deleterLines } from "./definitions.js";

const SUPPORT = [
  ...[
    "versions",
    "scalars",
    "threads",
    "wrappers",
    "ties",
    "lifetimes",
    "resources",
    "destruction",
    "loans",
    "effects",
  ],
  ...[
    "template-hints",
    "mismatches",
    "signatures",
    "functions",
    "unwinding",
    "streams",
    "characters",
    "pointers",
    "buffers",
    "variants",
    "arguments",
  ],
  ...["callbacks", "function-pointers", "arrays", "indexing", "files", "variadics", "overrides", "containers"],
  ...[
    "members",
    "iteration",
    "protocols",
    "conversions",
    "classes",
    "enums",
    "exceptions",
    "modules",
    "scopes",
    "support",
  ],
];
/** The support code that is written in Python, and compiled in as text. */
const PYTHON_SUPPORT = ["fields", "streams", "values", "callables"];

const FEATURE_HEADERS: Readonly<Record<Feature, string>> = {
  eigen: "<pybind11/eigen.h>",
  path: "<pybind11/stl/filesystem.h>",
  complex: "<pybind11/complex.h>",
  chrono: "<pybind11/chrono.h>",
  containers: "<pybind11/stl_bind.h>",
  opencv: '"bindline/opencv.hpp"',
  standard: '"bindline/standard.hpp"',
  span: '"bindline/span.hpp"',
};
/** The features whose header is one of the support code's. */
const OWN_FEATURES = ["opencv", "span", "standard"] as const;

function supportFiles(context: RenderContext, features: readonly string[]): RenderedFile[] {
  const header = (name: string) => supportFile(`bindline/${name}.hpp`, context.file(`pybind11/bindline/${name}.hpp`));
  const python = (name: string) =>
    supportFile(`bindline/${name}.inc`, `R"python(${context.file(`pybind11/bindline/${name}.py`)})python"\n`);
  const common = [portabilityFile(context), ...SUPPORT.map(header), ...PYTHON_SUPPORT.map(python)];
  const version = supportFile("bindline/digest.inc", `"${digest(...common.map(({ content }) => content))}"\n`);
  return [...common, version, ...features.map(header)];
}

/** Two sources that included such a header would define a symbol twice, or see two copies of one variable or type. */
function needsSingleUnit(declaration: Declaration): boolean {
  const isType = declaration.kind === "record" || declaration.kind === "enum";
  return (
    ((isCallable(declaration) || declaration.kind === "variable") && declaration.singleUnit === true) ||
    (isType && declaration.qualifiedName.includes("(anonymous namespace)"))
  );
}

/** The file names for `Split: count`, which a build system can know in advance. */
function sourceNames(stem: string, count: number): string[] {
  return Array.from({ length: count }, (_, part) => (part === 0 ? `${stem}.cpp` : `${stem}_${part}.cpp`));
}

export const renderPybind11: Renderer = (ir, context) => {
  const { moduleName, index } = context;
  const plan = planFor(context);
  const cxxNames = new CxxNames(index);
  const { blocks, calls } = planBlocks(plan, cxxNames);
  const single = index.all.some(needsSingleUnit);
  const wanted = single ? 1 : ir.config.Split;
  const units = wanted === undefined ? splitStably(blocks) : splitEvenly(blocks, wanted);
  const count = ir.config.Split ?? units.length;
  const outputName = ir.config["Output Name"];
  const stem = outputName?.replace(/\.[^.]*$/, "") ?? moduleName;
  const names = sourceNames(stem, count).map((name, part) =>
    part === 0 && outputName && /\.(cc|cxx|C)$/.test(outputName) ? outputName : name,
  );
  const isCuda = ir.provenance.language === "cuda";
  const own = OWN_FEATURES.filter((feature) => plan.features.has(feature));
  const boxes = plan.definitions.flatMap((each) =>
    each.kind === "box" ? [{ name: each.box.name, cxx: cxxSpelling(each.box.held) }] : [],
  );
  const common = { moduleName, namespace: `bindline_${moduleName}`, header: `${stem}_bindings.hpp` };
  const glue =
    boxes.length > 0
      ? [{ path: `${stem}_glue.hpp`, content: context.template("pybind11/glue.hpp.njk", { boxes }) }]
      : [];
  const includes = [
    ...glue.map(({ path }) => `"${path}"`),
    ...(isCuda ? ['"bindline/cuda-on-host.hpp"'] : []),
    ...Array.from(plan.features, (feature) => FEATURE_HEADERS[feature]).sort(),
  ];
  const fromC = ir.provenance.cOnly && declarationsForCxx(index, entryIncludes(ir));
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
        context.template("pybind11/source.cpp.njk", {
          ...common,
          unit: units[part],
          initializer: part === 0 && initializer,
        }),
      ),
    })),
    {
      path: common.header,
      content: portable(
        context.template("pybind11/header.hpp.njk", {
          ...common,
          includes,
          headers: [...headers, ...Array.from(cxxNames.undefinedMacros, (name) => `#undef ${name}`)],
          preamble: casterLines(plan),
          deleters: deleterLines(plan),
          handWritten: ir.config["Module Preamble"]?.trimEnd(),
          calls,
        }),
      ),
    },
    ...glue,
    ...cFiles,
    ...supportFiles(context, own),
    ...(isCuda ? [supportFile("bindline/cuda-on-host.hpp", context.file("shared/cuda-on-host.hpp"))] : []),
  ];
  context.report(plan.outcomes);
  context.build({
    kind: "pybind11",
    module: moduleName,
    sources: [...names, ...cFiles.slice(1).map(({ path }) => path)],
    joinable: true,
    ...buildSettings(ir, context.fromOutput),
    // What a C source defines has no symbol under its own name.
    symbols: plan.symbols.filter(({ inline }) => !(inline && fromC)),
    includes: headers,
  });
  return files;
};
