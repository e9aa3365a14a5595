// The C++ expression that reaches a declaration from inside a lambda, whose object is `self`.

import { cxxScopeName, cxxTypeName, takesObject } from "../../../ir-schema/queries/declaration-queries.js";
import { pointerTo } from "../../../ir-schema/queries/type-queries.js";
import { cxxSpelling } from "../../../ir-schema/syntax/type-spelling.js";
import { cxxString } from "../common/literals.js";
import { isPostfix } from "../common/operators.js";
import type { Construction, Invocation, Place } from "../python/model/calls.js";
import { configCode } from "./code.js";
import type { CxxNames } from "./cxx-names.js";
import { asContainer } from "./results.js";

const RELATIONS = { lt: "<", le: "<=", gt: ">", ge: ">=" } as const;

/** A field of `self`, or a variable. */
export function placeExpression(names: CxxNames, { declaration, exposed }: Place): string {
  const own = names.speller.memberName(declaration);
  const isField = declaration.kind === "field";
  if (!exposed) return isField ? `self.${own}` : names.speller.qualified(declaration);
  return isField ? `(self.*&${names.exposing(declaration)}::${own})` : `${names.exposing(declaration)}::${own}`;
}

function callExpression(
  names: CxxNames,
  { callable, route, owner }: Invocation & { kind: "call" },
  given: readonly string[],
): string {
  const { speller } = names;
  const values = isPostfix(callable) ? [...given, "0"] : given;
  const object = owner && takesObject(callable) ? "self" : undefined;
  if (route === "inherited" && owner)
    return `${cxxScopeName(owner)}::${speller.memberName(callable)}(${values.join(", ")})`;
  if (route !== "exposed") return speller.call(callable, object, values, owner);
  const address = speller.address(callable, names.exposing(callable));
  return `${object ? `(self.*${address})` : address}(${values.join(", ")})`;
}

function construction(
  names: CxxNames,
  { record, declared, conversion, factory, isCopy, forClass, forSubclass, isMoved }: Construction,
  given: readonly string[],
): string {
  const made = conversion
    ? names.speller.call(conversion, given[0], [])
    : factory && names.speller.call(factory, undefined, given);
  const values = made ? [made] : given;
  const hasConstructor = declared !== undefined || made !== undefined || isCopy;
  // `new __typeof__(x)()` would read as a call of `x`.
  const cxx = cxxTypeName(record).replace(/^__typeof__.*/s, "bindline::same<$&>");
  const list = values.join(", ");
  const isAdopted = factory !== undefined && names.index.recordOf(factory.result) !== record;
  const plain = isAdopted
    ? `self.adopt(${list})`
    : `self.own(new ${cxx}${hasConstructor || list === "" ? `(${list})` : `{${list}}`})`;
  if (!forSubclass) return plain;
  if (factory && (isAdopted || !record.traits?.movable))
    return `self.is_subclass() ? bindline::not_for_subclasses(${cxxString(factory.qualifiedName)}) : ${plain}`;
  const derived = names.overriding(record);
  const forwarded = isMoved
    ? ["bindline::Moved()", `bindline::same<${cxx}>(${list})`]
    : ["bindline::Forward()", ...values];
  const object =
    hasConstructor || isMoved ? `new ${derived}(${forwarded.join(", ")})` : `bindline::make_default<${derived}>()`;
  const overriding = `self.${forSubclass === "owned" ? "own" : "share"}_as<${cxx}>(${object})`;
  if (forClass === "overriding") return overriding;
  return `self.is_subclass() ? ${overriding} : ${forClass === "plain" ? plain : `bindline::only_for_subclasses(${cxxString(record.qualifiedName)})`}`;
}

/** The call stands in a lambda, so that the compiler can inline it into the loop. */
function broadcastExpression(
  names: CxxNames,
  { target, arrays, element }: Invocation & { kind: "broadcast" },
  values: readonly string[],
): string {
  const given = arrays.filter((position) => position < values.length);
  const one = printInvocation(
    names,
    target,
    values.map((each, at) => (given.includes(at) ? `bindline_${at}` : each)),
  );
  const anew = target.kind === "call" && target.callable.virtual ? "bindline::dispatch_anew(); " : "";
  const loop = `[&](${given.map((at) => `auto bindline_${at}`).join(", ")}) { ${anew}return ${one}; }`;
  return `bindline::broadcast<${cxxSpelling(element)}>(${[loop, ...given.map((at) => values[at])].join(", ")})`;
}

/** `values` are fewer than the parameters when C++ is to fill in the defaults. */
export function printInvocation(names: CxxNames, invocation: Invocation, values: readonly string[]): string {
  switch (invocation.kind) {
    case "call":
      return callExpression(names, invocation, values);
    case "operand": {
      const { callable, position, moves, converts } = invocation;
      const own = moves ? "bindline::copied(self)" : "self";
      const object = converts ? `static_cast<${cxxSpelling(converts)}>(self)` : own;
      return names.speller.call(
        callable,
        undefined,
        isPostfix(callable) ? [object, "0"] : values.toSpliced(position, 0, object),
      );
    }
    case "construct":
      return construction(names, invocation, values);
    case "access":
      return placeExpression(names, invocation.place);
    case "entry-part":
      return `self->${invocation.part}`;
    case "assign": {
      const target = printInvocation(names, invocation.target, values.slice(0, -1));
      return `${invocation.replaces ? `bindline::replacing(${target})` : target} = ${values.at(-1)}`;
    }
    case "checked-subscript":
      return printInvocation(names, invocation.subscript, [
        `bindline::checked_index<${cxxSpelling(invocation.index)}>(${values[0]}, self.size())`,
      ]);
    case "non-empty":
      return `(bindline::require_elements(${asContainer(invocation.container)}), ${printInvocation(names, invocation.target, values)})`;
    case "spread":
      return printInvocation(
        names,
        invocation.target,
        Array.from({ length: invocation.count }, (_, position) => `std::get<${position}>(${values[0]})`),
      );
    case "broadcast":
      return broadcastExpression(names, invocation, values);
    case "either":
      return `bindline::either(${[invocation.first, invocation.second].map((each) => `[&] { return ${printInvocation(names, each, values)}; }`).join(", ")})`;
    case "ordering":
      return `${printInvocation(names, invocation.threeWay, values)} ${RELATIONS[invocation.relation]} 0`;
    case "print":
      return printInvocation(names, invocation.printer, ["stream"]);
    case "macro":
      return names.speller.macro(invocation.callable, values);
    case "through-pointer":
      return `reinterpret_cast<${cxxSpelling(pointerTo(invocation.signature))}>(const_cast<void *>(${values[0]}))(${values.slice(1).join(", ")})`;
    case "identity":
      return values.join();
    case "equality":
      return `bool(self == ${values[0]})`;
    case "inequality":
      return `!(self == ${values[0]})`;
    case "truth":
      return "static_cast<bool>(self)";
    case "size":
      return "self.size()";
    case "hash":
      return "std::hash<bindline::bare<decltype(self)>>()(self)";
    case "constant-hash":
      return "((void)self, 0)";
    case "config-lambda":
      return `(${configCode(invocation.code)})(${["self", ...values].join(", ")})`;
    case "not-overridden":
      return `bindline::not_overridden(${cxxString(invocation.name)})`;
  }
}
