import type { Declaration } from "../../../ir-schema/declarations.js";
import { isCallable } from "../../../ir-schema/queries/declaration-queries.js";
import { buildSettings, includeLines, supportFile } from "../common/build-settings.js";
import type { RenderedFile, Renderer } from "../renderer.js";
import { defaultUnitCount, planBlocks, splitBlocks } from "./blocks.js";
import { docLiteral } from "./cxx-code.js";
import { planFor } from "./plan.js";

const SUPPORT = [
  "lifetimes",
  "functions",
  "pointers",
  "arguments",
  "callbacks",
  "members",
  "protocols",
  "enums",
  "exceptions",
  "support",
];

/** Two sources that included such a header would define a symbol twice, or see two copies of one variable or type. */
function needsSingleUnit(declaration: Declaration): boolean {
  const isType = declaration.kind === "record" || declaration.kind === "enum";
  return (
    ((isCallable(declaration) || declaration.kind === "variable") && declaration.singleUnit === true) ||
    (isType && declaration.qualifiedName.includes("(anonymous namespace)"))
  );
}

/** The file names for `Split: count`, which a build system can know in advance. */
export function sourceNames(stem: string, count: number): string[] {
  return Array.from({ length: count }, (_, part) => (part === 0 ? `${stem}.cpp` : `${stem}_${part}.cpp`));
}

export const renderPybind11: Renderer = (ir, context) => {
  const { moduleName, index } = context;
  const plan = planFor(context);
  const { blocks, calls } = planBlocks(plan);
  const single = index.all.some(needsSingleUnit);
  const count = ir.config.Split ?? (single ? 1 : defaultUnitCount(blocks));
  const units = splitBlocks(blocks, single ? 1 : count);
  const outputName = ir.config["Output Name"];
  const stem = outputName?.replace(/\.[^.]*$/, "") ?? moduleName;
  const names = sourceNames(stem, count).map((name, part) =>
    part === 0 && outputName && /\.(cc|cxx|C)$/.test(outputName) ? outputName : name,
  );
  const isCuda = ir.provenance.language === "cuda";
  const own = [...plan.includes].flatMap((include) => include.match(/^"bindline\/(.*)\.hpp"$/)?.[1] ?? []);
  const common = { moduleName, namespace: `bindline_${moduleName}`, header: `${stem}_bindings.hpp` };
  const glue =
    plan.boxes.length > 0
      ? [{ path: `${stem}_glue.hpp`, content: context.template("pybind11/glue.hpp.njk", { boxes: plan.boxes }) }]
      : [];
  const includes = [
    ...glue.map(({ path }) => `"${path}"`),
    ...(isCuda ? ['"bindline/cuda-on-host.hpp"'] : []),
    ...[...plan.includes].sort(),
  ];
  const initializer = {
    calls,
    doc: plan.root.doc && docLiteral(plan.root.doc),
    code: ir.config["Module Code"]?.trimEnd(),
  };

  const files: RenderedFile[] = [
    ...names.map((path, part) => ({
      path,
      content: context.template("pybind11/source.cpp.njk", {
        ...common,
        unit: units[part],
        initializer: part === 0 && initializer,
      }),
    })),
    {
      path: common.header,
      content: context.template("pybind11/header.hpp.njk", {
        ...common,
        includes,
        headers: includeLines(ir),
        preamble: [...plan.preamble],
        handWritten: ir.config["Module Preamble"]?.trimEnd(),
        calls,
      }),
    },
    ...glue,
    ...[...SUPPORT, ...own].map((name) =>
      supportFile(`bindline/${name}.hpp`, context.file(`pybind11/bindline/${name}.hpp`)),
    ),
    ...(isCuda ? [supportFile("bindline/cuda-on-host.hpp", context.file("shared/cuda-on-host.hpp"))] : []),
  ];
  context.report(plan.outcomes);
  context.build({
    kind: "pybind11",
    module: moduleName,
    sources: names,
    ...buildSettings(ir, context.fromOutput),
    symbols: plan.symbols,
    includes: includeLines(ir),
  });
  return files;
};
