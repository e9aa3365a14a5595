// How each parameter of a call crosses, which its intent or else its type decides.

import type { Parameter } from "../../../../ir-schema/declarations.js";
import { firmCounterOf, parameterAnswer } from "../../../../ir-schema/queries/answers.js";
import { isVoid } from "../../../../ir-schema/queries/builtins.js";
import { declaredType } from "../../../../ir-schema/queries/declaration-queries.js";
import {
  bareType,
  isConst,
  referenceTo,
  targetType,
  unqualifiedType,
  withConst,
} from "../../../../ir-schema/queries/type-queries.js";
import { makeType } from "../../../../ir-schema/syntax/type-spelling.js";
import type { Type } from "../../../../ir-schema/types.js";
import type { Argument, Crossing } from "../model/calls.js";
import type { BoundRecord } from "../model/statements.js";

/** A method's object as its first parameter. */
export function selfParameter({ record }: BoundRecord, writes: boolean): Parameter & { isObject: true } {
  const type = declaredType(record);
  return { isObject: true, name: "self", type: referenceTo(writes ? type : withConst(type)) };
}

export function isWritableReference(type: Type): type is Type & { kind: "reference" } {
  return type.kind === "reference" && !type.rvalue && !isConst(type.referent);
}

/** A method's object stands first here, and is none of the parameters that an answer numbers. */
function counterAmong(parameters: readonly Parameter[], pointer: Parameter): Parameter | undefined {
  return firmCounterOf(
    parameters.filter((each) => !("isObject" in each)),
    pointer,
  );
}

export function leastLength(parameters: readonly Parameter[], pointer: Parameter): Argument["leastLength"] {
  const isPlain = pointer.binding?.intent === undefined && !parameterAnswer(pointer, "times")?.length;
  const counter = isPlain ? counterAmong(parameters, pointer) : undefined;
  if (!counter || counter.type.kind === "pointer") return undefined;
  const inBytes = parameterAnswer(pointer, "unit") === "bytes" || isVoid(targetType(pointer.type) ?? pointer.type);
  return { position: parameters.indexOf(counter), inBytes };
}

/** How the parameter at `position` crosses. `isStruct` says which types Numba holds as structs. */
export function crossingOf(
  parameters: readonly Parameter[],
  position: number,
  isStruct: (type: Type) => boolean,
): Crossing {
  const parameter = parameters[position] as Parameter;
  const { type, binding } = parameter;
  const counts = parameters.findIndex(
    (each) => each.binding?.intent === "array" && counterAmong(parameters, each) === parameter,
  );
  const target = targetType(type);
  if (counts >= 0) return { mode: "count", held: bareType(type), counts };
  if (target && (binding?.intent === "out_return" || binding?.intent === "inout_return")) {
    const [element, length] = [unqualifiedType(target), binding.length ?? parameter.arrayLength];
    return {
      mode: binding.intent === "out_return" ? "out" : "inout",
      held: length === undefined ? element : makeType({ kind: "array", element, length }),
      isAddressed: type.kind === "pointer" && length === undefined,
    };
  }
  const held = bareType(type);
  if (!isWritableReference(type) || binding?.intent === "in") return { mode: "in", held };
  if (["inout_ptr", "out_ptr", "boxed"].includes(binding?.intent ?? "")) return { mode: "address", held };
  if (held.kind === "array") return { mode: "in", held };
  return { mode: isStruct(held) ? "reference" : "written", held };
}
