// Gives a container `len`, `in` and `for`.

import type { Callable } from "../../../../ir-schema/declarations.js";
import { declarationAnswer } from "../../../../ir-schema/queries/answers.js";
import { isInteger } from "../../../../ir-schema/queries/builtins.js";
import { sizeMethods } from "../../../../ir-schema/queries/container-methods.js";
import { bareType, builtinType, pointerTo } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import { attempt, Refusal } from "../../common/outcomes.js";
import { pythonName } from "../../common/python-names.js";
import type { Cursor, Overload } from "../model/calls.js";
import type { BoundRecord } from "../model/statements.js";
import { selfParameter } from "./crossings.js";
import type { NumbaPlanner } from "./planner.js";
import { planOverload } from "./signatures.js";

export function cursorSteps(planner: NumbaPlanner, owner: BoundRecord, cursor: Cursor, element: Type): Overload[] {
  const { id, qualifiedName } = owner.record;
  const handle = pointerTo(builtinType("void"));
  // The object comes along, so that an element that is an object can keep it alive.
  const [self, own] = [selfParameter(owner, false), { name: "cursor", type: handle }];
  const steps = [
    ["start", [self], handle],
    ["more", [own], builtinType("bool")],
    ["next", [self, own], element],
  ] as const;
  return steps.map(([step, parameters, result]) =>
    planOverload(planner, {
      subject: { id, part: "implicit" },
      name: `${qualifiedName} ${step}`,
      parameters,
      result,
      invocation: { kind: "cursor", cursor, step },
      givesPart: true,
    }),
  );
}

export function bindContainer(planner: NumbaPlanner, owner: BoundRecord): void {
  const { index, outcomes } = planner;
  const { record, isValue } = owner;
  const lineage = [record, ...index.ancestors(record)];
  const isBound = (method: Callable) => outcomes.get(method)?.status === "bound";
  const unary = lineage
    .flatMap(({ members }) => members.filter((each) => each.kind === "method"))
    .filter((each) => isBound(each) && !each.static && each.parameters.length === 1);
  const size = sizeMethods(index, record).find(isBound);
  const asks = (name: string) => unary.find((each) => each.name === name && bareType(each.result).kind === "builtin");
  const membership = asks("contains") ?? asks("count");
  const subscript = unary.find(
    ({ operator, parameters }) => operator === "[]" && parameters.every(({ type }) => isInteger(bareType(type))),
  );
  const isIndexed = size?.name === "size" && subscript && lineage.some((each) => declarationAnswer(each, "sequence"));
  const element = isIndexed ? subscript.result : lineage.find((each) => each.elementType)?.elementType;
  const range = size?.name === "size" ? "counted-range" : "range";
  const cursor: Cursor = { record, isValue, by: isIndexed ? "index" : range };
  const steps =
    element && !record.binding?.omitted ? attempt(() => cursorSteps(planner, owner, cursor, element)) : undefined;
  const iteration = steps && !(steps instanceof Refusal) ? { cursor, steps } : undefined;
  const [length, search] = [size, membership].map((each) => each && pythonName(index, each));
  if (length || search || iteration) planner.add({ kind: "container", owner, length, membership: search, iteration });
}
