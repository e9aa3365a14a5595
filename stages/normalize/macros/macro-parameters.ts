// Types a macro's parameters from what it passes them to, and from the fields that it reads.

import type { Macro } from "../../../ir-schema/dump.js";
import { builtinClass, isArithmetic, isVoid } from "../../../ir-schema/queries/builtins.js";
import { macroPlaceholder } from "../../../ir-schema/queries/declaration-queries.js";
import {
  builtinType,
  isConst,
  referenceTo,
  targetType,
  unqualifiedType,
} from "../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../ir-schema/types.js";
import type { CallSite, MacroBody, Span } from "./macro-body.js";
import type { Initializer } from "./macro-initializers.js";
import type { MacroNames } from "./macro-names.js";

/**
 * What the uses of one parameter say. Several structs may have the fields that are read from it. A `number` is used only
 * in arithmetic, and may be a float if it is `free`.
 */
export type MacroParameter =
  | { readonly kind: "typed"; readonly types: readonly Type[]; readonly dereferenced: boolean }
  | { readonly kind: "number"; readonly free: boolean };

/** `firm` outweighs `loose`, which is the type of the arithmetic that it is part of. */
type Clue = { readonly firm?: Type; readonly loose?: Type; readonly needsType?: boolean } | "impossible";

/** So many structs at most get an overload of one macro. */
const MOST_STRUCTS = 16;
const INTEGER_OPERATOR = /^[%&|^~[]$/;

/** Nothing says what a variadic function takes. One with overloads is tried with numbers, which the compiler checks. */
function fromUnread(names: MacroNames, call: CallSite): Clue {
  if (!names.isForeign(call)) return { needsType: true };
  const parameters = names.foreignParametersOf(call);
  const type = parameters?.[call.position];
  if (!type) return { needsType: parameters !== undefined };
  return isArithmetic(type) ? {} : { firm: type };
}

function fromCall(body: MacroBody, names: MacroNames, span: Span): Clue {
  const call = body.callAround(span);
  if (call?.callee === "[]") return { loose: builtinType("long") };
  const type = call && names.parametersOf(call)?.[call.position];
  if (!type) return call?.whole ? fromUnread(names, call) : {};
  if (call?.whole) return { firm: type };
  return isArithmetic(type) ? { loose: type } : {};
}

function fromField(body: MacroBody, use: Span, initializer: Initializer | undefined): Clue | undefined {
  const item = initializer?.items.find(({ span }) => span.from <= use.from && use.to <= span.to);
  if (item?.span.from === use.from && item.span.to === use.to) return { firm: unqualifiedType(item.type) };
  const isComputed =
    item && isArithmetic(item.type) && !body.callAround(use) && !/^(->|\.|\[|\()$/.test(body.at(use.to + 1));
  return isComputed && body.at(use.from - 1) !== "sizeof" ? { loose: unqualifiedType(item.type) } : undefined;
}

function clueAt(body: MacroBody, names: MacroNames, span: Span): Clue {
  const [before, after] = [body.at(span.from - 1), body.at(span.to + 1)];
  const isPrefix = !body.endsOperand(span.from - 2);
  if (["->", ".", "[", "("].includes(after)) return { needsType: true };
  if (["sizeof", "->", ".", "::", "struct"].includes(before) || after === "::") return "impossible";
  // It stands for a type.
  if (before === "<" && body.at(span.from - 2).endsWith("_cast")) return "impossible";
  if (before === "*" && isPrefix) return { needsType: true };
  if (body.isAssigned(span)) return "impossible";
  if (before === "&" && isPrefix) {
    const clue = fromCall(body, names, body.grouped({ from: span.from - 1, to: span.to }));
    const target = clue !== "impossible" && clue.firm && targetType(clue.firm);
    return target && target.kind === "record" ? { firm: referenceTo(target) } : "impossible";
  }
  const cast = body.castEndingAt(span.from - 1);
  if (cast === "void") return {};
  if (cast) {
    const type = names.resolve(cast);
    if (isArithmetic(type))
      return builtinClass(type) === "float" ? { loose: type } : { loose: builtinType("long long") };
    // A macro that only casts is for pointers of other types.
    return { firm: type.kind === "pointer" && body.isWhole(body.withCast(span)) ? names.resolve("void *") : type };
  }
  const otherBranch = (after === ":" && body.at(span.to + 2)) || (before === ":" && body.at(span.from - 2)) || "";
  if (otherBranch.startsWith('"')) return { firm: names.resolve("const char *") };
  const isStored =
    before === "=" && ["->", "."].includes(body.at(span.from - 3)) && ["", ")", ",", ";"].includes(after);
  const field = isStored ? names.fieldType(body.at(span.from - 2)) : undefined;
  return field ? { firm: field } : fromCall(body, names, span);
}

/** Undefined if no type would do, as for a parameter that is pasted or assigned to. */
export function typeParameter(
  body: MacroBody,
  names: MacroNames,
  macro: Macro,
  position: number,
  initializer?: Initializer,
): MacroParameter | undefined {
  const placeholder = macroPlaceholder(position);
  if (body.has(new RegExp(String.raw`.${placeholder}(?!\d)|${placeholder}\D`))) return undefined;
  const uses = body.usesOf(placeholder);
  const clues = uses.map((span) => fromField(body, span, initializer) ?? clueAt(body, names, span));
  const known = clues.filter((each) => each !== "impossible");
  if (known.length < clues.length) return undefined;
  const reads = uses.filter(({ to }) => ["->", "."].includes(body.at(to + 1)));
  const dereferenced = reads.length > 0;
  const firm = known.flatMap((each) => each.firm ?? []);
  // `void *` and pointers to const say least.
  const vagueness = (type: Type) =>
    2 * Number(isVoid(targetType(type) ?? type)) + Number(isConst(targetType(type) ?? type));
  const [best] = firm.toSorted((a, b) => vagueness(a) - vagueness(b));
  if (best && !(dereferenced && vagueness(best) > 1)) return { kind: "typed", types: [best], dereferenced };
  const holders = dereferenced ? names.recordsWith(reads.map(({ to }) => body.at(to + 2))) : [];
  const isObject = reads.some(({ to }) => body.at(to + 1) === ".");
  const types = names
    .nearestByName(holders, [macro.name, macro.parameters?.[position] ?? ""])
    .slice(0, MOST_STRUCTS)
    .map((each) => {
      const record = names.spell(each);
      const pointer = names.resolve(`${body.calls || body.assigns || body.has(/^&$/) ? "" : "const "}${record} *`);
      return isObject ? { ...referenceTo(targetType(pointer) ?? pointer), written: record } : pointer;
    });
  if (types.length > 0) return { kind: "typed", types, dereferenced };
  if (known.some(({ needsType }) => needsType)) return undefined;
  const loose = known.find((each) => each.loose)?.loose;
  if (loose) return { kind: "typed", types: [loose], dereferenced };
  return { kind: "number", free: uses.length > 0 && !body.has(INTEGER_OPERATOR) && !/<<|>>/.test(body.text) };
}
