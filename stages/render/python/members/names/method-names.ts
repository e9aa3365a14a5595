// The Python names of methods, operators and conversions.

import type { Callable } from "../../../../../ir-schema/declarations.js";
import { builtinClass, isInteger } from "../../../../../ir-schema/queries/builtins.js";
import { isCString, isStandardString, isStringView } from "../../../../../ir-schema/queries/standard-types.js";
import { bareType, innermostType } from "../../../../../ir-schema/queries/type-queries.js";
import { operatorMethodName, pythonOperator } from "../../../common/operators.js";
import { Refusal } from "../../../common/outcomes.js";
import { givenName, pythonIdentifier, pythonName } from "../../../common/python-names.js";
import type { Planner } from "../../planner.js";

function conversionName(planner: Planner, { result }: Callable): string {
  const type = bareType(result);
  if (builtinClass(type) === "bool") return "__bool__";
  if (isInteger(type)) return "__int__";
  if (builtinClass(type) === "float") return "__float__";
  if (isStandardString(type) || isStringView(type)) return "__str__";
  if (isCString(type)) return "to_str";
  const core = innermostType(type);
  const declaration = "declaration" in core ? planner.index.get(core.declaration) : undefined;
  const words = declaration
    ? pythonName(planner.index, declaration)
    : core.spelling.replace(/<.*/s, "").split("::").at(-1);
  return pythonIdentifier(`to_${words}`);
}

/** The Python name of a function or method: its own, or the one that stands for its operator. */
export function methodName(planner: Planner, callable: Callable): string {
  const given = givenName(planner.index, callable);
  if (given !== undefined) return pythonIdentifier(given);
  if (callable.kind === "conversion") return conversionName(planner, callable);
  if (callable.operator === undefined) return pythonName(planner.index, callable);
  const operator = pythonOperator(callable);
  const name = operator ? `__${operator.name}__` : operatorMethodName(callable);
  if (name === undefined) throw new Refusal("unsupported-operator", `Python has no form of ${callable.name}`);
  return name;
}
