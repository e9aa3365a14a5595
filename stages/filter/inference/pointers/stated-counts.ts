// The counts that a header states: in an attribute, a bound or a comment, or by naming a number after its pointer.

import type { Callable, Parameter } from "../../../../ir-schema/declarations.js";
import { isVoid } from "../../../../ir-schema/queries/builtins.js";
import { PHRASE } from "../../../../ir-schema/vocabulary.js";
import { accessOf, countedByAttribute } from "../sources/attributes.js";
import { commentedCount, commentedDirection } from "../sources/comments.js";
import { isSize, isTally, namesPointer, readCountName } from "../sources/count-names.js";
import { isConstText, isNamedMany, isPlural } from "../sources/pointer-names.js";
import { type Count, canCount, countNameOf, elementOf, isBound } from "./count-evidence.js";

/** A count behind a pointer may be only written, and then its first value means nothing. */
function isRead(callable: Callable, counter: Parameter): boolean {
  return counter.type.kind !== "pointer" || ["in", "in-out"].includes(commentedDirection(callable, counter) ?? "");
}

function fromAttribute(callable: Callable, pointer: Parameter): Count | undefined {
  const name = countedByAttribute(pointer);
  const named = callable.parameters.find((each) => each.name === name);
  if (named && canCount(named))
    return { counter: named, evidence: "attribute", because: `counted_by(${name})`, inBytes: false };
  const { mode, counter } = accessOf(callable, pointer) ?? {};
  if (!counter || !canCount(counter)) return undefined;
  const evidence = isBound(callable, pointer, readCountName(counter.name)) ? "weak" : "attribute";
  return { counter, evidence, because: `access(${mode})`, inBytes: isVoid(elementOf(pointer)) };
}

/** As in `double values[count]`. */
function fromBound({ parameters }: Callable, { arrayBound }: Parameter): Count | undefined {
  const counter = parameters.find((each) => each.name !== "" && each.name === arrayBound && canCount(each));
  return counter && { counter, evidence: "type", because: `it is declared with [${arrayBound}]`, inBytes: false };
}

function fromComment(callable: Callable, pointer: Parameter): Count | undefined {
  if (!callable.doc?.parameters) return undefined;
  for (const counter of callable.parameters.filter((each) => each !== pointer && canCount(each) && !each.default)) {
    const remark = commentedCount(callable, pointer, counter);
    if (remark === undefined) continue;
    const isLimit = isConstText(pointer.type) && PHRASE.atMost.test(remark);
    const isFirm = isRead(callable, counter) && !isLimit && !isBound(callable, pointer, readCountName(counter.name));
    const inBytes = PHRASE.inBytes.test(remark) || /\bsize\b/i.test(remark) || undefined;
    return { counter, evidence: isFirm ? "comment" : "weak", because: `the comment says "${remark}"`, inBytes };
  }
  return undefined;
}

function fromName(callable: Callable, pointer: Parameter): Count | undefined {
  const { parameters } = callable;
  const distance = (each: Parameter) => Math.abs(parameters.indexOf(each) - parameters.indexOf(pointer) - 0.1);
  const [counter] = parameters
    .filter(
      (each) => each !== pointer && namesPointer(countNameOf(each) ?? { measures: [], subject: [] }, pointer.name),
    )
    .sort((a, b) => Number(!isRead(callable, a)) - Number(!isRead(callable, b)) || distance(a) - distance(b));
  const count = countNameOf(counter);
  if (!counter || !count) return undefined;
  const { kind } = elementOf(pointer);
  const isOne = (kind === "record" || kind === "pointer") && !isPlural(pointer.name) && !isNamedMany(pointer);
  // `pool_size` beside `pool` tells how large that one is, or is to be.
  if (isOne && (!isTally(count) || distance(counter) > 1.5)) return undefined;
  const isFirm = isRead(callable, counter) && !isBound(callable, pointer, count) && !(isOne && kind === "record");
  const because = `"${counter.name}" is named after it`;
  return { counter, evidence: isFirm ? "name" : "weak", because, inBytes: isSize(count) || undefined };
}

export function statedCount(callable: Callable, pointer: Parameter): Count | undefined {
  return (
    fromAttribute(callable, pointer) ??
    fromBound(callable, pointer) ??
    fromComment(callable, pointer) ??
    fromName(callable, pointer)
  );
}
