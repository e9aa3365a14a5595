// The target `numba`.

import { numbaFileNames } from "../../system/build-recipe.js";
import { buildSettings, includeLines, portabilityFile, portable, supportFile } from "../common/build-settings.js";
import { instantiationLines } from "../common/instantiation-order.js";
import { moduleNameOf } from "../common/python-names.js";
import type { Renderer } from "../renderer.js";
import { moduleFile } from "./module-file.js";
import { planNumba } from "./plan.js";
import { PythonCall, Source } from "./python-data.js";

export const renderNumba: Renderer = (ir, context) => {
  const { moduleName } = context;
  const plan = planNumba(context.index, moduleName, "cpu");
  const { source, library, inline } = numbaFileNames(moduleName);
  const message = plan.symbol("message");
  const isCuda = ir.provenance.language === "cuda";
  context.build({
    kind: "numba",
    module: moduleName,
    sources: [source],
    ...buildSettings(ir, context.fromOutput),
    symbols: plan.symbols,
  });
  return [
    moduleFile(
      ir,
      context,
      plan,
      new PythonCall("_bindline_runtime()", [new Source("globals()")], {
        library,
        inline,
        message,
        twin: moduleName === `${moduleNameOf(ir)}_numba` ? moduleNameOf(ir) : undefined,
      }),
    ),
    {
      path: source,
      content: portable(
        context.template("numba/shims.cpp.njk", {
          isCuda,
          headers: [...includeLines(ir), ...instantiationLines(context.index, plan.outcomes)],
          message,
          shims: [...plan.shims.values()],
        }),
      ),
    },
    portabilityFile(context, "bindline"),
    supportFile("bindline/shim-support.hpp", context.file("numba/shim-support.hpp")),
    ...(isCuda ? [supportFile("bindline/cuda-on-host.hpp", context.file("shared/cuda-on-host.hpp"))] : []),
  ];
};
