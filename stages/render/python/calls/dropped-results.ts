// The methods that are called for their effect, and whose result has no Python form.

import type { Callable } from "../../../../ir-schema/declarations.js";
import { attempt, MENDED_BY_USE, Refusal } from "../../common/outcomes.js";
import type { Call } from "../model/calls.js";
import type { Overload } from "../model/entries.js";
import type { Planner } from "../planner.js";
import type { CallSpec } from "./call-spec.js";
import { planOverload } from "./overloads.js";
import { DISCARDED } from "./results.js";

/** A method with a const twin only gives access. A result with a destructor, such as a lock, means something. */
function mayDropResult({ index }: Planner, callable: Callable, { self }: CallSpec): boolean {
  const { result, name, parameters } = callable;
  const hasConstTwin = self?.record.members.some((each) => each.kind === "method" && each.const && each.name === name);
  const isInert = result.kind === "record" && index.traitsOf(result)?.triviallyDestructible === true;
  return self?.access === "write" && parameters.length > 0 && !hasConstTwin && isInert;
}

/** As `planOverload`, but such a method returns nothing, and the report says so. */
export function planForEffect(planner: Planner, callable: Callable, spec: CallSpec): Overload<Call> {
  const whole = attempt(() => planOverload(planner, spec));
  if (!(whole instanceof Refusal)) return whole;
  const waitsForUse = planner.bindsOnUse && !callable.deduced && MENDED_BY_USE.includes(whole.reason);
  if (waitsForUse || !mayDropResult(planner, callable, spec)) throw whole;
  const overload = planOverload(planner, { ...spec, result: DISCARDED });
  planner.outcomes.bindsInPart(callable, new Refusal(whole.reason, `it is bound without ${whole.message}`));
  return overload;
}
