// The names that generated C++ gives to its own functions, classes and variables.

import type { Callable, Declaration, RecordDeclaration } from "../../../ir-schema/declarations.js";
import { functionsOf } from "../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../ir-schema/queries/ir-index.js";
import { freeName } from "../common/python-names.js";
import type { Argument } from "../python/model/calls.js";
import { CallSpeller } from "./call-speller.js";

/** Lambdas use these names themselves. C++ keywords cannot be a header's names, but a config's and C's can. */
const RESERVED =
  /^(self|Self|cls|py|std|bindline|result|stream|text|class|new|delete|this|template|typename|namespace|operator|private|public|protected|virtual|friend|export|using|try|catch|throw|explicit|mutable|bool|errno|stdin|stdout|stderr|linux|unix|[A-Z\d_]{2,})$/;

/** A lambda's variable for each argument. None hides `callee`, if that is a friend, which is called by its bare name. */
export function variableNames(list: readonly Pick<Argument, "name">[], callee?: Callable): string[] {
  const names = new Set(list.map(({ name }) => name));
  const friend = callee?.kind === "function" && callee.hiddenFriend ? callee.name : undefined;
  return list.map(({ name }) =>
    RESERVED.test(name) || name === friend ? freeName(`${name.toLowerCase()}_p`, names) : name,
  );
}

/** Gives out the names at namespace scope, and spells the library's own. */
export class CxxNames {
  /** The macros that would rewrite a name which generated code uses. */
  readonly undefinedMacros: ReadonlySet<string>;
  private readonly namesakes = new Map<string, number>();
  private readonly taken = new Set<string>();
  private readonly byKey = new Map<string, string>();

  constructor(
    readonly index: IrIndex,
    readonly speller = new CallSpeller(index),
  ) {
    this.undefinedMacros = new Set(clashingMacros(index));
    const excluded = (index.ir.excluded ?? []).map((id) => id.replace(/^\w+:((?:operator\(\)|[^(])*).*/s, "$1"));
    for (const name of [...index.all.map(({ qualifiedName }) => qualifiedName), ...excluded])
      this.namesakes.set(name, (this.namesakes.get(name) ?? 0) + 1);
  }

  isOverloaded({ qualifiedName }: Declaration): boolean {
    return this.namesakes.get(qualifiedName) !== 1;
  }

  /** A name like `wanted` that nothing else has. */
  fresh(wanted: string): string {
    const base = wanted.replace(/[^A-Za-z\d]+/g, "_").replace(/_$/, "");
    let name = base;
    for (let count = 2; this.taken.has(name); count += 1) name = `${base}_${count}`;
    this.taken.add(name);
    return name;
  }

  private remembered(key: string, wanted: string): string {
    const name = this.byKey.get(key) ?? this.fresh(wanted);
    this.byKey.set(key, name);
    return name;
  }

  /** The class that forwards a class's virtual methods to Python. */
  overriding(record: RecordDeclaration): string {
    return this.remembered(record.id, `Py_${record.qualifiedName}`);
  }

  /** The class that makes a protected member public. */
  exposing(member: Declaration): string {
    return this.remembered(member.id, `Expose_${member.qualifiedName}`);
  }
}

/** The macros that would rewrite a name which generated code uses: a member's, a parameter's or its own. */
function clashingMacros({ all }: IrIndex): string[] {
  const names = new Set(["m", "scope", "self", "Self", "cls", "py", "value", "result", "stream", "address", "old"]);
  for (const each of all) {
    if (each.kind !== "macro") names.add(each.qualifiedName.replace(/.*::/s, ""));
    for (const { name } of functionsOf(each).flatMap(({ parameters }) => parameters))
      if (!RESERVED.test(name)) names.add(name);
  }
  return all.flatMap((each) =>
    each.kind === "macro" && !each.parameters && each.text !== each.qualifiedName && names.has(each.qualifiedName)
      ? [each.qualifiedName]
      : [],
  );
}
