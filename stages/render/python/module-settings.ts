// What the config adds to the module itself.

import { BindlineError } from "../../../ir-schema/errors.js";
import type { MappedException } from "../../../ir-schema/ir.js";
import { pythonIdentifier } from "../common/python-names.js";
import { opencvAttributes } from "./libraries/opencv.js";
import { readAnnotation, splitDotted } from "./model/annotations.js";
import type { AttributeEntry } from "./model/entries.js";
import type { Definition } from "./model/scopes.js";
import type { Planner } from "./planner.js";

type Attribute = Pick<AttributeEntry, "name" | "type" | "source"> & { readonly doc?: string };

export function addModuleAttributes(planner: Planner): void {
  const { root, index } = planner;
  const attributes = Object.entries(index.ir.config.Attributes ?? {}).map(([name, given]): Attribute => {
    const { cxx, type = "", doc } = typeof given === "string" ? { cxx: given, type: "", doc: "" } : given;
    return {
      name: pythonIdentifier(name),
      type: readAnnotation(type, root),
      doc,
      source: { kind: "config-expression", code: cxx },
    };
  });
  for (const { name, source, type, doc = "" } of [...attributes, ...opencvAttributes(planner)] as Attribute[]) {
    if (root.names.has(name))
      throw new BindlineError(
        `Attributes: the module has "${name}" already; choose another name, or exclude the declaration`,
      );
    planner.addAttribute(root, { name, form: "variable", type, doc, source });
  }
}

/** Each comes after its bases and before what derives from it. Of the others, the first in the config catches first. */
export function addMappedExceptions({ index, definitions, root }: Planner): void {
  const mapped = (index.ir.exceptions ?? []).toReversed().toSorted((a, b) => a.bases.length - b.bases.length);
  for (const exception of mapped) {
    const isEarlier = (each: Definition) =>
      each.kind === "mapped-exception"
        ? catchesLess(exception, each.exception)
        : "record" in each && exception.bases.includes(each.record.id);
    const { module, name } = splitDotted(exception.raises);
    definitions.splice(definitions.findLastIndex(isEarlier) + 1, 0, {
      kind: "mapped-exception",
      scope: root,
      exception,
      module: module || "builtins",
      name,
    });
  }
}

function catchesLess(own: MappedException, other: MappedException): boolean {
  return other.bases.every((id) => own.bases.includes(id));
}
