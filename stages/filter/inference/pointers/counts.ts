// Which count belongs to which pointer parameter, and what it counts.

import type { Callable, Parameter } from "../../../../ir-schema/declarations.js";
import type { Answer, ParameterAnswers } from "../../../../ir-schema/meaning.js";
import { counterOf, parameterReference } from "../../../../ir-schema/queries/answers.js";
import { isArithmetic, isInteger, isVoid } from "../../../../ir-schema/queries/builtins.js";
import type { IrIndex } from "../../../../ir-schema/queries/ir-index.js";
import { isConst } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import { NUMBER, POINTER, VERB } from "../../../../ir-schema/vocabulary.js";
import { nameWords } from "../../name-words.js";
import { answer, type ParameterSite, wordIn } from "../answer.js";
import { isSize, readCountName } from "../sources/count-names.js";
import { Habit, writtenAs } from "../sources/habits.js";
import { arrayLikeness, goesToCallback, isBytes, isConstText } from "../sources/pointer-names.js";
import { AdjacentCounts } from "./adjacent-counts.js";
import { type Count, type Counts, countNameOf, elementOf, isCounter } from "./count-evidence.js";
import { statedCount } from "./stated-counts.js";

/** Whether a parameter is, by its name, a number of elements. */
export function looksLikeCount(parameter: Parameter | undefined): parameter is Parameter {
  return parameter !== undefined && isInteger(parameter.type) && readCountName(parameter.name) !== undefined;
}

/** Whether things of the type can lie side by side. */
function canBeElement(index: IrIndex, type: Type): boolean {
  if (type.kind !== "record") return type.kind !== "function";
  return type.declaration ? index.recordOf(type)?.traits !== undefined : index.layoutOf(type) !== undefined;
}

/** The pointers that may lead to several things. One that is named like a number leads to that. */
function pointersOf(index: IrIndex, { parameters }: Callable): Parameter[] {
  return parameters.filter((each) => {
    const element = elementOf(each);
    if (each.type.kind !== "pointer" || each.binding?.intent === "array" || !canBeElement(index, element)) return false;
    const isHandle = isVoid(element) && POINTER.handle.test(nameWords(each.name).at(-1) ?? "");
    return !isHandle && each.arrayLength === undefined && (!countNameOf(each) || isConst(element));
  });
}

/** `rows, cols` after the only array of numbers. */
function addShape({ parameters }: Callable, pointers: readonly Parameter[], counts: Counts): void {
  const [only, ...others] = pointers.filter((each) => isArithmetic(elementOf(each)));
  if (!only || others.length > 0 || counts.has(only)) return;
  const [counter, times] = parameters.slice(parameters.indexOf(only) + 1);
  if (!counter || !times || ![counter, times].every((each) => isInteger(each.type) && !each.default)) return;
  const isShape = [NUMBER.rows, NUMBER.columns].every((words) => wordIn(counter, words) ?? wordIn(times, words));
  // A pixel may be less than a byte.
  const evidence = isBytes(elementOf(only)) || arrayLikeness(only) === 0 ? "weak" : "name";
  if (isShape)
    counts.set(only, {
      counter,
      times,
      evidence,
      because: `"${counter.name}" and "${times.name}" are named like its shape`,
    });
}

function countsByNames(index: IrIndex, callable: Callable): Counts {
  const pointers = pointersOf(index, callable);
  const counts: Counts = new Map();
  for (const pointer of pointers) {
    const stated = statedCount(callable, pointer);
    if (stated) counts.set(pointer, stated);
  }
  addShape(callable, pointers, counts);
  new AdjacentCounts(callable, pointers, counts).find();
  return counts;
}

/** The counts of a whole library, whose functions may explain each other. */
export class LibraryCounts {
  private readonly byCallable = new Map<Callable, Counts>();
  /** Whether a pointer is counted by the integer after it: by their types, and by their names too. */
  private readonly ofTypes = new Habit();
  private readonly ofNames = new Habit();

  constructor(
    private readonly index: IrIndex,
    callables: readonly Callable[],
  ) {
    for (const callable of callables) {
      const counts = countsByNames(index, callable);
      this.byCallable.set(callable, counts);
      for (const pair of this.pairsOf(callable)) {
        const count = counts.get(pair[0]);
        const isFirm = count?.counter === pair[1] && count.evidence !== "weak" && !count.times;
        if (pair[1].name !== "") this.ofTypes.note(writtenAs(pair, false), callable.name, isFirm);
        if (count && ["attribute", "comment"].includes(count.evidence))
          this.ofNames.note(writtenAs(pair), callable.name, isFirm);
      }
    }
  }

  private pairsOf(callable: Callable): [pointer: Parameter, number: Parameter][] {
    return pointersOf(this.index, callable).flatMap((pointer) => {
      const next = callable.parameters[callable.parameters.indexOf(pointer) + 1];
      return next && isInteger(next.type) && !next.default ? [[pointer, next]] : [];
    });
  }

  /** For a number whose name is missing or says little. */
  private byHabit(callable: Callable, pointer: Parameter, counter: Parameter): Count | undefined {
    const element = elementOf(pointer);
    if (element.kind === "record" || element.kind === "pointer" || goesToCallback(callable.parameters, pointer))
      return undefined;
    if (VERB.allocating.test(callable.name)) return undefined;
    const isUnnamed = counter.name === "";
    const pair = [pointer, counter];
    const where = isUnnamed ? this.ofTypes.shownBy(writtenAs(pair, false)) : this.ofNames.shownBy(writtenAs(pair));
    const mayBeShorter = isConstText(pointer.type) && (isUnnamed || VERB.bounded.test(callable.name));
    if (where)
      return { counter, evidence: mayBeShorter ? "weak" : "name", because: `${where} has such a pair, and says so` };
    const isWide = /^unsigned long( long)?$/.test(counter.type.spelling);
    if (isUnnamed && isWide && isBytes(element) && !mayBeShorter)
      return { counter, evidence: "type", because: "an unsigned integer of 64 bits follows these bytes" };
    const isPossible = isUnnamed ? isBytes(element) : NUMBER.unit.test(counter.name) && arrayLikeness(pointer) > 0;
    return isPossible ? { counter, evidence: "weak", because: "an integer follows it" } : undefined;
  }

  private countOf(callable: Callable, pointer: Parameter): Count | undefined {
    const counts = this.byCallable.get(callable) ?? new Map();
    const known = counts.get(pointer);
    if (known && known.evidence !== "weak") return known;
    const [, next] = this.pairsOf(callable).find(([each]) => each === pointer) ?? [];
    const habitual =
      next && (known?.counter === next || !isCounter(counts, next)) && this.byHabit(callable, pointer, next);
    return habitual && (!known || habitual.evidence !== "weak") ? habitual : known;
  }

  /** The parameters that hold the number of elements behind a pointer, if anything says so. */
  answers({ callable, parameter }: ParameterSite): Pick<ParameterAnswers, "count" | "times" | "unit"> {
    const found = this.countOf(callable, parameter);
    if (!found) return {};
    const { counter, times, evidence, because, inBytes } = found;
    const reference = (each: Parameter) => parameterReference(callable.parameters, each);
    const unit = inBytes === undefined ? undefined : answer(inBytes ? "bytes" : "elements", evidence, because);
    const count = answer(reference(counter), evidence, because);
    // A rule for the count is the whole answer.
    if (parameter.binding?.count !== undefined) return { count };
    return { count, times: times && answer([reference(times)], evidence, because), unit };
  }
}

/** A size may be in bytes or in elements. Taking it for bytes refuses only what is too much either way. */
export function inferUnit({ callable, parameter }: ParameterSite): Answer<"bytes"> | undefined {
  const counter = counterOf(callable.parameters, parameter);
  const count = counter && readCountName(counter.name);
  return counter && count && isSize(count)
    ? answer("bytes", "name", `"${counter.name}" is named like a size`)
    : undefined;
}
