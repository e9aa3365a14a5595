// Plans the vectors and maps that are bound as classes.
import { BindlineError } from "../../../../ir-schema/errors.js";
import { bareType, typeArguments } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import { attempt, Refusal } from "../../common/outcomes.js";
import { pythonIdentifier } from "../../common/python-names.js";
import type { Protocol } from "../model/entries.js";
import { ANY } from "../model/python-types.js";
import { PyScope } from "../model/scopes.js";
import type { Planner } from "../planner.js";
import { noteElements } from "../values/containers.js";
import { convert } from "../values/value-types.js";

/** A vector has `count`, `remove` and `in` only for elements that can be compared. */
function isComparable(planner: Planner, type: Type): boolean {
  if (type.kind !== "record") return true;
  const record = planner.index.recordOf(type);
  if (!record) return typeArguments(type).every((each) => isComparable(planner, each));
  const lineage = [record, ...planner.index.ancestors(record)];
  return planner.index.all.some(
    (each) =>
      "operator" in each &&
      each.operator === "==" &&
      lineage.some(
        (one) =>
          one === planner.index.ownerOf(each) ||
          (one.qualifiedName === bareType(each.parameters[0]?.type ?? type).spelling && each.kind === "function"),
      ),
  );
}

/** Names the opaque containers, so that other types can refer to them. */
export function nameContainers(planner: Planner): void {
  for (const { type, name } of planner.index.ir.opaqueContainers ?? []) {
    planner.containers.set(
      type.spelling,
      new PyScope("class", planner.claimFree(planner.root, pythonIdentifier(name)), planner.root),
    );
  }
}

/** Binds them, after the classes that they hold. */
export function registerContainers(planner: Planner): void {
  for (const { type, local = true } of planner.index.ir.opaqueContainers ?? []) {
    const scope = planner.containers.get(type.spelling) as PyScope;
    const isVector = type.kind === "record" && type.template === "std::vector";
    const parts = typeArguments(type).slice(0, isVector ? 1 : 2);
    const converted = attempt(() => parts.map((each) => convert(planner, each, "out").type));
    if (converted instanceof Refusal)
      throw new BindlineError(`Opaque Containers: cannot bind ${type.spelling}: ${converted.message}`);
    const [first = ANY, second = ANY] = converted;
    const protocol: Protocol = isVector
      ? { kind: "vector", element: first, comparable: parts.every((each) => isComparable(planner, each)) }
      : { kind: "map", key: first, value: second };
    scope.entries.push({ kind: "protocol", protocol });
    planner.root.entries.push({ kind: "scope", scope });
    planner.features.add("containers");
    noteElements(planner, type);
    planner.definitions.push({ kind: "container", scope, type, shape: isVector ? "vector" : "map", local });
  }
}
