// Tells a constant that is as clang read it from one that was edited.
import { createHash } from "node:crypto";
import type { Declaration, Enumerator } from "../declarations.js";
import type { IrIndex } from "./ir-index.js";

/** The word that stands for a constant, or for one of an enum's enumerators, in the IR's `constantDigests`. */
export function constantDigest(declaration: Declaration, enumerator?: Enumerator): string {
  const value = enumerator ? [enumerator.name, enumerator.value] : "value" in declaration && declaration.value;
  return createHash("sha256")
    .update(JSON.stringify([declaration.id, declaration.qualifiedName, value]))
    .digest("base64url")
    .slice(0, 6);
}

/** The `constantDigests` of an IR that nobody has edited yet. */
export function digestConstants({ all }: IrIndex): string {
  const words = all.flatMap((each) => {
    if (each.kind === "enum") return each.enumerators.map((enumerator) => constantDigest(each, enumerator));
    return "value" in each ? [constantDigest(each)] : [];
  });
  return words.join(" ");
}
