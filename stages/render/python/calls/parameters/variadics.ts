// Plans the variable arguments of a call.

import { declarationAnswer } from "../../../../../ir-schema/queries/answers.js";
import { builtinClass } from "../../../../../ir-schema/queries/builtins.js";
import { isCallable } from "../../../../../ir-schema/queries/declaration-queries.js";
import type { Type } from "../../../../../ir-schema/types.js";
import { Refusal } from "../../../common/outcomes.js";
import { freeName } from "../../../common/python-names.js";
import type { Rest } from "../../model/calls.js";
import type { PyParameter } from "../../model/entries.js";
import { ANY } from "../../model/python-types.js";
import type { CallSpec, Passed } from "../call-spec.js";

/** Undefined for a function with fixed parameters. Throws a refusal if its registers cannot be counted. */
export function planRest({ declaration, self, invocation }: CallSpec, passed: readonly Passed[]): Rest | undefined {
  if (!declaration || !isCallable(declaration) || !declaration.variadic) return undefined;
  const { parameters, result } = declaration;
  const types = parameters.map(({ type }) => type);
  const isOdd = (type: Type) =>
    type.kind === "record" || /long double|_Complex/.test(type.kind === "builtin" ? type.name : "");
  if (
    invocation.kind !== "call" ||
    invocation.route !== "direct" ||
    declaration.operator ||
    parameters.some((each) => each.default) ||
    [result, ...types].some(isOdd)
  )
    throw new Refusal(
      "variadic",
      "it takes a variable number of arguments, and has defaults, passes objects by value or is no plain function",
    );
  const doubles = types.filter((type) => builtinClass(type) === "float").length;
  const last = passed.at(-1)?.crossing;
  const hasFormat = declarationAnswer(declaration, "format") === true && last?.kind === "text" && !last.check;
  return {
    words: types.length - doubles + Number(self !== undefined),
    doubles,
    format: hasFormat ? passed.length - 1 : undefined,
  };
}

/** `*args`, as Python's signature has it. */
export function restParameter(passed: readonly Passed[]): PyParameter {
  return { name: `*${freeName("args", new Set(passed.map(({ name }) => name)))}`, type: ANY, rank: 99, key: "*" };
}
