// Reads the entries of `Uses`: asks the compiler whether each is valid, and makes a declaration of one that is.

import { configPlace } from "../../../ir-schema/config-place.js";
import type { Callable, Declaration, Parameter } from "../../../ir-schema/declarations.js";
import { BindlineError } from "../../../ir-schema/errors.js";
import { signatureOf } from "../../../ir-schema/queries/declaration-queries.js";
import { isStandardContainer } from "../../../ir-schema/queries/standard-types.js";
import { bareType, builtinType, isConst, isNamed } from "../../../ir-schema/queries/type-queries.js";
import { isLambdaClass } from "../../../ir-schema/syntax/lambda-types.js";
import { splitFunctionType } from "../../../ir-schema/syntax/type-syntax.js";
import { askSignature, type Trial, tryCall, whyInvalid } from "../deduction/try-call.js";
import { GLOBAL } from "../questions.js";
import type { Reading } from "../reading.js";
import { type Entity, isAliasEntity, isNamespace, isTypeEntity } from "../symbols/entities.js";
import { OF_USES } from "../symbols/symbol-table.js";
import { holdsLambda, nameLambdaType } from "./lambda-classes.js";
import { followsUses } from "./reaching.js";
import { formsFor, type UseForms } from "./use-forms.js";
import {
  hasArguments,
  innermostAuto,
  namedIn,
  ownName,
  reachedType,
  scopeNamed,
  siteOfUse,
  splitUse,
  typeNamed,
  type Use,
} from "./use-sites.js";

/** An entry that is valid. */
export interface MetUse {
  readonly cxx: string;
  /** The type or the variable, or the function that stands for the call. */
  readonly entity: Entity;
  /** The template that it gives arguments to, and those arguments. */
  readonly subscript?: { readonly template: Entity; readonly arguments: string };
}

/** `callable` is a function or any template. */
export type Meaning = "namespace" | "callable";

/** C++ does not accept an entry. */
export class InvalidUse extends BindlineError {
  constructor(
    readonly cxx: string,
    readonly reason: string,
    where?: string,
    /** What it names, if that is nothing that an entry can bind. */
    readonly meaning?: Meaning,
  ) {
    super(`Uses: ${cxx} is not valid: ${reason}`, where);
  }
}

/** The entity, the reason why there is none, or undefined while a question is open. */
type Outcome = Entity | string | undefined;

function meaningOf({ probes }: Reading, cxx: string): Meaning | undefined {
  if (!/^[\w:]+$/.test(cxx) || probes.type(GLOBAL, cxx)) return undefined;
  const checks = [`namespace named = ::${cxx};`, `using ::${cxx};`].map((code) => probes.check("void", code));
  return (["namespace", "callable"] as const).find((_, at) => checks[at] === "");
}

/** A variable, a specialization of one or an enumerator, with the class that it has. */
function variableNamed(reading: Reading, cxx: string): Entity | undefined {
  const { table, probes } = reading;
  const use = splitUse(cxx);
  const printed = probes.type(GLOBAL, `decltype(::${cxx})`);
  const canonical = printed && holdsLambda(printed) ? nameLambdaType(reading, `::${cxx}`, printed) : printed;
  const type = canonical ? reachedType(reading, canonical) : undefined;
  const scope = type && type.kind !== "function" && scopeNamed(reading, use.qualifier);
  if (!scope) return undefined;
  const declared = scope.names.get(ownName(use))?.find(({ node }) => node.kind === "VarDecl");
  const variable = declared ?? table.foreignVariable(scope, ownName(use), `decltype(::${cxx})`);
  return canonical === printed ? variable : Object.assign(variable, { madeUpType: canonical, isReached: true });
}

/** An alias of a standard container, whose elements a program then reaches. */
function containerAliasNamed(reading: Reading, cxx: string, canonical: string): Entity | undefined {
  const use = splitUse(cxx);
  const { spelling } = reachedType(reading, canonical);
  const scope = isStandardContainer(spelling) ? scopeNamed(reading, use.qualifier) : undefined;
  if (!scope) return undefined;
  const declared = scope.names.get(ownName(use))?.find(isAliasEntity);
  return declared ?? reading.table.foreignAlias(scope, ownName(use), canonical);
}

/** A frozen module must have the name too, such as `std::mt19937`, if no kept file declares it. */
function enterForeignAlias(reading: Reading, cxx: string, canonical: string): void {
  const { qualifier, template: name } = splitUse(cxx);
  const scope = !cxx.endsWith(">") ? scopeNamed(reading, qualifier) : undefined;
  if (scope && isNamespace(scope) && !scope.names.has(name)) reading.table.foreignAlias(scope, name, canonical);
}

/** An entry that is no call. */
function readNameUse(reading: Reading, cxx: string): Outcome {
  const { probes } = reading;
  const { misses } = probes;
  const canonical = probes.type(GLOBAL, cxx);
  if (canonical === undefined) return undefined;
  const entity = canonical
    ? (typeNamed(reading, cxx) ?? containerAliasNamed(reading, cxx, canonical))
    : variableNamed(reading, cxx);
  if (entity && canonical && isTypeEntity(entity)) enterForeignAlias(reading, cxx, canonical);
  if (entity) return entity.failure ?? entity;
  if (probes.misses > misses) return undefined;
  if (canonical) return "bindline makes no class of this type";
  // Its questions must be answered before the refusal is final.
  meaningOf(reading, cxx);
  const problem = probes.check("void", `(void)sizeof(${cxx});`);
  return probes.misses > misses ? undefined : problem || "it is no class and no variable";
}

/** A valid call, which is in no scope yet. */
interface FoundCall {
  readonly scope: Entity;
  readonly entity: Entity;
  readonly call: Callable;
}

function declare({ scope, entity, call }: FoundCall, declared: Map<Entity, Declaration>): Entity {
  const id = `${call.kind}:${call.qualifiedName}${signatureOf(call)} ${call.assigns ? "assigned" : "used"}`;
  const twin = scope.members.find((each) => declared.get(each)?.id === id);
  if (twin) return twin;
  scope.members.push(entity);
  declared.set(entity, { ...call, id });
  return entity;
}

function findCall(reading: Reading, use: Use): FoundCall | string | undefined {
  const { table, probes } = reading;
  const { misses } = probes;
  // A specialization adds its friends to the namespace.
  for (const type of (followsUses(reading) && use.parameters?.filter((each) => /> ?&$/.test(each))) || [])
    typeNamed(reading, type.replace(/ ?&$/, ""));
  const site = siteOfUse(reading, use);
  const forms = site && formsFor(reading, use.parameters ?? [], site.overloads, use.assigns);
  if (probes.misses > misses) return undefined;
  if (!site || !forms) return `${use.qualifier} is no class or namespace`;
  const { scope, name, overloads, form } = site;
  const friendOf = "hiddenFriend" in form ? overloads[0]?.friendOf : undefined;
  const entity = table.create({ kind: "FunctionDecl", name }, name, scope, { friendOf });
  const model = {
    id: "",
    name,
    qualifiedName: entity.qualifiedName,
    location: overloads[0]?.node.location ?? OF_USES,
    result: builtinType("void"),
    parameters: forms.names.map((each) => ({ name: each, type: builtinType("void") })),
    ...form,
  } as Callable;
  const trialOf = (own: Callable, types: readonly string[]): Trial => ({
    entity,
    model: own,
    types,
    isGlobal: true,
    isUse: true,
  });
  const trialsOf = (own: Callable) => {
    const constant = forms.constant && followsUses(reading) ? [trialOf(own, forms.constant)] : [];
    return [
      ...constant.filter((each) => mayGiveView(reading, each)),
      ...forms.lists.map((types) => trialOf(own, types)),
    ];
  };
  const trials = trialsOf(model);
  const mayBeFriend = model.kind === "function" && !model.hiddenFriend && overloads.some((each) => each.friendOf);
  let call = firstValid(reading, trials, forms);
  // Only a call by the bare name finds a function that its argument's class has as a friend.
  if (call === null && mayBeFriend) call = firstValid(reading, trialsOf({ ...model, hiddenFriend: true }), forms);
  if (call === null) return trials[0] ? whyInvalid(reading, trials[0]) : "an argument has no C++ type";
  return typeof call === "object" ? { scope, entity, call: withForwarded(call, forms) } : call;
}

function withForwarded(call: Callable, { forwarded }: UseForms): Callable {
  const isWritten = ({ type }: Parameter) => type.kind === "reference" && !type.rvalue && !isConst(type.referent);
  const parameters = call.parameters.map(
    (each, at): Parameter => (forwarded[at] && isWritten(each) ? { ...each, forwarded: true } : each),
  );
  return { ...call, parameters };
}

/** Whether the call returns an object of a library's class, or that is not known yet. */
function mayGiveView(reading: Reading, trial: Trial): boolean {
  const signature = askSignature(reading, trial);
  const result = signature && splitFunctionType(signature)?.result;
  return signature === undefined || (trial.model.kind !== "constructor" && /^(?!std::)[\w:]+<.*>$/s.test(result ?? ""));
}

/** As `tryCall`, or null if C++ has none of the calls. */
function firstValid(reading: Reading, trials: readonly Trial[], forms: UseForms): Callable | string | null | undefined {
  // Asked together, they take one round.
  const signatures = reading.probes.aside(() => trials.map((trial) => askSignature(reading, trial)));
  let problem: string | null = null;
  for (const trial of trials.filter((_, at) => signatures[at] !== null)) {
    // The overload that C++ chooses does not compile, and another would give something else.
    if (problem !== null && forms.convertsNumber(trial.types)) continue;
    const call = tryCall(reading, trial);
    if (typeof call !== "string") return call;
    problem ??= call;
  }
  return problem;
}

function subscriptOf(reading: Reading, use: Use): MetUse["subscript"] {
  const scope = hasArguments(use) ? scopeNamed(reading, use.qualifier) : undefined;
  const template = scope && namedIn(reading, scope, use.template).find(({ pattern }) => pattern);
  return template && { template, arguments: use.arguments.join(",").replace(/\s/g, "") };
}

/** The class of what an entry gives, if that has a lambda in its type. */
function lambdaClassOf(reading: Reading, cxx: string): Outcome {
  const use = splitUse(cxx);
  const found = use.parameters ? findCall(reading, use) : readNameUse(reading, cxx);
  if (typeof found !== "object") return found;
  const type = bareType("call" in found ? found.call.result : reachedType(reading, found.madeUpType ?? "void"));
  return (isNamed(type) && isLambdaClass(type) && reading.table.types.get(type.name)) || `${cxx} gives no lambda`;
}

function readUse(reading: Reading, entry: string, declared: Map<Entity, Declaration>): Outcome {
  const inner = innermostAuto(entry);
  if (inner) {
    const made = lambdaClassOf(reading, inner.entry);
    return typeof made === "object" ? readUse(reading, inner.replacedBy(made.name), declared) : made;
  }
  const use = splitUse(entry);
  if (!use.parameters) return readNameUse(reading, entry);
  const found = findCall(reading, use);
  return typeof found === "object" ? declare(found, declared) : found;
}

/** The entries that are valid, and the errors of those that are not. One that waits for an answer is in neither. */
export function readUses(reading: Reading, declared: Map<Entity, Declaration>) {
  const met: MetUse[] = [];
  const unmet = new Map<string, BindlineError>();
  (reading.raw ? [] : (reading.config.Uses ?? [])).forEach((cxx, index) => {
    if (isStandardContainer(cxx)) return;
    const outcome = readUse(reading, cxx, declared);
    if (typeof outcome === "string") {
      // An explicit specialization that is not entered yet may still make it valid.
      const where = configPlace(reading.configLines, ["Uses", index]);
      if (reading.probes.settled) unmet.set(cxx, new InvalidUse(cxx, outcome, where, meaningOf(reading, cxx)));
    } else if (outcome) {
      const isConstructor = declared.get(outcome)?.kind === "constructor";
      const hasSubscript = !isConstructor && !innermostAuto(cxx);
      met.push({ cxx, entity: outcome, subscript: hasSubscript ? subscriptOf(reading, splitUse(cxx)) : undefined });
    }
  });
  return { met, unmet };
}
