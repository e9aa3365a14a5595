// Asks each question of each declaration, and writes the answers onto the IR.
import type { Answered, DeclarationMeaning, ParameterMeaning } from "../../../ir-schema/meaning.js";
import { isCallable } from "../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import type { ParameterSite } from "./answer.js";
import { inferCount, inferUnit } from "./counts.js";
import { inferException } from "./exceptions.js";
import { combinedTypes, inferFlags } from "./flags.js";
import { inferKeeper } from "./kept.js";
import { inferBorrows, inferSources } from "./result-sources.js";
import { inferRole } from "./roles.js";
import { inferSequence } from "./sequences.js";
import { inferOverrideLengths, inferText, inferTextLengths } from "./text.js";

type Carrier<Meaning> = { binding?: Meaning & { inferred?: Answered<Meaning> } };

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
  ask("text", inferText(site));
  ask("textLengths", inferTextLengths(site.parameter.type));
  ask("keptBy", inferKeeper(site));
}

/** Writes onto each declaration the answers that it lacks. */
export function infer(index: IrIndex): void {
  const combined = combinedTypes(index);
  for (const declaration of index.all) {
    const ask = <Question extends keyof DeclarationMeaning>(
      question: Question,
      found: Answered<DeclarationMeaning>[Question],
    ) => note<DeclarationMeaning, Question>(declaration, question, found);
    if (declaration.kind === "record") {
      ask("borrows", inferBorrows(index, declaration));
      ask("exception", inferException(index, declaration));
      ask("sequence", inferSequence(index, declaration));
    } else if (declaration.kind === "enum") ask("flags", inferFlags(declaration, combined));
    else if (declaration.kind === "field" || declaration.kind === "variable")
      ask("textLengths", inferTextLengths(declaration.type));
    else if (isCallable(declaration)) {
      for (const parameter of declaration.parameters) inferParameter({ index, callable: declaration, parameter });
      ask("textLengths", inferOverrideLengths(declaration));
      ask("pointsInto", inferSources(index, declaration));
    }
  }
}
