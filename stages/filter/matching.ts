// Matches a config's patterns with declarations.
import { append } from "../../ir-schema/collections.js";
import type { ConfigPath } from "../../ir-schema/config-place.js";
import type { Callable, Declaration, Enumerator } from "../../ir-schema/declarations.js";
import { displayName, isCallable, patternOf } from "../../ir-schema/queries/declaration-queries.js";
import { unqualifiedType } from "../../ir-schema/queries/type-queries.js";
import { globTest, isRegexPattern, squeezed } from "../../ir-schema/rule-patterns.js";
import { splitList } from "../../ir-schema/syntax/cxx-tokens.js";
import { ConfigTypes } from "./config-types.js";
import type { Filtering } from "./filtering.js";

/** Finds the declarations that a config's pattern means. */
export class Matcher {
  private readonly spellings = new Map<Declaration, string[]>();
  private readonly aliases = new Map<string, string[]>();
  private resolver: ConfigTypes | undefined;

  constructor(private readonly filtering: Filtering) {
    for (const each of filtering.index.all) {
      const id = each.kind === "alias" && each.type.kind === "record" ? each.type.declaration : undefined;
      if (id && !filtering.index.ownerOf(each)) append(this.aliases, id, each.qualifiedName);
    }
  }

  get types(): ConfigTypes {
    this.resolver ??= new ConfigTypes(this.filtering.index);
    return this.resolver;
  }

  /** The name without template arguments. */
  ownName(declaration: Declaration): string {
    const template =
      "specialization" in declaration ? this.filtering.index.get(declaration.specialization?.template) : undefined;
    return template?.name ?? declaration.name;
  }

  /** A member of `Vec3<float>` is also found through `Vec3` and through an alias such as `Vec3f`. */
  namesOf(declaration: Declaration): string[] {
    const known = this.spellings.get(declaration);
    if (known) return known;
    const { index } = this.filtering;
    const owner = index.ownerOf(declaration);
    const own = index.cxxName(declaration);
    const prefix = declaration.qualifiedName.slice(0, declaration.qualifiedName.length - own.length);
    const prefixes = owner
      ? [...this.namesOf(owner), ...(this.aliases.get(owner.id) ?? [])].map((name) => `${name}::`)
      : [prefix];
    const names = [...new Set(prefixes.flatMap((each) => [each + own, each + this.ownName(declaration)]))];
    this.spellings.set(declaration, names);
    return names;
  }

  private test(pattern: string, path: ConfigPath, exact: boolean): (name: string) => boolean {
    if (isRegexPattern(pattern)) {
      const regex = this.filtering.regex(path, pattern.slice(1, -1));
      return (name) => regex.test(name);
    }
    const wanted = squeezed(pattern);
    return exact ? (name) => squeezed(name) === wanted : globTest(pattern);
  }

  private hasSignature(callable: Callable, list: string, qualifier: string): boolean {
    const texts = splitList(list).filter((each) => each !== "void");
    const same = (text: string, position: number) => {
      const type = callable.parameters[position]?.type;
      if (!type) return false;
      return (
        squeezed(text) === squeezed(type.written ?? type.spelling) ||
        unqualifiedType(this.types.resolve(text, callable)).spelling === unqualifiedType(type).spelling
      );
    };
    return (
      texts.length === callable.parameters.length &&
      texts.every(same) &&
      (callable.const === true || !qualifier.includes("const"))
    );
  }

  declarations(pattern: string, path: ConfigPath): Declaration[] {
    const { all } = this.filtering.index;
    const named = (text: string) => {
      const matching = (exact: boolean) => {
        const test = this.test(text, path, exact);
        return all.filter((each) => this.namesOf(each).some(test));
      };
      // `operator*` and `Box<int *>` are names before they are globs.
      const exact = matching(true);
      return exact.length > 0 || !/[*?]/.test(text) ? exact : matching(false);
    };
    const signature =
      pattern.startsWith("/") || /operator\s*\(\)$/.test(pattern)
        ? null
        : pattern.match(/^(.*?operator\s*\(\)|[^(]+)\((.*)\)([\s\w&]*)$/s);
    if (!signature) return named(pattern);
    const [, name = "", list = "", qualifier = ""] = signature;
    return named(name).filter((each) => {
      const callable = patternOf(each);
      return isCallable(callable) && this.hasSignature(callable, list, qualifier);
    });
  }

  enumerators(pattern: string, path: ConfigPath): Enumerator[] {
    const test = this.test(pattern, path, true);
    return this.filtering.index.all.flatMap((each) => {
      if (each.kind !== "enum" || pattern.startsWith("/")) return [];
      const scopes = this.namesOf(each).flatMap((name) => [
        `${name}::`,
        ...(each.scoped ? [] : [name.replace(/[^:]*$/, "")]),
      ]);
      return each.enumerators.filter(({ name }) => scopes.some((scope) => test(scope + name)));
    });
  }

  /** What a pattern that matches nothing may have meant. */
  candidates(pattern: string): string[] {
    return this.filtering.index.all.map((each) => (pattern.includes("(") ? displayName(each) : each.qualifiedName));
  }
}
