// The check of a pointer against the arguments that count what it leads to.

import type { Parameter } from "../../../../../ir-schema/declarations.js";
import { counterOf, factorsOf, firmCounterOf, parameterAnswer } from "../../../../../ir-schema/queries/answers.js";
import { isCallable } from "../../../../../ir-schema/queries/declaration-queries.js";
import { isCString } from "../../../../../ir-schema/queries/standard-types.js";
import { isConst, targetType } from "../../../../../ir-schema/queries/type-queries.js";
import type { LengthCheck } from "../../model/crossing.js";
import type { CallSpec } from "../call-spec.js";

/** Undefined without a count among the call's parameters. A guess may refuse nothing that has an end of its own. */
export function lengthCheck(spec: CallSpec, pointer: Parameter): (LengthCheck & { kind: "argument" }) | undefined {
  const { declaration, parameters, selfParameter } = spec;
  // An answer may name a parameter by its index in the declaration.
  const declared = selfParameter && declaration && isCallable(declaration) ? declaration.parameters : parameters;
  const counter = counterOf(declared, pointer);
  if (!counter) return undefined;
  const isGuess = firmCounterOf(declared, pointer) === undefined;
  const isText = isCString(pointer.type) && isConst(targetType(pointer.type) ?? pointer.type);
  if (isGuess && (!isText || counter.type.kind === "pointer")) return undefined;
  const position = parameters.indexOf(counter);
  const factors = factorsOf(declared, pointer).map((each) =>
    typeof each === "number" ? { constant: each } : { position: parameters.indexOf(each) },
  );
  if (position < 0 || factors.some((each) => each.position === -1) || counter.binding?.role === "output")
    return undefined;
  const inBytes = parameterAnswer(pointer, "unit") === "bytes";
  return {
    kind: "argument",
    position,
    factors,
    inBytes,
    allowsNone: parameterAnswer(pointer, "nullable") === true,
    isGuess,
  };
}
