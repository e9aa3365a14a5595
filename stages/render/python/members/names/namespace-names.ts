// Gives a namespace the names that aliases and using-directives bring into it.
//
// This comes after everything else, so that it never takes a name from a declaration.

import { append } from "../../../../../ir-schema/collections.js";
import type { UsingDeclaration } from "../../../../../ir-schema/declarations.js";
import { pythonName } from "../../../common/python-names.js";
import type { Entry, PyScope } from "../../model/scopes.js";
import type { Planner } from "../../planner.js";

/** An alias or a directive, with the scope that it stands in and the one that it names. */
export interface NamespaceLink {
  readonly using: UsingDeclaration;
  readonly scope: PyScope;
  readonly target: PyScope;
}

interface Found {
  readonly home: PyScope;
  readonly entry: Entry;
}

function nameOf(entry: Entry): string | undefined {
  if (entry.kind === "scope") return entry.scope.name;
  return "name" in entry ? entry.name : undefined;
}

class Linker {
  /** What each scope has before any directive is followed. */
  private readonly own = new Map<PyScope, Map<string, Entry>>();

  constructor(
    private readonly planner: Planner,
    private readonly directives: readonly NamespaceLink[],
  ) {}

  private targetsOf(scope: PyScope): PyScope[] {
    return this.directives.filter((each) => each.scope === scope).map(({ target }) => target);
  }

  /** An empty submodule is not made. */
  hasContent(scope: PyScope, seen = new Set<PyScope>()): boolean {
    if (seen.has(scope)) return false;
    seen.add(scope);
    const counts = (entry: Entry) =>
      entry.kind === "scope" && entry.scope.kind === "module"
        ? this.hasContent(entry.scope, seen)
        : nameOf(entry) !== undefined;
    return scope.entries.some(counts) || this.targetsOf(scope).some((each) => this.hasContent(each, seen));
  }

  /** The scope and those that its directives lead to, but none past one that `hides` them. */
  private reachedFrom(scope: PyScope, hides: (each: PyScope) => boolean): PyScope[] {
    const reached = new Set([scope]);
    for (const each of reached) for (const target of hides(each) ? [] : this.targetsOf(each)) reached.add(target);
    return [...reached];
  }

  /** As in C++, a namespace's own name hides those that its directives would give. */
  private lookUpAll(scope: PyScope): Map<string, Found[]> {
    const names = new Set(
      this.reachedFrom(scope, () => false).flatMap((each) => [...(this.own.get(each)?.keys() ?? [])]),
    );
    const lookUp = (name: string) =>
      this.reachedFrom(scope, (each) => this.own.get(each)?.has(name) === true).flatMap((home) => {
        const entry = this.own.get(home)?.get(name);
        return entry ? [{ home, entry }] : [];
      });
    return new Map(Array.from(names, (name) => [name, lookUp(name)]));
  }

  private namedEntries({ entries }: PyScope): Map<string, Entry> {
    const named = new Map<string, Entry>();
    for (const entry of entries) {
      const name = nameOf(entry);
      const isEmpty = entry.kind === "scope" && entry.scope.kind === "module" && !this.hasContent(entry.scope);
      if (name !== undefined && !isEmpty) named.set(name, entry);
    }
    return named;
  }

  /** False if the name can simply refer to the other scope's object. */
  private bindAgain(scope: PyScope, name: string, list: readonly Found[]): boolean {
    const { planner } = this;
    const [{ entry }] = list as [Found];
    if (list.length > 1) {
      // Several functions are overloads. Anything else is ambiguous.
      const functions = list.map((each) => each.entry).filter((each) => each.kind === "function");
      for (const overload of functions.length === list.length ? functions.flatMap(({ overloads }) => overloads) : [])
        planner.addOverload(scope, name, "function", {
          ...overload,
          parameters: overload.parameters.map((each) => ({ ...each })),
        });
    } else if (entry.kind === "attribute" && entry.source.kind === "accessors") planner.addAttribute(scope, entry);
    else if (entry.kind === "module-alias") addAlias(planner, scope, name, entry.module);
    else if (entry.kind === "scope" && entry.scope.kind === "module") addAlias(planner, scope, name, entry.scope);
    else return false;
    return true;
  }

  followDirectives(): void {
    for (const each of new Set(this.directives.flatMap(({ scope, target }) => [scope, target])))
      this.own.set(each, this.namedEntries(each));
    for (const scope of new Set(this.directives.map((each) => each.scope))) {
      const shown = new Map<PyScope, string[]>();
      for (const [name, list] of this.lookUpAll(scope)) {
        if (scope.names.has(name) || this.bindAgain(scope, name, list)) continue;
        scope.names.add(name);
        append(shown, (list[0] as Found).home, name);
      }
      for (const [module, names] of shown) scope.entries.push({ kind: "shown", module, names });
    }
  }
}

function addAlias(planner: Planner, scope: PyScope, name: string, module: PyScope): void {
  planner.claim(scope, name);
  scope.entries.push({ kind: "module-alias", name, module });
}

export function bindNamespaceNames(planner: Planner, links: readonly NamespaceLink[]): void {
  const { index, outcomes, root, moduleName } = planner;
  // A namespace that is named like the module is the module itself, under an alias too.
  const showsAll = ({ using, scope }: NamespaceLink) =>
    using.namespace === "directive" || (scope === root && pythonName(index, using) === moduleName);
  const linker = new Linker(
    planner,
    links.filter((each) => showsAll(each) && each.scope !== each.target),
  );
  for (const { using, scope, target } of links.filter((each) => linker.hasContent(each.target))) {
    const name = pythonName(index, using);
    if (using.namespace === "directive") outcomes.bound(using, scope.path, `the names of ${using.name}`);
    else if (!scope.names.has(name)) {
      addAlias(planner, scope, name, target);
      outcomes.bound(using, scope.dotted(name), `another name for ${target.module}`);
    }
  }
  linker.followDirectives();
}
