// Binds the macros that are no constants, for the CPU.

import type { FunctionDeclaration, MacroDeclaration } from "../../../../ir-schema/declarations.js";
import { attempt, Refusal } from "../../common/outcomes.js";
import { pythonName } from "../../common/python-names.js";
import { addOverload } from "./callables.js";
import type { NumbaPlanner } from "./planner.js";
import { planOverload, type Signature } from "./signatures.js";

function signatureOf(macro: MacroDeclaration, callable: FunctionDeclaration): Signature {
  const { parameters, result } = callable;
  return { subject: { id: macro.id }, name: macro.name, parameters, result, invocation: { kind: "macro", callable } };
}

function bindExpansion(planner: NumbaPlanner, macro: MacroDeclaration, path: string): void {
  const signatures = (macro.functions ?? []).map((each) => signatureOf(macro, each));
  const [first] = signatures;
  if (!first) throw new Refusal("function-macro", "it stands for several arguments");
  if (!macro.parameters) {
    const accessors = [planOverload(planner, first)];
    planner.claimUnlisted(path);
    planner.add({ kind: "variable", path, isLive: true, accessors });
    return;
  }
  // One struct among several may be unbound.
  const outcomes = signatures.map((each) => attempt(() => addOverload(planner, { function: path }, each)));
  if (outcomes.every((each) => each instanceof Refusal)) throw outcomes[0];
}

function bindMacro(planner: NumbaPlanner, macro: MacroDeclaration): void {
  const { aliasOf } = macro;
  const path = pythonName(planner.index, macro);
  if (planner.has(path)) throw new Refusal("name-conflict", `${path} is taken`);
  if (aliasOf === undefined) bindExpansion(planner, macro, path);
  else if (!planner.has(aliasOf) || planner.isVariable(aliasOf))
    throw new Refusal("unbound-type", `${aliasOf} is no bound function or class`);
  else {
    planner.claim(path, "_OTHER_SYMBOLS");
    planner.add({ kind: "alias", path, meaning: aliasOf });
  }
  planner.outcomes.bound(macro, path, aliasOf === undefined ? "a macro" : `another name for ${aliasOf}`);
}

/** It comes after everything else, so that a macro never takes a name from a declaration. */
export function bindMacros(planner: NumbaPlanner): void {
  const macros = planner.index.all
    .filter((each) => each.kind === "macro")
    .filter((each) => each.value === undefined && planner.admits(each));
  for (const macro of macros.toSorted((a, b) => Number(a.aliasOf !== undefined) - Number(b.aliasOf !== undefined))) {
    const refusal = attempt(() => bindMacro(planner, macro));
    if (!(refusal instanceof Refusal)) continue;
    // A macro with no parameters has never counted against `--strict`.
    const ignored = { status: "ignored", reason: "no-value", message: refusal.message } as const;
    planner.outcomes.set(macro, macro.parameters ? refusal : ignored);
  }
}
