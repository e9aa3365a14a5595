// The target `numba`.

import { numbaFileNames } from "../../system/build-recipe.js";
import { filesForC } from "../c/files.js";
import { buildSettings, portabilityFile, portable, supportFile } from "../common/build-settings.js";
import { instantiationLines } from "../common/instantiation-order.js";
import { moduleNameOf } from "../common/python-names.js";
import type { Renderer } from "../renderer.js";
import { CPU } from "./model/statements.js";
import { planNumba } from "./plan/plan.js";
import { moduleFile } from "./print/module-file.js";
import { ShimPrinter } from "./print/shims.js";

export const renderNumba: Renderer = (ir, context) => {
  const { moduleName } = context;
  const plan = planNumba(context.index, moduleName, CPU);
  const shims = new ShimPrinter(context.index, moduleName, CPU);
  const { source, library, inline } = numbaFileNames(moduleName);
  const message = shims.symbol("message");
  const isCuda = ir.provenance.language === "cuda";
  const fromC = filesForC(context, `${moduleName}_shims`, "bindline");
  context.build({
    kind: "numba",
    module: moduleName,
    sources: [source, ...fromC.sources],
    ...buildSettings(ir, context.fromOutput),
    symbols: plan.symbols,
  });
  return [
    moduleFile(context, "cpu", plan, shims, {
      library,
      inline,
      message,
      twin: moduleName === `${moduleNameOf(ir)}_numba` ? moduleNameOf(ir) : undefined,
    }),
    {
      path: source,
      content: portable(
        context.template("numba/shims.cpp.njk", {
          isCuda,
          headers: [...fromC.headers, ...instantiationLines(context.index, plan.outcomes)],
          message,
          shims: [...shims.shims.values()],
        }),
      ),
    },
    ...fromC.files,
    portabilityFile(context, "bindline"),
    supportFile("bindline/shim-support.hpp", context.file("numba/shim-support.hpp")),
    ...(isCuda ? [supportFile("bindline/cuda-on-host.hpp", context.file("shared/cuda-on-host.hpp"))] : []),
  ];
};
