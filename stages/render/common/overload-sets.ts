// Which of a name's overloads C++ would pick, and whether it can pick at all.
import { append } from "../../../ir-schema/collections.js";
import type { Callable, Declaration, RecordDeclaration, UsingDeclaration } from "../../../ir-schema/declarations.js";
import { isCallable, isPublic } from "../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import { bareType } from "../../../ir-schema/queries/type-queries.js";
import { Refusal } from "./outcomes.js";

/** Calls can compete only if they have the same name, and no argument or the same first one. */
function rivalKey(name: string, { parameters: [first] }: Callable, count: number): string {
  return `${name}(${first && count > 0 ? bareType(first.type).spelling : ""}`;
}

export class OverloadSets {
  private readonly overloads = new Map<string, Callable[]>();
  constructor(private readonly index: IrIndex) {
    for (const each of index.all) {
      for (const named of each.kind === "using" && !each.inheritsConstructors ? this.broughtBy(each) : [each]) {
        if (!isCallable(named) || named.specialization) continue;
        const keys = [0, 1].map((count) => rivalKey(each.qualifiedName, named, count));
        for (const key of new Set(keys)) append(this.overloads, key, named);
      }
    }
  }

  /** What a using-declaration names. A member of the class itself hides one with the same signature. */
  broughtBy(using: UsingDeclaration): Declaration[] {
    const signature = ({ id, name }: Declaration) => name + id.slice(id.indexOf("("));
    const targetsOf = (each: Declaration) =>
      each.kind === "using" ? each.targets.flatMap((id) => this.index.get(id) ?? []) : [];
    const members = this.index.ownerOf(using)?.members.filter(({ name }) => name === using.name) ?? [];
    // A template has no address by which to tell it from its like in another base.
    const rivals = [
      ...members.filter(({ kind }) => kind !== "using"),
      ...members.flatMap(targetsOf).filter(({ kind }) => kind === "template"),
    ];
    const hides = (rival: Declaration, target: Declaration) => {
      const home = this.index.ownerOf(target);
      const behind = home ? [home, ...this.index.allBases(home)] : [];
      return (
        rival !== target &&
        signature(rival) === signature(target) &&
        !behind.some((each) => each === this.index.ownerOf(rival))
      );
    };
    // The base may have a using-declaration too, and hide some of what that brings.
    const isHiddenInBase = (target: Declaration) =>
      targetsOf(using).some((each) => hides(each, target) && !hides(target, each));
    return targetsOf(using).filter((target) => !rivals.some((each) => hides(each, target)) && !isHiddenInBase(target));
  }

  /** Whether a call with exactly these parameter types could mean another overload too. It is made on an object of `via`. */
  isAmbiguous(callable: Callable, count: number, via?: RecordDeclaration): boolean {
    const using = via?.members.find((each) => each.kind === "using" && each.targets.includes(callable.id));
    const { qualifiedName } = using ?? callable;
    const competes = (other: Callable) =>
      other !== callable &&
      other.const === callable.const &&
      other.refQualifier === callable.refQualifier &&
      other.parameters.length >= count &&
      other.parameters.slice(count).every((each) => each.default) &&
      callable.parameters.slice(0, count).every(({ type }, position) => {
        const theirs = other.parameters[position]?.type ?? type;
        const bothReferences = type.kind === "reference" && theirs.kind === "reference";
        return bothReferences
          ? type.spelling === theirs.spelling
          : bareType(type).spelling === bareType(theirs).spelling;
      });
    return (
      !callable.specialization &&
      !callable.deduced &&
      (this.overloads.get(rivalKey(qualifiedName, callable, count))?.some(competes) ?? false)
    );
  }

  /** Whether only a call through its address is sure to reach this overload. Throws a refusal if no call is. */
  needsAddress(callable: Callable, count: number, via?: RecordDeclaration): boolean {
    if (!this.isAmbiguous(callable, count, via)) return false;
    const home = this.index.ownerOf(callable);
    const isOpen = !via || !home || via === home || (isPublic(callable) && this.index.ancestors(via).includes(home));
    const hasAddress =
      isOpen && callable.kind !== "constructor" && !(callable.kind === "function" && callable.hiddenFriend);
    if (hasAddress && count === callable.parameters.length) return true;
    const rival = callable.kind === "constructor" ? "constructor" : "overload";
    throw new Refusal("shadowed-overload", `C++ cannot tell a call of it from one of another ${rival}`);
  }

  /** Throws a refusal if no call with `count` arguments is sure to reach this overload. */
  requireReachable(callable: Callable, count: number, via?: RecordDeclaration): void {
    this.needsAddress(callable, count, via);
  }

  /** The constructors that a class declares or inherits with `using`. */
  constructorsOf(record: RecordDeclaration): Callable[] {
    const own = record.members.filter((member) => member.kind === "constructor");
    const parameters = (callable: Callable) => String(callable.parameters.map(({ type }) => type.spelling));
    const inherited = record.members.flatMap((member) => {
      const base =
        member.kind === "using" && member.inheritsConstructors && !member.deleted
          ? this.index.recordOf(member.from)
          : undefined;
      return base ? this.constructorsOf(base) : [];
    });
    const passesOn = (each: Callable) =>
      each.kind === "constructor" && !["copy", "move"].includes(each.constructorKind) && each.parameters.length > 0;
    return [
      ...own,
      ...inherited.filter((each) => passesOn(each) && !own.some((one) => parameters(one) === parameters(each))),
    ];
  }
}

/** Some functions exist only to be inlined, and so have no address. */
export function hasAddress(callable: Callable): boolean {
  if (callable.deduced || callable.explicitObject) return false;
  if (callable.attributes?.some(({ name }) => name === "gnuinline" || name === "always_inline")) return false;
  if (callable.kind === "function") return !callable.hiddenFriend;
  return callable.kind === "method" && !callable.volatile && !callable.refQualifier && !callable.binding?.injected;
}
