// What a constructor writes through a reference, which it has no result to return with.

import type { RecordDeclaration } from "../../../../ir-schema/declarations.js";
import { parameterAnswer } from "../../../../ir-schema/queries/answers.js";
import { mayPointTo } from "../../../../ir-schema/queries/pointer-holding.js";
import { Refusal } from "../../common/outcomes.js";
import { NONE, union } from "../model/python-types.js";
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
  if (parameterAnswer(parameter, "keptBy") && mayPointTo(planner.index, record, type)) {
    // Only the memory of numbers can be shared, so that Python sees the later writes too.
    if (!isBufferElement(type))
      throw new Refusal("unsupported-type", `${record.name} may keep it, and write to it later`);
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
  const isNullable = parameter.type.kind === "pointer";
  return {
    crossing: { kind: "written", type },
    input: { ...input, type: union(input.type, ref, ...(isNullable ? [NONE] : [])), noConvert: !isNullable },
    lendsCopy: true,
  };
}
