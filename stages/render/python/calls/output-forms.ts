// The further forms of a call with outputs: one that is passed them all, and one that returns them all.

import { append } from "../../../../ir-schema/collections.js";
import type { Parameter } from "../../../../ir-schema/declarations.js";
import { declarationAnswer, parameterAnswer } from "../../../../ir-schema/queries/answers.js";
import { targetType } from "../../../../ir-schema/queries/type-queries.js";
import { attempt, Refusal } from "../../common/outcomes.js";
import type { Call } from "../model/calls.js";
import type { FunctionEntry, Overload } from "../model/entries.js";
import { parameterKey } from "../overloading/overload-order.js";
import type { Planner } from "../planner.js";
import { type CallSpec, withRole } from "./call-spec.js";
import { withEffects } from "./effects.js";
import { planOverload } from "./overloads.js";

const isOutput = (each: Parameter) => !each.binding?.intent && parameterAnswer(each, "role") === "output";

/** A `T **`, which the usual form returns. */
const isReturned = (each: Parameter) =>
  isOutput(each) && each.type.kind === "pointer" && each.type.pointee.kind === "pointer";

/** A number, which the usual form is passed unless a rule says otherwise. */
const isPassed = (each: Parameter) =>
  isOutput(each) && !each.binding?.role && targetType(each.type)?.kind !== "pointer";

function formSpecs(spec: CallSpec): CallSpec[] {
  const { parameters } = spec;
  const canPass = parameters.some(isReturned) && !declarationAnswer(spec, "freedBy");
  const passing = {
    ...spec,
    parameters: parameters.map((each) => (isReturned(each) ? withRole(each, "array") : each)),
  };
  const returning = {
    ...spec,
    parameters: parameters.map((each) => (isPassed(each) ? withRole(each, "output") : each)),
    returnsOutputs: true,
  };
  return [...(canPass ? [passing] : []), ...(parameters.some(isPassed) ? [returning] : [])];
}

/** Notes the forms that the usual one may get, once all overloads of its name are known. */
export function offerOutputForms(planner: Planner, entry: FunctionEntry, spec: CallSpec, usual: Overload<Call>): void {
  if (usual.body.rest) return;
  for (const each of formSpecs(spec)) {
    const planned = attempt(() => planOverload(planner, each));
    if (planned instanceof Refusal || planned.body.arguments.length < usual.body.arguments.length) continue;
    const returned = planned.body.arguments
      .filter(({ crossing }) => crossing.kind === "returned")
      .map(({ name }) => name);
    const doc = each.returnsOutputs ? `This form returns ${returned.join(", ")}.` : planned.doc;
    const form = withEffects({ ...planned, doc, declaration: undefined, subject: usual.subject }, [
      { kind: "further-form" },
    ]);
    planner.outputForms.push({ entry, form, usual: usual.declaration });
  }
}

const leastCount = ({ parameters }: Overload) => parameters.filter((each) => !each.default).length;
const mostCount = ({ parameters }: Overload) =>
  parameters.at(-1)?.key === "*" ? Number.POSITIVE_INFINITY : parameters.length;
const takesCount = (overload: Overload, count: number) => count >= leastCount(overload) && count <= mostCount(overload);

/** Adds the forms that take no call from another overload, and that can be told apart. */
export function bindOutputForms({ outputForms }: Planner): void {
  const admitted = outputForms.filter(({ entry, form, usual }) => {
    const counts = [leastCount(form), mostCount(form)];
    const others = entry.overloads.filter(({ declaration }) => declaration !== usual);
    const hasOwnCount = counts.some((count) => !entry.overloads.some((each) => takesCount(each, count)));
    return (
      hasOwnCount && !others.some((each) => leastCount(each) <= mostCount(form) && leastCount(form) <= mostCount(each))
    );
  });
  const keyOf = ({ form }: (typeof admitted)[number]) => `${parameterKey(form)} ${form.body.self?.access}`;
  const byEntry = new Map<FunctionEntry, string[]>();
  for (const each of admitted) append(byEntry, each.entry, keyOf(each));
  for (const each of admitted)
    if (byEntry.get(each.entry)?.filter((key) => key === keyOf(each)).length === 1)
      each.entry.overloads.push(each.form);
}
