// Whether a pointer leads to an array, or to a place for an output.
import type { Answer, ParameterMeaning } from "../../../ir-schema/meaning.js";
import { counterOf } from "../../../ir-schema/queries/answers.js";
import { isConst, targetType } from "../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../ir-schema/types.js";
import { answer, type ParameterSite } from "./answer.js";

type Role = NonNullable<ParameterMeaning["role"]>;

function ofPointerToPointer({ callable, parameter }: ParameterSite, target: Type): Answer<Role> | undefined {
  const { type, name } = parameter;
  if (type.kind === "reference")
    return isConst(target) || type.rvalue ? undefined : answer("output", "type", "it is a reference to a pointer");
  if (isConst(target)) return answer("array", "type", "the pointers that it leads to cannot be written");
  if (counterOf(callable.parameters, parameter)) return answer("array", "name", "it has a count");
  if (name === "argv") return answer("array", "name", 'it is named "argv"');
  return answer("output", "type", "it leads to one pointer, which can be written");
}

function ofPointerToObject({ index, callable, parameter }: ParameterSite, target: Type): Answer<Role> | undefined {
  const isPlural = /[^su]s$|list$|array$/i.test(parameter.name);
  if (!isPlural || index.traitsOf(target)?.polymorphic || !counterOf(callable.parameters, parameter)) return undefined;
  return answer("array", "name", `it has a count, and "${parameter.name}" names several things`);
}

/** Undefined for a pointer to one thing, and for a pointer to numbers, which always takes a buffer. */
export function inferRole(site: ParameterSite): Answer<Role> | undefined {
  const target = targetType(site.parameter.type);
  if (target?.kind === "pointer") return ofPointerToPointer(site, target);
  return target?.kind === "record" ? ofPointerToObject(site, target) : undefined;
}
