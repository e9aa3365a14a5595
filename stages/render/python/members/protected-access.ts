// Protected members, which only a derived class can reach.

import type { Declaration } from "../../../../ir-schema/declarations.js";
import { Refusal } from "../../common/outcomes.js";
import type { BoundClass } from "../planner.js";

/** Notes that a protected member is bound. Throws a refusal if no class can derive to reach it. */
export function expose({ record, scope }: BoundClass, member: Declaration): void {
  if (record.final) throw new Refusal("unsupported-type", "a protected member of a final class cannot be reached");
  scope.exposed.add(member);
}
