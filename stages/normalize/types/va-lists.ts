// Tells a `va_list` from the `char *` that it is on Windows and on Apple's processors.

import type { Declaration } from "../../../ir-schema/declarations.js";
import type { Ir } from "../../../ir-schema/ir.js";
import { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import { mapDeclaredTypes, mapWrittenNames, type NameVisitor } from "../../../ir-schema/queries/written-names.js";
import { hasPlainVaList } from "../../system/platform/object-formats.js";

const NAMES = /^(::|std::)?(__(gnuc|builtin|darwin)_)?va_list$/;

const marked: NameVisitor = ({ text }, meant) =>
  NAMES.test(text) && meant.spelling === "char *" ? { kind: "unknown", spelling: "va_list", written: text } : meant;

/** The IR's declarations, with an unknown type wherever a header names one. */
export function withVaLists(ir: Ir): Declaration[] {
  if (!hasPlainVaList(ir.provenance.triple)) return ir.declarations;
  const index = new IrIndex(ir);
  return mapDeclaredTypes(ir.declarations, (type, site) =>
    type.spelling.includes("char *") ? mapWrittenNames(index, type, site, marked) : type,
  );
}
