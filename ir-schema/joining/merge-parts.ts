// Joins the contents of several translation units or IR files.
import { compareText } from "../collections.js";
import type { Diagnostic, Ir } from "../ir.js";
import { joinRedeclarations } from "./merge-declarations.js";

export type IrContent = Pick<Ir, "declarations" | "externalTypes" | "instantiated" | "subscripts" | "diagnostics">;

/** Joins what several translation units declare. */
export function mergeContents(parts: readonly IrContent[]): IrContent {
  const conflicts: Diagnostic[] = [];
  const declarations = joinRedeclarations(
    parts.flatMap((part) => part.declarations),
    conflicts,
  );
  // An entry with a layout wins over one from a unit in which the type is incomplete.
  const externals = parts
    .flatMap((part) => part.externalTypes ?? [])
    .sort((a, b) => Number(Boolean(a.layout)) - Number(Boolean(b.layout)));
  const externalTypes = [...new Map(externals.map((type) => [type.name, type])).values()].sort((a, b) =>
    compareText(a.name, b.name),
  );
  const instantiated = Object.fromEntries(parts.flatMap((part) => Object.entries(part.instantiated ?? {})));
  const subscripts = Object.fromEntries(parts.flatMap((part) => Object.entries(part.subscripts ?? {})));
  const diagnostics = [...parts.flatMap((part) => part.diagnostics), ...conflicts];
  return {
    declarations,
    ...(externalTypes.length > 0 && { externalTypes }),
    ...(Object.keys(instantiated).length > 0 && { instantiated }),
    ...(Object.keys(subscripts).length > 0 && { subscripts }),
    diagnostics: [...new Map(diagnostics.map((each) => [JSON.stringify(each), each])).values()],
  };
}
