// The uses of binary operators that no declaration of the kept files need stand for.

import type { Callable, Declaration, Location } from "../../../ir-schema/declarations.js";
import { hasForeignMixin, signatureOf } from "../../../ir-schema/queries/declaration-queries.js";
import { builtinType, isNameable } from "../../../ir-schema/queries/type-queries.js";
import { cxxSpelling } from "../../../ir-schema/syntax/type-spelling.js";
import type { Reading } from "../reading.js";
import { cxxName, type Entity, isReachable } from "../symbols/entities.js";
import { tryCall } from "./try-call.js";

export interface OperatorUse {
  readonly symbol: string;
  /** Of the two operands. */
  readonly types: readonly string[];
  readonly location: Location;
}

/** Declares a global function for the use, if that compiles. The result is as that of `tryCall`. */
export function declareOperatorUse(
  reading: Reading,
  { symbol, types, location }: OperatorUse,
  declared: Map<Entity, Declaration>,
): Callable | string | undefined {
  const { table } = reading;
  const name = `operator${symbol}`;
  const entity = table.create({ kind: "FunctionDecl", name }, name, table.global);
  const model: Callable = {
    id: "",
    kind: "function",
    name,
    qualifiedName: name,
    location,
    operator: symbol,
    infix: true,
    result: builtinType("void"),
    parameters: ["left", "right"].map((each) => ({ name: each, type: builtinType("void") })),
  };
  const call = tryCall(reading, { entity, model, types });
  if (typeof call !== "object") return call;
  const use = { ...call, id: `function:${name}${signatureOf(call)} infix` };
  if (table.global.members.some((each) => declared.get(each)?.id === use.id)) return use;
  table.global.members.push(entity);
  declared.set(entity, use);
  return use;
}

/** What a foreign mixin usually derives from an operator: `a + b` and `b + a` from `+=`, and the orderings from `<`. */
function derivedUses(own: string, { operator = "", parameters, location }: Callable): OperatorUse[] {
  const [operand] = parameters;
  if (!operand || !isNameable(operand.type)) return [];
  const types = [`const ${own} &`, cxxSpelling(operand.type)];
  if (operator === "<") return ["<=", ">="].map((symbol) => ({ symbol, types, location }));
  const symbol = operator.match(/^([-+*/%&|^]|<<|>>)=$/)?.[1];
  return symbol ? [types, types.toReversed()].map((each) => ({ symbol, types: each, location })) : [];
}

export function deduceMixinOperators(reading: Reading, declared: Map<Entity, Declaration>): void {
  for (const [entity, record] of [...declared]) {
    if (record.kind !== "record" || !record.traits || !isReachable(entity) || !hasForeignMixin(record)) continue;
    const members = entity.members.flatMap((member) => declared.get(member) ?? []);
    for (const method of members.filter((each) => each.kind === "method")) {
      for (const use of derivedUses(cxxName(entity), method))
        reading.probes.aside(() => declareOperatorUse(reading, use, declared));
    }
  }
}
