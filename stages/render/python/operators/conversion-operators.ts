// Lets an object with a conversion operator stand for what that gives.

import type { Callable, Parameter } from "../../../../ir-schema/declarations.js";
import { declarationAnswer, isImplicit } from "../../../../ir-schema/queries/answers.js";
import { builtinClass } from "../../../../ir-schema/queries/builtins.js";
import { declaredType, isPublic } from "../../../../ir-schema/queries/declaration-queries.js";
import { bareType, referenceTo, withConst } from "../../../../ir-schema/queries/type-queries.js";
import { attempt, Refusal } from "../../common/outcomes.js";
import { withEffects } from "../calls/effects.js";
import { planConstruction } from "../members/constructors.js";
import type { Effect } from "../model/calls.js";
import type { Overload } from "../model/entries.js";
import type { BoundClass, Planner } from "../planner.js";

/** A class's rank is a thousandth lower for each of its bases. */
const AHEAD_OF_ANY_CLASS = 0.1;

/** The bound class of which the operator makes a new object. */
function classMadeBy({ classes }: Planner, { result }: Callable): BoundClass | undefined {
  return result.kind === "record" ? classes.get(result.declaration ?? "") : undefined;
}

/** A new object is made by a constructor of its class instead, and any object converts to `bool` through `__bool__`. */
export function conversionEffects(planner: Planner, callable: Callable): Effect[] {
  const converts = callable.kind === "conversion" && isImplicit(callable);
  const isBool = builtinClass(bareType(callable.result)) === "bool";
  const made = classMadeBy(planner, callable)?.record;
  // The new object may be wanted as one of its bases.
  const isLeftToConstructor = made !== undefined && planner.index.publicBases(made).length === 0;
  return converts && !isBool && !isLeftToConstructor ? [{ kind: "converts-self" }] : [];
}

/**
 * In C++ the operator matches any object exactly, and so beats a constructor that takes one of the object's bases. Only
 * a constructor for the operator's own class, or one derived from it, can do as well.
 */
function outranksConstructors({ index }: Planner, from: BoundClass, to: BoundClass): boolean {
  const taken = to.record.members.flatMap((each) => {
    const [first] = each.kind === "constructor" ? each.parameters : [];
    return (first && index.recordOf(bareType(first.type))) ?? [];
  });
  return !taken.some((each) => each !== to.record && [each, ...index.allBases(each)].includes(from.record));
}

function planConversion(planner: Planner, from: BoundClass, operator: Callable, to: BoundClass): Overload {
  const source = declaredType(from.record);
  const parameter: Parameter = {
    name: "other",
    type: referenceTo(operator.const ? withConst(source) : source),
    binding: { keptBy: declarationAnswer(operator, "pointsInto")?.includes("self") ? "self" : false },
  };
  const overload = planConstruction(planner, to, [parameter], { conversion: operator });
  const lead = outranksConstructors(planner, from, to) ? AHEAD_OF_ANY_CLASS : 0;
  const parameters = overload.parameters.map((each) => ({ ...each, noConvert: true, rank: each.rank - lead }));
  // An object that is of both classes is copied.
  return withEffects({ ...overload, parameters, subject: { id: operator.id } }, [
    { kind: "leaves-copies" },
    ...(isImplicit(operator) ? [{ kind: "converts" as const }] : []),
  ]);
}

/** For each class, the constructors that the operators of other classes give it. */
export function planConversions(planner: Planner, classes: readonly BoundClass[]): Map<BoundClass, Overload[]> {
  const found = new Map<BoundClass, Overload[]>();
  for (const from of classes) {
    const operators = from.record.members.filter((each) => each.kind === "conversion");
    for (const operator of operators) {
      const to = classMadeBy(planner, operator);
      if (!to || to === from || to.scope.from || !isPublic(operator) || planner.screening.objection(operator)) continue;
      const overload = attempt(() => planConversion(planner, from, operator, to));
      if (!(overload instanceof Refusal)) found.set(to, [...(found.get(to) ?? []), overload]);
    }
  }
  return found;
}
