// Which of a name's overloads C++ would pick, and whether it can pick at all.
import { append } from "../../../ir-schema/collections.js";
import type { Callable, RecordDeclaration } from "../../../ir-schema/declarations.js";
import { isCallable } from "../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import { bareType } from "../../../ir-schema/queries/type-queries.js";
import { Refusal } from "./outcomes.js";

/** Calls can compete only if they have the same name, and no argument or the same first one. */
function rivalKey({ qualifiedName, parameters: [first] }: Callable, count: number): string {
  return `${qualifiedName}(${first && count > 0 ? bareType(first.type).spelling : ""}`;
}

export class OverloadSets {
  private readonly overloads = new Map<string, Callable[]>();

  constructor(private readonly index: IrIndex) {
    for (const each of index.all) {
      if (!isCallable(each) || each.specialization) continue;
      for (const key of new Set([rivalKey(each, 0), rivalKey(each, 1)])) append(this.overloads, key, each);
    }
  }

  /** Whether a call with exactly these parameter types could mean another overload too. */
  private isAmbiguous(callable: Callable, count = callable.parameters.length): boolean {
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
      (this.overloads.get(rivalKey(callable, count))?.some(competes) ?? false)
    );
  }

  /** Whether only a call through its address is sure to reach this overload. Throws a refusal if no call is. */
  needsAddress(callable: Callable, count: number): boolean {
    if (!this.isAmbiguous(callable, count)) return false;
    const hasAddress = callable.kind !== "constructor" && !(callable.kind === "function" && callable.hiddenFriend);
    if (hasAddress && count === callable.parameters.length) return true;
    const rival = callable.kind === "constructor" ? "constructor" : "overload";
    throw new Refusal("shadowed-overload", `C++ cannot tell a call of it from one of another ${rival}`);
  }

  /** Throws a refusal if no call with `count` arguments is sure to reach this overload. */
  requireReachable(callable: Callable, count: number): void {
    this.needsAddress(callable, count);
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
