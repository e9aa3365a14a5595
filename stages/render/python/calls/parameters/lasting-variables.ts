// The variables that C++ writes to with no result to return them in: in a constructor, through a forwarding reference,
// or after the call has ended.

import type { RecordDeclaration } from "../../../../../ir-schema/declarations.js";
import { isSurelyKept, parameterAnswer } from "../../../../../ir-schema/queries/answers.js";
import { isCallable } from "../../../../../ir-schema/queries/declaration-queries.js";
import { hidesState, mayPointTo } from "../../../../../ir-schema/queries/pointer-holding.js";
import type { Type } from "../../../../../ir-schema/types.js";
import { Refusal } from "../../../common/outcomes.js";
import { NONE, type PyType, union } from "../../model/python-types.js";
import { RANK } from "../../values/conversion.js";
import { valueClass } from "../../values/glue.js";
import { convert } from "../../values/value-types.js";
import type { CallSpec, ParameterSite, PlannedParameter } from "../call-spec.js";
import { isKeptByResult } from "../effects.js";
import { bufferCrossing, isBufferElement } from "./pointer-parameters.js";

type Variable = { readonly type: Type; readonly input: NonNullable<PlannedParameter["input"]> };

/** Undefined unless a `Ref` can hold what is passed in and returned. */
function variableIn({ planner }: ParameterSite, { crossing, input }: PlannedParameter): Variable | undefined {
  if (crossing.kind !== "returned" || !input || (crossing.start !== "value" && crossing.start !== "optional"))
    return undefined;
  const { array, moveOnly, holdsPointers } = convert(planner, crossing.type, "in");
  return array || moveOnly || holdsPointers ? undefined : { type: crossing.type, input };
}

function orNone({ parameter }: ParameterSite, ...types: PyType[]): PyType {
  return union(...types, ...(parameter.type.kind === "pointer" ? [NONE] : []));
}

/** Only a `Ref` is taken, whose value lies in C++ from then on. It is tried before a form that takes plain values too. */
function inRef(site: ParameterSite, { type, input }: Variable): PlannedParameter {
  return {
    crossing: { kind: "written", type, lasts: true },
    input: { ...input, type: orNone(site, valueClass(site.planner, "Ref")), rank: RANK.enum + input.rank / 100 },
    lends: true,
  };
}

function writtenInPlace(site: ParameterSite, { type, input }: Variable): PlannedParameter {
  const taken = orNone(site, input.type, valueClass(site.planner, "Ref"));
  return {
    crossing: { kind: "written", type },
    input: { ...input, type: taken, noConvert: site.parameter.type.kind !== "pointer" },
    lendsCopy: true,
  };
}

function writtenByConstructor(site: ParameterSite, variable: Variable, record: RecordDeclaration): PlannedParameter {
  const { planner, parameter } = site;
  const { type } = variable;
  const ref = valueClass(planner, "Ref");
  if (!parameterAnswer(parameter, "keptBy") || !mayPointTo(planner.index, record, type))
    return writtenInPlace(site, variable);
  if (!isBufferElement(type)) return inRef(site, variable);
  const shared = bufferCrossing(site, type);
  const taken = shared.input && { ...shared.input, type: union(ref, shared.input.type) };
  return { ...shared, input: taken && { ...taken, rank: RANK.buffer, noConvert: false } };
}

const isDeduced = ({ declaration }: CallSpec) => declaration && isCallable(declaration) && declaration.deduced === true;

/** Whether the object may use the variable after the call, on better grounds than that it holds some pointer. */
function isKeptByObject({ parameter }: ParameterSite, spec: CallSpec): boolean {
  if (!spec.self || !parameterAnswer(parameter, "keptBy")) return false;
  return isSurelyKept(parameter) || Boolean(isDeduced(spec) && hidesState(spec.self.record));
}

/** `usual` is how the parameter crosses where C++ is done with it when the call returns. */
export function asLastingVariable(site: ParameterSite, usual: PlannedParameter, spec: CallSpec): PlannedParameter {
  const { self } = spec;
  const variable = usual.output && variableIn(site, usual);
  const isKept = variable && isKeptByObject(site, spec);
  if (isKept && spec.takesRefs) return inRef(site, variable);
  if (usual.output && self?.access === "construct") {
    if (!variable) throw new Refusal("unsupported-type", "a constructor cannot return what it writes there");
    return writtenByConstructor(site, variable, self.record);
  }
  if (variable && site.parameter.forwarded) return writtenInPlace(site, variable);
  const asCopy = { ...usual, parameter: site.parameter, name: "", lendsCopy: true };
  if (usual.crossing.kind === "returned" && isDeduced(spec) && isKeptByResult(site.planner, spec, asCopy)) {
    if (!variable) throw new Refusal("unsupported-type", "the result may point into it, and it ends with the call");
    return inRef(site, variable);
  }
  const isPlain = usual.crossing.kind === "returned" && usual.crossing.start === "value";
  return isKept && isPlain ? { ...usual, lendsCopy: true } : usual;
}
