// What a constructor writes through a reference, which it has no result to return with.

import type { RecordDeclaration } from "../../../../ir-schema/declarations.js";
import { parameterAnswer } from "../../../../ir-schema/queries/answers.js";
import { mayPointTo } from "../../../../ir-schema/queries/pointer-holding.js";
import { Refusal } from "../../common/outcomes.js";
import { NONE, type PyType, union } from "../model/python-types.js";
import { RANK } from "../values/conversion.js";
import { valueClass } from "../values/glue.js";
import { convert } from "../values/value-types.js";
import type { ParameterSite, PlannedParameter } from "./call-spec.js";
import { bufferCrossing, isBufferElement } from "./pointer-parameters.js";

/** A `Ref` gets the value. `usual` is how the parameter of another function would cross. */
export function writtenByConstructor(
  site: ParameterSite,
  usual: PlannedParameter,
  record: RecordDeclaration,
): PlannedParameter {
  const { planner, parameter } = site;
  const { crossing, input } = usual;
  const isValue = crossing.kind === "returned" && (crossing.start === "value" || crossing.start === "optional");
  const conversion = isValue ? convert(planner, crossing.type, "in") : undefined;
  if (!isValue || !input || conversion?.array || conversion?.moveOnly || conversion?.holdsPointers)
    throw new Refusal("unsupported-type", "a constructor cannot return what it writes there");
  const { type } = crossing;
  const ref = valueClass(planner, "Ref");
  const isNullable = parameter.type.kind === "pointer";
  const orNone = (...types: PyType[]) => union(...types, ...(isNullable ? [NONE] : []));
  if (parameterAnswer(parameter, "keptBy") && mayPointTo(planner.index, record, type)) {
    if (!isBufferElement(type))
      return {
        crossing: { kind: "written", type, lasts: true },
        input: { ...input, type: orNone(ref), noConvert: !isNullable },
        lends: true,
      };
    const shared = bufferCrossing(site, type);
    return {
      ...shared,
      input: shared.input && {
        ...shared.input,
        type: union(ref, shared.input.type),
        rank: RANK.buffer,
        noConvert: false,
      },
    };
  }
  return {
    crossing: { kind: "written", type },
    input: { ...input, type: orNone(input.type, ref), noConvert: !isNullable },
    lendsCopy: true,
  };
}
