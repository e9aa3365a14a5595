// The counts that only stand beside their pointers. Names and types grade them.

import type { Callable, Parameter } from "../../../../ir-schema/declarations.js";
import { isArithmetic, isInteger, isVoid } from "../../../../ir-schema/queries/builtins.js";
import { isConst, targetType, unqualifiedType } from "../../../../ir-schema/queries/type-queries.js";
import { NUMBER, POINTER, VERB } from "../../../../ir-schema/vocabulary.js";
import { nameWords } from "../../name-words.js";
import { wordIn } from "../answer.js";
import { type CountName, fitsPointer, hintsAtPointer, isSize, isTally } from "../sources/count-names.js";
import { arrayLikeness, goesToCallback, isBytes, isConstText, isLabel, isNamedMany } from "../sources/pointer-names.js";
import { type Count, type Counts, countNameOf, elementOf, isBound, isCounter } from "./count-evidence.js";

type Grade = "name" | "weak" | undefined;

const isStride = (each: Parameter | undefined) => each && isInteger(each.type) && NUMBER.stride.test(each.name);

/** Whether the name is of one among several, as `line_number` is. */
function isOrdinal({ name }: Parameter, count: CountName): boolean {
  return count.subject.length > 0 && NUMBER.ordinal.test(nameWords(name).at(-1) ?? "");
}

/** Finds the adjacent counts of one function. */
export class AdjacentCounts {
  private readonly parameters: readonly Parameter[];

  /** `pointers` are those that may have a count. Adds to `counts`, which holds the stated ones. */
  constructor(
    private readonly callable: Callable,
    private readonly pointers: readonly Parameter[],
    private readonly counts: Counts,
  ) {
    this.parameters = callable.parameters;
  }

  find(): void {
    for (const number of this.parameters) {
      const count = countNameOf(number);
      if (count && !isCounter(this.counts, number)) this.place(number, count);
      if (count && !isCounter(this.counts, number)) this.reachBack(number, count);
    }
    for (const [pointer, count] of [...this.counts]) this.share(pointer, count);
  }

  /** The next parameter in a direction, past any strides. */
  private beside(parameter: Parameter, step: 1 | -1): Parameter | undefined {
    const next = this.parameters[this.parameters.indexOf(parameter) + step];
    return next && isStride(next) ? this.beside(next, step) : next;
  }

  private freePointer(from: Parameter, step: 1 | -1): Parameter | undefined {
    const next = this.beside(from, step);
    return next && this.pointers.includes(next) && !this.counts.has(next) ? next : undefined;
  }

  private place(number: Parameter, count: CountName): void {
    const [before, after] = [this.freePointer(number, -1), this.freePointer(number, 1)];
    const following = after && this.beside(after, 1);
    // A pointer with a count on each side takes the one after it, unless that starts the next pair.
    const isTaken =
      following && countNameOf(following) && following.type.kind !== "pointer" && !this.leadsPair(following);
    const ofBefore = before && this.grade(before, number, count);
    const ofAfter = after && !isTaken ? this.gradeLeading(after, number, count) : undefined;
    if (before && ofBefore && !(after && ofAfter && this.prefers(after, before, count))) {
      // A number that says nothing of either array may as well count the next.
      const lead = Number(!fitsPointer(count, before.name) && !hintsAtPointer(count, before.name));
      const isContested = after && ofAfter && arrayLikeness(after) + lead > arrayLikeness(before);
      this.add(before, number, isContested ? "weak" : ofBefore, "follows");
    } else if (after && ofAfter) {
      this.add(
        after,
        number,
        before && ofBefore === "name" && arrayLikeness(before) > 0 ? "weak" : ofAfter,
        "precedes",
      );
    }
  }

  /** In `memset(memory, value, size)`, one other number stands between. */
  private reachBack(number: Parameter, count: CountName): void {
    const between = this.beside(number, -1);
    const pointer =
      between && isInteger(between.type) && !countNameOf(between) ? this.freePointer(between, -1) : undefined;
    if (!pointer || number.type.kind === "pointer" || count.subject.length > 0) return;
    const isMemory = isVoid(elementOf(pointer)) || isNamedMany(pointer);
    const grade = isMemory && isBytes(elementOf(pointer)) ? this.grade(pointer, number, count) : undefined;
    if (grade) this.add(pointer, number, isTally(count) && count.measures[0] !== "n" ? "weak" : grade, "follows");
  }

  /** Whether a number is followed by an array that no later number counts. */
  private leadsPair(number: Parameter): boolean {
    const pointer = this.freePointer(number, 1);
    const next = pointer && this.beside(pointer, 1);
    return pointer !== undefined && arrayLikeness(pointer) > 0 && (!next || !countNameOf(next) || this.leadsPair(next));
  }

  private prefers(after: Parameter, before: Parameter, count: CountName): boolean {
    if (hintsAtPointer(count, before.name)) return false;
    return hintsAtPointer(count, after.name) || (arrayLikeness(before) === 0 && arrayLikeness(after) > 0);
  }

  /** How well a number counts the pointer before it. */
  private grade(pointer: Parameter, number: Parameter, count: CountName): Grade {
    const element = elementOf(pointer);
    const fits = fitsPointer(count, pointer.name);
    if ((!fits && isOrdinal(number, count)) || (number.name === "n" && wordIn(this.callable, VERB.indexing)))
      return undefined;
    if (element.kind === "record" && arrayLikeness(pointer) === 0) return undefined;
    if (!fits && this.isHintedByAnother(pointer, number)) return undefined;
    if (goesToCallback(this.parameters, pointer) && (isTally(count) || !fits || !isNamedMany(pointer)))
      return undefined;
    if (number.type.kind === "pointer") return fits && arrayLikeness(pointer) > 0 ? "weak" : undefined;
    // Such a size is that of the new memory.
    if (VERB.allocating.test(this.callable.name) && !isConst(element) && (isVoid(element) || !isNamedMany(pointer)))
      return undefined;
    if (isBound(this.callable, pointer, count)) return "weak";
    if (isConstText(pointer.type)) return this.gradeText(pointer, count);
    if (count.subject.some((word) => NUMBER.noElements.test(word)) && !fits) return "weak";
    if (element.kind === "record" && isSize(count) && count.subject.length > 0) return "weak";
    if (element.kind === "pointer" && !isNamedMany(pointer) && (isSize(count) || (!fits && !isTally(count))))
      return undefined;
    // `block_size` may be the size of anything, but a number of things is that of the array before it.
    if (!fits) return isTally(count) && !wordIn(pointer, POINTER.output) ? "name" : "weak";
    return this.isLabelGiven(pointer) && !hintsAtPointer(count, pointer.name) ? "weak" : "name";
  }

  /** A function that gives an object is told its kind by a label, even by one that is not const. */
  private isLabelGiven(pointer: Parameter): boolean {
    const element = elementOf(pointer);
    const givesObject = targetType(this.callable.result)?.kind === "record" || this.callable.kind === "constructor";
    return isBytes(element) && isLabel(pointer.name) && (isConst(element) || givesObject);
  }

  /** As `part_types` is by `n_parts`, wherever that stands. */
  private isHintedByAnother(pointer: Parameter, number: Parameter): boolean {
    return this.parameters.some((each) => {
      const count = each === number || each === pointer ? undefined : countNameOf(each);
      return count !== undefined && hintsAtPointer(count, pointer.name);
    });
  }

  /** Text ends in a zero, so a number beside it may be anything. */
  private gradeText({ name }: Parameter, count: CountName): Grade {
    if (!fitsPointer(count, name)) return undefined;
    if (hintsAtPointer(count, name)) return "name";
    if (isTally(count)) return POINTER.bytes.test(name) ? "name" : "weak";
    // `buf_size` measures a buffer, which text is only if it is named like one.
    if (count.subject.some((word) => POINTER.memory.test(word)) && !isNamedMany({ name })) return "weak";
    return isLabel(name) ? "weak" : "name";
  }

  /** How well a number counts the pointer after it. */
  private gradeLeading(pointer: Parameter, number: Parameter, count: CountName): Grade {
    const [likeness, element] = [arrayLikeness(pointer), elementOf(pointer)];
    const isNamedLike = hintsAtPointer(count, pointer.name);
    if ((likeness === 0 && !isNamedLike) || isOrdinal(number, count) || goesToCallback(this.parameters, pointer))
      return undefined;
    if (isVoid(element) && POINTER.userData.test(pointer.name)) return undefined;
    if (isConstText(pointer.type) && likeness < 2) return isTally(count) ? undefined : "weak";
    if (number.type.kind === "pointer" || isBound(this.callable, pointer, count)) return "weak";
    if (!fitsPointer(count, pointer.name) && !isNamedLike) return "weak";
    return likeness === 2 || (isConst(element) && isArithmetic(element) && !isBytes(element)) ? "name" : "weak";
  }

  private add(pointer: Parameter, counter: Parameter, evidence: Grade & string, place: string): void {
    const times = place === "follows" ? this.otherFactor(pointer, counter) : undefined;
    const because = `"${counter.name}" ${place} it and is named like a count`;
    const inBytes =
      times && [counter, times].some((each) => isSize(countNameOf(each) ?? { measures: [], subject: [] }));
    this.counts.set(pointer, { counter, times, evidence, because, inBytes: inBytes || undefined });
  }

  /** In `fread` and `qsort`, the bytes are a number of elements times the size of one. */
  private otherFactor(pointer: Parameter, counter: Parameter): Parameter | undefined {
    const next = this.beside(counter, 1);
    const [first, second] = [countNameOf(counter), next && isInteger(next.type) ? countNameOf(next) : undefined];
    if (!first || !second || !isVoid(elementOf(pointer))) return undefined;
    const isPlain = ({ subject }: CountName) => subject.every((word) => /^(el\w*|items?|memb\w*)$/.test(word));
    const isPair = (isSize(first) && isTally(second)) || (isTally(first) && isSize(second));
    return isPair && isPlain(first) && isPlain(second) ? next : undefined;
  }

  /** Gives a count to the arrays beside the one that has it, on the side away from the count. */
  private share(pointer: Parameter, count: Count): void {
    const step = this.parameters.indexOf(count.counter) > this.parameters.indexOf(pointer) ? -1 : 1;
    const name = countNameOf(count.counter);
    const isOwn = !name || hintsAtPointer(name, pointer.name);
    const isCopied = isConstText(pointer.type) && VERB.copyingText.test(this.callable.name);
    for (let other = this.freePointer(pointer, step); other; other = this.freePointer(other, step)) {
      const element = elementOf(other);
      const isAlike = unqualifiedType(element).spelling === unqualifiedType(elementOf(pointer)).spelling;
      const isPair = !isOwn && count.evidence !== "weak" && this.goTogether(other, pointer);
      const isFirm = (isPair && !isBound(this.callable, other, name)) || (isCopied && isAlike && !isConst(element));
      const isPossible = isBytes(element)
        ? isAlike && !isOwn && arrayLikeness(other) > 0
        : arrayLikeness(other) > Number(isOwn || (step < 0 && !isConst(element)));
      if (!isFirm && !isPossible) return;
      const because = `it stands beside ${pointer.name || "a pointer"}, which "${count.counter.name}" counts`;
      this.counts.set(other, { ...count, evidence: isFirm ? "name" : "weak", because });
    }
  }

  /** Whether two arrays are named as a pair that has one length. */
  private goTogether(other: Parameter, counted: Parameter): boolean {
    const [a, b] = [other, counted].map(({ name }) => nameWords(name).join("")) as [string, string];
    const element = elementOf(other);
    if (isConstText(other.type) || element.kind === "record" || element.kind === "pointer" || a === "") return false;
    if (!isConst(element) && wordIn(this.callable, VERB.reducing)) return false;
    if (a.replace(/\d$/, "") === b.replace(/\d$/, "")) return true;
    const areEnds = POINTER.end.test(a) && POINTER.end.test(b);
    if (isBytes(element)) return VERB.pairing.test(this.callable.name) && (areEnds || /^[ab]{2}$/.test(a + b));
    const hasStride = isStride(this.parameters[this.parameters.indexOf(other) + 1]);
    return hasStride || areEnds || POINTER.companions.some((names) => names.test(a) && names.test(b));
  }
}
