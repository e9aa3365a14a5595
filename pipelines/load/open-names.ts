// The names of a loaded module for which C++ may take more than what is bound, with their places in Python.

import type { Declaration, RecordDeclaration } from "../../ir-schema/declarations.js";
import type { Ir } from "../../ir-schema/ir.js";
import { isCallable, isPublic, patternOf, takesObject } from "../../ir-schema/queries/declaration-queries.js";
import { IrIndex } from "../../ir-schema/queries/ir-index.js";
import { isLambdaClass } from "../../ir-schema/syntax/lambda-types.js";
import { operatorMethodName, pythonOperator } from "../../stages/render/common/operators.js";
import { namespaceRole, pythonIdentifier, pythonName } from "../../stages/render/common/python-names.js";
import type { Report } from "../../stages/render/common/report.js";
import { isCustomization } from "../../stages/render/common/screening.js";
import { type FreeOperators, freeOperators, infixNames, operatorsOf } from "./open-operators.js";
import { type Opening, type OpenName, openingsIn, REASONS } from "./openings.js";

/** What a module of the same headers says of a new one. */
export interface Neighbour {
  readonly boundElsewhere: ReadonlySet<string>;
  readonly operators: FreeOperators;
}

const CONVERSIONS = { __int__: "operator long", __float__: "operator double" };

const CONSTANTS: ReadonlyMap<string | undefined, readonly string[]> = new Map([
  ["std::integral_constant", ["value"]],
  ["std::ratio", ["num", "den"]],
]);

const isInfix = ({ kind }: OpenName) => ["operator", "reflected", "in-place", "printer"].includes(kind);

class Lister {
  /** The paths of the classes that this module binds itself. */
  private readonly classes: ReadonlyMap<string, string>;
  /** The qualified names of the methods and method templates that take an object. */
  private readonly methods: ReadonlySet<string>;

  constructor(
    private readonly index: IrIndex,
    private readonly report: Report,
    private readonly neighbour: Neighbour | undefined,
  ) {
    const isOwnClass = (each: Declaration | undefined) =>
      each?.kind === "record" && !isCustomization(index, each) && !neighbour?.boundElsewhere.has(each.id);
    this.classes = new Map(report.bound.filter(({ id }) => isOwnClass(index.get(id))).map(({ id, as }) => [id, as]));
    const isMethod = (pattern: Declaration) => isCallable(pattern) && takesObject(pattern);
    this.methods = new Set(index.all.filter((each) => isMethod(patternOf(each))).map((each) => each.qualifiedName));
  }

  /** With paths that start in the declaration's scope. */
  private namesOf([declaration, why]: Opening): OpenName[] {
    const { index } = this;
    const pattern = patternOf(declaration);
    const { qualifiedName: cxx } = declaration;
    const owner = index.ownerOf(declaration)?.qualifiedName;
    const named = (kind: OpenName["kind"]) => [{ path: pythonName(index, declaration), cxx, kind, why }];
    if (declaration.kind === "alias" || declaration.kind === "variable") return named(declaration.kind);
    if (pattern.kind === "record" || pattern.kind === "alias" || pattern.kind === "variable") return named("class");
    if (!isCallable(pattern)) return [];
    if (pattern.kind === "constructor")
      return owner ? [{ path: "__init__", cxx: owner, kind: "constructor", why }] : [];
    if (pattern.kind === "conversion") {
      const conversions = why === "template" ? Object.entries(CONVERSIONS) : [];
      return conversions.map(([path, name]) => ({ path, cxx: `${owner}::${name}`, kind: "method", why }));
    }
    const kind = this.methods.has(cxx) ? "method" : "function";
    if (pattern.operator === undefined) return named(kind);
    const special = pythonOperator(pattern)?.name;
    const path = special ? `__${special}__` : operatorMethodName(pattern);
    return infixNames(pattern, why) ?? (path && kind === "method" ? [{ path, cxx, kind, why }] : []);
  }

  /** Undefined for a scope that this module does not have itself. */
  private stepsTo(scope: Declaration | undefined): string[] | undefined {
    const { index } = this;
    if (scope && scope.kind !== "namespace") return this.classes.get(scope.id)?.split(".");
    if (this.neighbour) return undefined;
    const role = scope ? namespaceRole(index, scope, this.report.module) : "root";
    if (!scope || role === "root") return [];
    const around = this.stepsTo(index.parentOf(scope));
    return around && (role === "transparent" ? around : [...around, pythonName(index, scope)]);
  }

  private placed(scope: Declaration | undefined, names: readonly OpenName[]): OpenName[] {
    const steps = names.length > 0 ? this.stepsTo(scope) : undefined;
    return steps ? names.map((each) => ({ ...each, path: [...steps, each.path].join(".") })) : [];
  }

  declared(): OpenName[] {
    const { index } = this;
    return openingsIn(index, this.report).flatMap((opening) => {
      const names = this.namesOf(opening).filter((each) => index.ownerOf(opening[0]) || !isInfix(each));
      return this.placed(index.parentOf(opening[0]), names);
    });
  }

  /** The templates that using-declarations and using-directives bring into a scope, under the scope's own name. */
  borrowed(): OpenName[] {
    const { index } = this;
    return index.all.flatMap((using) => {
      if (using.kind !== "using" || using.namespace === "alias" || using.inheritsConstructors || using.access)
        return [];
      const [scope, owner] = [index.parentOf(using), index.ownerOf(using)];
      const named = using.targets.flatMap((id) => index.get(id) ?? []);
      const targets = named.flatMap((each) => (each.kind === "namespace" ? each.members : each));
      const templates = targets.filter((each) => each.kind === "template" && !each.partial);
      const names = templates.flatMap((each) => this.namesOf([each, "template"]));
      const asMember = (each: OpenName) => (isInfix(each) ? each : { ...each, cxx: using.qualifiedName });
      return this.placed(scope, owner ? names.map(asMember) : names.filter((each) => !isInfix(each)));
    });
  }

  /** The functions that class templates declare as their friends, which each specialization adds to the namespace. */
  friends(): OpenName[] {
    const { index } = this;
    return index.all.flatMap((template) => {
      const pattern = template.kind === "template" && !index.ownerOf(template) ? template.pattern : undefined;
      const friends =
        pattern?.kind === "record" ? pattern.members.map(patternOf).filter((each) => each.kind === "function") : [];
      const names = friends.filter(({ operator }) => operator === undefined).map(({ name }) => name);
      const scope = index.parentOf(template);
      const qualifier = template.qualifiedName.slice(0, -index.cxxName(template).length);
      return this.placed(
        scope,
        names.map((name) => ({
          path: pythonIdentifier(name),
          cxx: qualifier + name,
          kind: "function",
          why: "unbound",
        })),
      );
    });
  }

  /** The constants that a class has from a standard base, whose members nobody has read. */
  constants(): OpenName[] {
    const { index } = this;
    return this.records.flatMap((record) => {
      const bases = [record, ...index.ancestors(record)].flatMap(({ bases = [] }) => bases.filter(isPublic));
      const names = bases.flatMap(({ type }) => (type.kind === "record" && CONSTANTS.get(type.template)) || []);
      const cxx = (name: string) => `${record.qualifiedName}::${name}`;
      return this.placed(
        record,
        names.map((path) => ({ path, cxx: cxx(path), kind: "variable", why: "unbound" })),
      );
    });
  }

  private get records(): RecordDeclaration[] {
    return Array.from(this.classes.keys(), (id) => this.index.get(id)).filter((each) => each?.kind === "record");
  }

  /** What may be done with an object that has a lambda in its type, which the module's own use gives. */
  unreadMembers(): OpenName[] {
    return (this.neighbour ? this.records.filter(isLambdaClass) : []).flatMap((record) => {
      const cxx = `auto(${this.index.ir.config.Uses?.at(-1)})`;
      return this.placed(record, [
        { path: "__getattr__", cxx, kind: "members", why: "unbound" },
        { path: "__call__", cxx: `${cxx}::operator()`, kind: "method", why: "unbound" },
        { path: "__getitem__", cxx, kind: "item", why: "unbound" },
      ]);
    });
  }

  operators(): OpenName[] {
    const { index, neighbour } = this;
    const free = [freeOperators(index, this.report), ...(neighbour ? [neighbour.operators] : [])];
    return this.records.flatMap((record) => this.placed(record, operatorsOf(index, record, free)));
  }

  /** None if the config has chosen what to bind. */
  namespaces(): OpenName[] {
    const { config } = this.index.ir;
    if (config["File List"]?.length || config.Select) return [];
    const named = this.index.all.filter(
      (each) => each.kind === "namespace" && !each.inline && !each.name.includes("("),
    );
    return [undefined, ...named.filter((each) => each.name !== "std" && !each.binding?.exclude)].flatMap((scope) =>
      this.placed(scope, [
        { path: "__getattr__", cxx: scope ? `${scope.qualifiedName}::` : "", kind: "namespace", why: "unbound" },
      ]),
    );
  }
}

export function listOpenNames(ir: Ir, report: Report, neighbour?: Neighbour): OpenName[] {
  const lister = new Lister(new IrIndex(ir), report, neighbour);
  const weight = ({ kind, why }: OpenName) => (kind === "item" ? REASONS.length : REASONS.indexOf(why));
  const all = [
    ...lister.constants(),
    ...lister.operators(),
    ...lister.unreadMembers(),
    ...lister.friends(),
    ...lister.borrowed(),
    ...lister.declared(),
  ].sort((a, b) => weight(a) - weight(b));
  return [...new Map(all.map((each) => [each.path, each])).values(), ...lister.namespaces()];
}
