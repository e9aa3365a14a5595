import type { Callable, Declaration, RecordDeclaration } from "../../../ir-schema/declarations.js";
import { cxxScopeName, isCallable } from "../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import { bareType } from "../../../ir-schema/queries/type-queries.js";
import { cxxSpelling, globalName, makeType, spellArguments } from "../../../ir-schema/syntax/type-spelling.js";
import { Refusal } from "./outcomes.js";

/** Spells the C++ that reaches a declaration, the same for every target. */
export class CallSpeller {
  private readonly overloads = new Map<string, Callable[]>();

  constructor(private readonly index: IrIndex) {
    for (const each of index.all) {
      if (!isCallable(each) || each.specialization) continue;
      const set = this.overloads.get(each.qualifiedName) ?? [];
      this.overloads.set(each.qualifiedName, set);
      set.push(each);
    }
  }

  /** The unqualified name, with a specialization's arguments. */
  memberName(declaration: Declaration): string {
    const name = this.index.cxxName(declaration);
    if (declaration.kind === "conversion") return `operator ::bindline::same<${cxxSpelling(declaration.result)}>`;
    if (!isCallable(declaration) || !declaration.specialization) return name;
    const list = declaration.specialization.arguments;
    const bare = name.slice(0, name.length - spellArguments(list).length - 2);
    // An operator's arguments are deduced from its operands.
    return declaration.operator ? bare : `${bare}<${spellArguments(list, cxxSpelling)}>`;
  }

  /** The name of a function, variable or static member in any scope. */
  qualified(declaration: Declaration): string {
    const own = this.memberName(declaration);
    const owner = this.index.ownerOf(declaration);
    if (owner) return `${cxxScopeName(owner)}::${own}`;
    const { qualifiedName } = declaration;
    return globalName(qualifiedName.slice(0, qualifiedName.length - this.index.cxxName(declaration).length)) + own;
  }

  /** Whether a call with exactly these parameter types could mean another overload too. */
  isAmbiguous(callable: Callable, count = callable.parameters.length): boolean {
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
    return !callable.specialization && (this.overloads.get(callable.qualifiedName)?.some(competes) ?? false);
  }

  /** The address of exactly this overload. `through` is the class to name it in. */
  address(callable: Callable, through?: string): string {
    const { result, const: isConst, volatile, refQualifier } = callable;
    const signature = makeType({
      kind: "function",
      result,
      parameters: callable.parameters.map(({ type }) => type),
      const: isConst,
      volatile,
      refQualifier,
    });
    const owner = callable.static ? undefined : this.index.ownerOf(callable);
    const pointer = owner ? `(${cxxScopeName(owner)}::*)` : "(*)";
    return `static_cast<${cxxSpelling(signature, pointer)}>(&${through ? `${through}::${this.memberName(callable)}` : this.qualified(callable)})`;
  }

  /** A call of a function, or of a method on `object`. */
  call(callable: Callable, object: string | undefined, values: readonly string[]): string {
    const list = `(${values.join(", ")})`;
    const hidden = callable.kind === "function" && callable.hiddenFriend;
    const owner = this.index.ownerOf(callable);
    const receiver =
      callable.refQualifier === "&&" && owner
        ? `static_cast<${callable.const ? "const " : ""}${cxxScopeName(owner)} &&>(${object})`
        : object;
    if (!hidden && values.length === callable.parameters.length && this.isAmbiguous(callable)) {
      return object ? `(${receiver}.*${this.address(callable)})${list}` : this.address(callable) + list;
    }
    if (this.isAmbiguous(callable, values.length))
      throw new Refusal("shadowed-overload", "C++ cannot tell a call of it from one of another overload");
    if (hidden) return this.memberName(callable) + list;
    const name = object ? `${receiver}.${this.memberName(callable)}` : this.qualified(callable);
    // Parentheses keep a function-like macro of the same name from expanding.
    return (this.index.get(`macro:${this.memberName(callable)}`) ? `(${name})` : name) + list;
  }

  /** The constructors that a class declares or inherits with `using`. */
  constructorsOf(record: RecordDeclaration): Callable[] {
    const own = record.members.filter((member) => member.kind === "constructor");
    const parameters = (callable: Callable) => String(callable.parameters.map(({ type }) => type.spelling));
    const inherited = record.members.flatMap((member) => {
      const base =
        member.kind === "using" && member.inheritsConstructors ? this.index.recordOf(member.from) : undefined;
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
