import type { Declaration } from "../../../ir-schema/declarations.js";
import { cxxScopeName } from "../../../ir-schema/queries/declaration-queries.js";
import { subjectMarker } from "../../system/build-recipe.js";
import { Refusal } from "../common/outcomes.js";
import type { BoundClass, Planner } from "./planner.js";

/** The name of a derived class that makes a protected member public, so that its address can be taken. */
export function exposingClass(planner: Planner, { record, scope }: BoundClass, member: Declaration): string {
  if (record.final) throw new Refusal("unsupported-type", "a protected member of a final class cannot be reached");
  const name = planner.identifier(`Expose_${member.qualifiedName}`);
  const base = cxxScopeName(record);
  const declarations = [`using ${base}::${planner.speller.memberName(member)};`];
  scope.helpers.push({ marker: subjectMarker({ id: member.id }), name, bases: [base], declarations, methods: [] });
  return name;
}
