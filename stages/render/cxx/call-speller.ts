// Spells the C++ that names and calls a declaration.

import type { Callable, Declaration, FunctionDeclaration, RecordDeclaration } from "../../../ir-schema/declarations.js";
import { isVoid } from "../../../ir-schema/queries/builtins.js";
import { cxxScopeName, isCallable, macroPlaceholder } from "../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import {
  cxxIdentifier,
  cxxSpelling,
  globalName,
  infixText,
  makeType,
  spellArguments,
} from "../../../ir-schema/syntax/type-spelling.js";
import { macroFunctionName } from "../c/c-spelling.js";
import { OverloadSets } from "../common/overload-sets.js";

/** Spells the C++ that reaches a declaration, the same for every target. */
export class CallSpeller {
  /** With `isReadable`, a subscript is written with brackets. */
  constructor(
    private readonly index: IrIndex,
    private readonly isReadable = false,
    private readonly overloadSets = new OverloadSets(index),
  ) {}

  /** The unqualified name, with a specialization's arguments. */
  memberName(declaration: Declaration): string {
    const name = cxxIdentifier(this.index.cxxName(declaration));
    if (declaration.kind === "conversion") return `operator ::bindline::same<${cxxSpelling(declaration.result)}>`;
    if (!isCallable(declaration) || !declaration.specialization) return name;
    const list = declaration.specialization.arguments;
    const bare = name.slice(0, name.length - spellArguments(list).length - 2);
    // An operator's arguments are deduced from its operands.
    if (declaration.operator) return bare;
    // A pack would swallow those after it, which are deduced too.
    const given = list.slice(0, list.findIndex(({ kind }) => kind === "pack") + 1 || undefined);
    return `${bare}<${spellArguments(given, cxxSpelling)}>`;
  }

  /** The name of a function, variable or static member in any scope. */
  qualified(declaration: Declaration): string {
    const own = this.memberName(declaration);
    const owner = this.index.ownerOf(declaration);
    if (owner) return `${cxxScopeName(owner)}::${own}`;
    const { qualifiedName } = declaration;
    return globalName(qualifiedName.slice(0, qualifiedName.length - this.index.cxxName(declaration).length)) + own;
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
      variadic: callable.variadic,
    });
    const owner = callable.static ? undefined : this.index.ownerOf(callable);
    const pointer = owner ? `(${cxxScopeName(owner)}::*)` : "(*)";
    return `static_cast<${cxxSpelling(signature, pointer)}>(&${through ? `${through}::${this.memberName(callable)}` : this.qualified(callable)})`;
  }

  /** A macro may evaluate an argument twice, so it is given variables. */
  macro(callable: FunctionDeclaration, values: readonly string[]): string {
    const { parameters, result, expansion } = callable;
    if (this.index.ir.provenance.cOnly) return `::${macroFunctionName(callable)}(${values.join(", ")})`;
    const list = parameters.map(({ type }, position) => {
      const name = macroPlaceholder(position);
      return cxxSpelling(type, expansion?.includes(name) ? name : "");
    });
    const statement = /^(do|if)\b|^\{/.test(expansion ?? "") ? expansion : `(void)(${expansion})`;
    return `[](${list.join(", ")}) -> ${cxxSpelling(result)} { ${isVoid(result) ? statement : `return ${expansion}`}; }(${values.join(", ")})`;
  }

  /** A call of a function, or of a method on `object`. */
  call(callable: Callable, object: string | undefined, values: readonly string[], via?: RecordDeclaration): string {
    if (callable.kind === "function" && callable.infix) return infixText(callable.operator ?? "", values);
    const list = `(${values.join(", ")})`;
    const hidden = callable.kind === "function" && callable.hiddenFriend;
    const owner = this.index.ownerOf(callable);
    const receiver =
      callable.refQualifier === "&&" && owner
        ? `static_cast<${callable.const ? "const " : ""}${cxxScopeName(owner)} &&>(${object})`
        : object;
    if (this.overloadSets.needsAddress(callable, values.length, via)) {
      return object ? `(${receiver}.*${this.address(callable)})${list}` : this.address(callable) + list;
    }
    if (hidden) return this.memberName(callable) + list;
    if (this.isReadable && object && callable.operator === "[]" && values.length === 1)
      return `${receiver}[${values[0]}]`;
    const name = object ? `${receiver}.${this.memberName(callable)}` : this.qualified(callable);
    // Parentheses keep a function-like macro of the same name from expanding.
    return (this.index.get(`macro:${this.memberName(callable)}`) ? `(${name})` : name) + list;
  }
}
