// Asks each question of each declaration, and writes the answers onto the IR.

import type { Declaration } from "../../../ir-schema/declarations.js";
import type { Answered, DeclarationMeaning, ParameterMeaning } from "../../../ir-schema/meaning.js";
import { callsOf, functionsOf, isCallable } from "../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import type { ParameterSite } from "./answer.js";
import { inferMovesBuffer } from "./lifetimes/buffer-moves.js";
import { HandleEnds, inferFreedBy } from "./lifetimes/freeing.js";
import { inferKeeper, inferPassingCallback } from "./lifetimes/kept.js";
import { handedOut, inferLasting } from "./lifetimes/lasting.js";
import { inferCopies, inferReferences, intrusiveClasses } from "./lifetimes/ownership.js";
import { inferPointerCopies } from "./lifetimes/pointer-copies.js";
import { inferClassUsesPython, inferUsesPython } from "./lifetimes/python-use.js";
import { inferBorrows, inferSources } from "./lifetimes/result-sources.js";
import { inferStreamed } from "./lifetimes/streams.js";
import { inferCallbacksThrow, inferSynchronized } from "./lifetimes/threads.js";
import { inferUnit, LibraryCounts } from "./pointers/counts.js";
import { inferFieldCount, inferOutputCount, inferResultCount } from "./pointers/extents.js";
import { inferNullable } from "./pointers/nullable.js";
import { inferOutput, outputHabit } from "./pointers/outputs.js";
import { inferAnyObject, inferFieldRole, inferLists, inferRole } from "./pointers/roles.js";
import {
  inferCopied,
  inferCopiedText,
  inferFieldCopied,
  inferFormatting,
  inferGivenText,
  inferText,
} from "./pointers/text.js";
import { inferOverrideLengths, inferTextLengths } from "./pointers/text-lengths.js";
import { inferFormat, inferKeepsRest } from "./pointers/variadics.js";
import { errorHierarchies, inferException, inferMessage } from "./types/exceptions.js";
import { combinedTypes, inferFlags } from "./types/flags.js";
import { inferHidesState } from "./types/hidden-state.js";
import { callbackOverloads, inferBySignature, inferFallsBack } from "./types/overloads.js";
import { inferStartsAs, repeatedHeads } from "./types/repeated-heads.js";
import { inferSequence } from "./types/sequences.js";
import { inferFromSequence } from "./types/small-classes.js";

type Carrier<Meaning> = { binding?: Meaning & { inferred?: Answered<Meaning> } };

/** The edition that `infer` asks. An IR that is filtered already is asked only what later editions have added. */
export const QUESTIONS = 4;

/** An answer that is there already may have been edited, so it stays. */
function note<Meaning, Question extends keyof Meaning>(
  carrier: Carrier<Meaning>,
  question: Question,
  found: Answered<Meaning>[Question],
): void {
  if (!found || carrier.binding?.inferred?.[question]) return;
  carrier.binding = { ...(carrier.binding as Meaning), inferred: { ...carrier.binding?.inferred, [question]: found } };
}

function askingOf({ parameter }: ParameterSite) {
  return <Question extends keyof ParameterMeaning>(question: Question, found: Answered<ParameterMeaning>[Question]) =>
    note<ParameterMeaning, Question>(parameter, question, found);
}

/** In this order, since a later question may build on an earlier answer. */
function inferParameter(site: ParameterSite, counts: LibraryCounts): void {
  const ask = askingOf(site);
  const { count, times, unit } = counts.answers(site);
  ask("count", count);
  ask("times", times);
  ask("unit", unit ?? inferUnit(site));
  ask("role", inferRole(site));
  ask("countedBy", inferOutputCount(site));
  ask("text", inferText(site));
  ask("textLengths", inferTextLengths(site.parameter));
  ask("keptBy", inferKeeper(site));
}

/** What a function keeps and returns builds on the answers about classes, so those come first. */
function subjectsOf(index: IrIndex): Declaration[] {
  const all = index.all.flatMap((each) => (each.kind === "macro" ? functionsOf(each) : [each, ...callsOf(each)]));
  return all.toSorted((a, b) => Number(b.kind === "record") - Number(a.kind === "record"));
}

function asking(declaration: Declaration) {
  return <Question extends keyof DeclarationMeaning>(
    question: Question,
    found: Answered<DeclarationMeaning>[Question],
  ) => note<DeclarationMeaning, Question>(declaration, question, found);
}

function askFirstEdition(index: IrIndex): void {
  const givers = handedOut(index);
  const combined = combinedTypes(index);
  const hierarchies = errorHierarchies(index);
  const subjects = subjectsOf(index);
  const counts = new LibraryCounts(index, subjects.filter(isCallable));
  for (const declaration of subjects) {
    const ask = asking(declaration);
    if (declaration.kind === "record") {
      ask("borrows", inferBorrows(index, declaration));
      ask("lasting", inferLasting(index, declaration, givers));
      ask("exception", inferException(index, declaration, hierarchies));
      ask("message", inferMessage(declaration));
      ask("sequence", inferSequence(index, declaration));
    } else if (declaration.kind === "enum") ask("flags", inferFlags(declaration, combined));
    else if (declaration.kind === "variable" || declaration.kind === "alias")
      ask("textLengths", inferTextLengths(declaration));
    else if (declaration.kind === "field") {
      ask("textLengths", inferTextLengths(declaration));
      ask("countedBy", inferFieldCount(index, declaration));
      ask("role", inferFieldRole(index, declaration));
    } else if (isCallable(declaration)) {
      ask("countedBy", inferResultCount(declaration));
      ask("freedBy", inferFreedBy(declaration));
      ask("format", inferFormat(declaration));
      ask("keepsRest", inferKeepsRest(declaration));
      for (const parameter of declaration.parameters)
        inferParameter({ index, callable: declaration, parameter }, counts);
      ask("textLengths", inferOverrideLengths(declaration));
      ask("pointsInto", inferSources(index, declaration));
    }
  }
}

function askSecondEdition(index: IrIndex): void {
  const heads = repeatedHeads(index);
  const rivals = callbackOverloads(index);
  const intrusive = intrusiveClasses(index);
  for (const declaration of subjectsOf(index)) {
    const ask = asking(declaration);
    if (declaration.kind === "record") {
      ask("startsAs", inferStartsAs(index, declaration, heads));
      ask("references", inferReferences(index, declaration, intrusive));
      ask("synchronized", inferSynchronized(index, declaration));
      ask("copies", inferCopies(index, declaration));
    } else if (declaration.kind === "field" || declaration.kind === "variable") {
      ask("text", inferGivenText(declaration.type));
    } else if (isCallable(declaration)) {
      ask("text", inferGivenText(declaration.result));
      ask("fallsBack", inferFallsBack(index, declaration));
      ask("callbacksThrow", inferCallbacksThrow(index, declaration));
      for (const parameter of declaration.parameters) {
        const site = { index, callable: declaration, parameter };
        askingOf(site)("bySignature", inferBySignature(site, rivals));
        askingOf(site)("keptBy", inferPassingCallback(site));
      }
    }
  }
}

function askThirdEdition(index: IrIndex): void {
  const subjects = subjectsOf(index);
  const callables = subjects.filter(isCallable);
  const [outputs, ends] = [outputHabit(callables), new HandleEnds(callables)];
  for (const each of subjects)
    if (each.kind === "record") asking(each)("usesPython", inferClassUsesPython(index, each));
  for (const callable of callables) {
    asking(callable)("endsHandle", ends.infer(callable));
    asking(callable)("usesPython", inferUsesPython(index, callable));
    asking(callable)("movesBuffer", inferMovesBuffer(index, callable));
    for (const parameter of callable.parameters) {
      const site = { index, callable, parameter };
      const ask = askingOf(site);
      ask("role", inferOutput(site, outputs) ?? inferAnyObject(site));
      ask("nullable", inferNullable(site));
      ask("streamed", inferStreamed(site));
      ask("text", inferCopiedText(site));
      ask("copied", inferCopied(site));
      ask("format", inferFormatting(parameter));
      ask("lists", inferLists(site));
    }
  }
  for (const each of subjects) if (each.kind === "field") asking(each)("copied", inferFieldCopied(each));
  for (const each of subjects) if (each.kind === "record") asking(each)("fromSequence", inferFromSequence(index, each));
  for (const each of subjects)
    if (each.kind === "field" || each.kind === "variable") asking(each)("format", inferFormatting(each));
}

function askFourthEdition(index: IrIndex): void {
  for (const each of subjectsOf(index).filter(isCallable))
    asking(each)("pointerCopies", inferPointerCopies(index, each));
}

/** Writes onto each declaration the answers that it lacks, from the editions after `asked`. */
export function infer(index: IrIndex, asked = 0): void {
  // Questions of each edition build on this one.
  for (const each of index.all) if (each.kind === "record") asking(each)("hidesState", inferHidesState(index, each));
  for (const ask of [askFirstEdition, askSecondEdition, askThirdEdition, askFourthEdition].slice(asked)) ask(index);
}
