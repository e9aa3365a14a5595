// Binds the macros that are no constants, and keeps the names that public ones have replaced.
//
// All this comes after everything else, so that it never takes a name from a declaration.

import type { Declaration, FunctionDeclaration, MacroDeclaration } from "../../../../ir-schema/declarations.js";
import { declarationAnswer } from "../../../../ir-schema/queries/answers.js";
import { isInteger } from "../../../../ir-schema/queries/builtins.js";
import { isCallable } from "../../../../ir-schema/queries/declaration-queries.js";
import { pointerTo, targetType } from "../../../../ir-schema/queries/type-queries.js";
import { docstringOf } from "../../common/docstrings.js";
import { attempt, Refusal } from "../../common/outcomes.js";
import { pythonName } from "../../common/python-names.js";
import type { CallSpec } from "../calls/call-spec.js";
import { withEffects } from "../calls/effects.js";
import { offerOutputForms } from "../calls/output-forms.js";
import { planOverload } from "../calls/overloads.js";
import type { Call } from "../model/calls.js";
import type { Overload } from "../model/entries.js";
import { spellType, verbatim } from "../model/python-types.js";
import { requireRuntime } from "../plain/abilities.js";
import type { Planner } from "../planner.js";
import { bindVariable } from "./data/data-members.js";

const identifiersIn = ({ expansion = "" }: FunctionDeclaration) => new Set(expansion.match(/[A-Za-z_]\w*/g));

function macroSpec(macro: MacroDeclaration, callable: FunctionDeclaration): CallSpec {
  return {
    declaration: callable,
    invocation: { kind: "macro", callable },
    parameters: callable.parameters,
    result: callable.result,
    binding: { ...macro.binding, ...callable.binding },
  };
}

function planMacroCall(planner: Planner, macro: MacroDeclaration, callable: FunctionDeclaration): Overload<Call> {
  const overload = planOverload(planner, macroSpec(macro, callable));
  for (const name of identifiersIn(callable))
    for (const used of planner.globals.named(name)) planner.needSymbol(used, { id: macro.id });
  const takesIntegers = callable.parameters.some(({ type }) => isInteger(type));
  return withEffects({ ...overload, subject: { id: macro.id } }, takesIntegers ? [{ kind: "takes-characters" }] : []);
}

/** Gives what is bound in the module under `path` a further name. */
function addName(planner: Planner, name: string, path: string, doc = ""): void {
  const form = planner.root.functions.has(path) ? "function-alias" : "alias";
  planner.addAttribute(planner.root, {
    name,
    form,
    type: verbatim(path),
    value: path,
    doc,
    source: { kind: "class", path },
  });
}

function bindAliasMacro(planner: Planner, macro: MacroDeclaration, aliasOf: string): void {
  const name = pythonName(planner.index, macro);
  const targets = planner.globals.named(aliasOf);
  const variable = targets.find((each) => each.kind === "variable");
  const names = targets
    .filter((each) => planner.outcomes.get(each)?.status === "bound" || each.kind === "function")
    .map((each) => planner.renamed.get(each) ?? pythonName(planner.index, each));
  const path = names.find((each) => planner.root.names.has(each));
  if (path === undefined) throw new Refusal("unbound-type", `${aliasOf} is not bound`);
  if (variable)
    bindVariable(planner, { ...variable, id: macro.id, binding: { ...variable.binding, name } }, planner.root);
  else if (path !== name) addName(planner, name, path, docstringOf(macro));
  planner.outcomes.bound(macro, name, `another name for ${path}`);
}

function bindExpansion(planner: Planner, macro: MacroDeclaration, functions: readonly FunctionDeclaration[]): void {
  const { root, outcomes } = planner;
  const name = pythonName(planner.index, macro);
  if (!macro.parameters && functions.length > 0) requireRuntime(planner, "a macro that is evaluated at each use");
  if (!macro.text.includes("::") && functions.some(({ expansion }) => /(?<![\w>])::\w+::/.test(expansion ?? "")))
    requireRuntime(planner, "a macro that needs a using-directive");
  const planned = functions.map((each) => attempt(() => planMacroCall(planner, macro, each)));
  // One struct among several may be unbound.
  const overloads = planned.flatMap((each) => (each instanceof Refusal ? [] : each));
  const [first] = overloads;
  if (!first && planned[0] instanceof Refusal) throw planned[0];
  if (!first || root.names.has(name)) throw new Refusal("name-conflict", `${name} is taken`);
  if (macro.parameters)
    for (const each of overloads) {
      const entry = planner.addOverload(root, name, "function", each);
      offerOutputForms(planner, entry, macroSpec(macro, each.declaration as FunctionDeclaration), each);
    }
  else
    planner.addAttribute(root, {
      name,
      form: "constant",
      type: first.result,
      doc: first.doc,
      source: { kind: "accessors", get: first.body, holder: "nothing" },
      subject: first.subject,
    });
  outcomes.bound(macro, name, macro.parameters ? "a function" : spellType(first.result));
}

/** Each argument has a function of its own, and the macro gives a tuple of their results, which a call spreads. */
function bindParts(planner: Planner, macro: MacroDeclaration, parts: readonly FunctionDeclaration[]): void {
  const { root, outcomes, index } = planner;
  const name = pythonName(index, macro);
  requireRuntime(planner, "a macro that stands for several arguments");
  const overloads = parts.map((each) => [each.name, planMacroCall(planner, macro, each)] as const);
  planner.claim(root, name);
  for (const [own, overload] of overloads)
    planner.addOverload(root, own, "function", { ...overload, declaration: undefined, doc: "" });
  const names = [...new Set(parts.map((each) => each.name))];
  const parameters = macro.parameters && overloads[0]?.[1].parameters.map((each) => each.name);
  root.entries.push({
    kind: "protocol",
    protocol: { kind: "spread", name, parts: names, parameters },
    subject: { id: macro.id },
  });
  outcomes.bound(macro, name, `${names.length} arguments`);
}

function bindMacro(planner: Planner, macro: MacroDeclaration): void {
  if (macro.aliasOf !== undefined) bindAliasMacro(planner, macro, macro.aliasOf);
  else if (macro.parts) bindParts(planner, macro, macro.parts);
  else bindExpansion(planner, macro, macro.functions ?? []);
}

/** Whether the macro is left to `bindMacros`. */
export function isComputedMacro(declaration: Declaration): boolean {
  return (
    declaration.kind === "macro" && (declaration.aliasOf ?? declaration.functions ?? declaration.parts) !== undefined
  );
}

/** A variadic function cannot say what callback it takes, so each typedef for one makes a pointer of a callable. */
function bindCallbackMakers(planner: Planner): void {
  const { index, outcomes, root } = planner;
  if (!index.all.some((each) => isCallable(each) && each.variadic && declarationAnswer(each, "keepsRest"))) return;
  for (const alias of index.all) {
    if (alias.kind !== "alias" || index.parentOf(alias) || !planner.admits(alias)) continue;
    const type = alias.type.kind === "function" ? pointerTo(alias.type) : alias.type;
    const name = pythonName(index, alias);
    if (targetType(type)?.kind !== "function" || root.names.has(name)) continue;
    const parameters = [{ name: "function", type, binding: { textLengths: declarationAnswer(alias, "textLengths") } }];
    const overload = attempt(() =>
      planOverload(planner, { invocation: { kind: "identity" }, parameters, result: type }),
    );
    if (overload instanceof Refusal || overload.body.arguments[0]?.crossing.kind !== "callback") continue;
    planner.addOverload(root, name, "function", { ...overload, subject: { id: alias.id }, doc: docstringOf(alias) });
    outcomes.bound(alias, name, "makes a function pointer of a callable");
  }
}

export function bindMacros(planner: Planner): void {
  const { index, outcomes } = planner;
  for (const [declaration, path] of planner.renamed) {
    const own = pythonName(index, declaration);
    if (planner.root.names.has(path) && !planner.root.names.has(own)) addName(planner, own, path);
  }
  const macros = index.all
    .filter((each) => each.kind === "macro")
    .filter((each) => isComputedMacro(each) && planner.admits(each));
  for (const macro of macros.toSorted((a, b) => Number(a.aliasOf !== undefined) - Number(b.aliasOf !== undefined))) {
    const refusal = attempt(() => bindMacro(planner, macro));
    if (!(refusal instanceof Refusal)) continue;
    // A macro with no parameters has never counted against `--strict`.
    outcomes.set(
      macro,
      macro.parameters || refusal.reason === "needs-runtime"
        ? refusal
        : { status: "ignored", reason: "no-value", message: refusal.message },
    );
  }
  bindCallbackMakers(planner);
}
