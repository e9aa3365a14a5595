// Asks each question of each declaration, and writes the answers onto the IR.

import type { Declaration } from "../../../ir-schema/declarations.js";
import type { Answered, DeclarationMeaning, ParameterMeaning } from "../../../ir-schema/meaning.js";
import { callsOf, functionsOf, isCallable } from "../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import type { ParameterSite } from "./answer.js";
import { inferCount, inferUnit } from "./counts.js";
import { errorHierarchies, inferException, inferMessage } from "./exceptions.js";
import { inferFieldCount, inferOutputCount, inferResultCount } from "./extents.js";
import { combinedTypes, inferFlags } from "./flags.js";
import { inferFreedBy } from "./freeing.js";
import { inferKeeper, inferPassingCallback } from "./kept.js";
import { handedOut, inferLasting } from "./lasting.js";
import { callbackOverloads, inferBySignature, inferFallsBack } from "./overloads.js";
import { inferCopies, inferReferences, intrusiveClasses } from "./ownership.js";
import { inferStartsAs, repeatedHeads } from "./repeated-heads.js";
import { inferBorrows, inferSources } from "./result-sources.js";
import { inferFieldRole, inferRole } from "./roles.js";
import { inferSequence } from "./sequences.js";
import { inferGivenText, inferText } from "./text.js";
import { inferOverrideLengths, inferTextLengths } from "./text-lengths.js";
import { inferCallbacksThrow, inferSynchronized } from "./threads.js";
import { inferFormat, inferKeepsRest } from "./variadics.js";

type Carrier<Meaning> = { binding?: Meaning & { inferred?: Answered<Meaning> } };

/** The edition that `infer` asks. An IR that is filtered already is asked only what later editions have added. */
export const QUESTIONS = 2;

/** An answer that is there already may have been edited, so it stays. */
function note<Meaning, Question extends keyof Meaning>(
  carrier: Carrier<Meaning>,
  question: Question,
  found: Answered<Meaning>[Question],
): void {
  if (!found || carrier.binding?.inferred?.[question]) return;
  carrier.binding = { ...(carrier.binding as Meaning), inferred: { ...carrier.binding?.inferred, [question]: found } };
}

/** In this order, since a later question may build on an earlier answer. */
function inferParameter(site: ParameterSite): void {
  const ask = <Question extends keyof ParameterMeaning>(
    question: Question,
    found: Answered<ParameterMeaning>[Question],
  ) => note<ParameterMeaning, Question>(site.parameter, question, found);
  ask("count", inferCount(site));
  ask("unit", inferUnit(site));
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
  for (const declaration of subjectsOf(index)) {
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
      for (const parameter of declaration.parameters) inferParameter({ index, callable: declaration, parameter });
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
      ask("startsAs", inferStartsAs(declaration, heads));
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
        note<ParameterMeaning, "bySignature">(parameter, "bySignature", inferBySignature(site, rivals));
        note<ParameterMeaning, "keptBy">(parameter, "keptBy", inferPassingCallback(site));
      }
    }
  }
}

/** Writes onto each declaration the answers that it lacks, from the editions after `asked`. */
export function infer(index: IrIndex, asked = 0): void {
  for (const ask of [askFirstEdition, askSecondEdition].slice(asked)) ask(index);
}
