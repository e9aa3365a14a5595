// The types by which a binding library refers to Python's objects.

import { typesWithin } from "../../ir-schema/queries/type-queries.js";
import type { Type } from "../../ir-schema/types.js";
import { isBindingLibrary } from "./build-recipe.js";

/** The name of such a type in its library, with no template arguments: `dict`, `array_t`, `typing::List`. */
export function pythonObjectName(type: Type): string | undefined {
  const [library = "", ...rest] = type.kind === "record" ? (type.template ?? type.name).split("::") : [];
  return isBindingLibrary(library) ? rest.join("::") : undefined;
}

/** Whether it is, or is made from, one of those or a `PyObject`. */
export function mentionsPythonObject(type: Type): boolean {
  return typesWithin(type).some(
    (each) => pythonObjectName(each) !== undefined || (each.kind === "record" && each.name === "_object"),
  );
}
