// Prints the C++ functions through which Numba calls.

import type { FieldDeclaration, RecordDeclaration } from "../../../../ir-schema/declarations.js";
import { cxxTypeName } from "../../../../ir-schema/queries/declaration-queries.js";
import type { IrIndex } from "../../../../ir-schema/queries/ir-index.js";
import { cxxSpelling } from "../../../../ir-schema/syntax/type-spelling.js";
import { type Subject, subjectMarker } from "../../../system/build-recipe.js";
import { digest } from "../../../system/files.js";
import { CallSpeller } from "../../cxx/call-speller.js";
import type { Argument, Overload, Result } from "../model/calls.js";
import type { Abilities } from "../model/statements.js";
import { isConverted } from "../model/types.js";
import { exactArgument, fromSlot, invoked, slotType, toSlot } from "./expressions.js";

export interface Shim {
  readonly symbol: string;
  readonly marker: string;
  readonly source: string;
}

function pointerTo(cxx: string, name: string): string {
  return /[[($]/.test(cxx) ? `bindline::same<${cxx}> *${name}` : `${cxx}${cxx.endsWith("*") ? "" : " "}*${name}`;
}

/** An object's slot holds its address. */
function resultType(result: Result): string {
  const { type, object } = result;
  return object && type.kind === "declared" ? `const ${cxxTypeName(type.declaration)} *` : slotType(result);
}

function stored(result: Result | undefined, call: string): string {
  if (!result) return `(void)(${call});`;
  const { type, object } = result;
  if (isConverted(type))
    return `*result = ${toSlot(type, result.isPointedTo ? `bindline::pointed_to(${call})` : call)};`;
  if (!object || type.kind !== "declared")
    return `::new (static_cast<void *>(result)) bindline::same<${slotType(result)}>(${call});`;
  if (object === "owned") return `*result = new ${cxxTypeName(type.declaration)}(${call});`;
  return `*result = ${object === "pointer" ? call : `__builtin_addressof(${call})`};`;
}

/** A converted value that C++ writes to is a variable of the shim's. */
function passed(argument: Argument, position: number): { before?: string; value: string; after?: string } {
  const { type, mode, isAddressed } = argument;
  const [slot, own] = [`a${position}`, `v${position}`];
  if (!isConverted(type)) return { value: exactArgument(argument, slot) };
  if (mode === "in") return { value: fromSlot(type, `*${slot}`) };
  return {
    before: `${cxxSpelling(type.type)} ${own}${mode === "out" ? "{}" : ` = ${fromSlot(type, `*${slot}`)}`};`,
    value: isAddressed ? `&${own}` : own,
    after: `*${slot} = ${toSlot(type, `std::move(${own})`, position + 1)};`,
  };
}

/** Everything is passed by address, so that the C++ compiler alone decides how values are passed to the function itself. */
export class ShimPrinter {
  /** All that it has printed, by their symbols. */
  readonly shims = new Map<string, Shim>();
  private readonly speller: CallSpeller;
  private readonly salt: string;

  constructor(
    index: IrIndex,
    moduleName: string,
    private readonly abilities: Abilities,
  ) {
    const { headers, flags } = index.ir.provenance;
    this.speller = new CallSpeller(index);
    // Two modules in one process or kernel may have the same name and the same declarations with other meanings.
    const identity = [
      moduleName,
      headers,
      flags.filter((flag) => !flag.startsWith("-I")),
      index.all.map(({ id }) => id),
    ];
    this.salt = digest(JSON.stringify(identity));
  }

  /** A valid C symbol that is unique whatever the C++ name is. */
  symbol(name: string, ...identity: string[]): string {
    const readable = name.replace(/[^A-Za-z\d]+/g, "_").replace(/^_|_$/g, "");
    return `bindline_${readable.slice(0, 40)}_${digest(this.salt, ...identity).slice(0, 16)}`;
  }

  private added(symbol: string, subject: Subject, source: string): Shim {
    const shim = { symbol, marker: subjectMarker(subject), source };
    this.shims.set(symbol, shim);
    return shim;
  }

  /** The shim that takes the first `count` arguments. */
  call({ name, subject, invocation, arguments: all, result }: Overload, count: number): Shim {
    const list = all.slice(0, count);
    const texts = list.map(passed);
    const call = invoked(
      this.speller,
      invocation,
      texts.map(({ value }) => value),
    );
    const statements = [
      ...texts.flatMap(({ before }) => before ?? []),
      stored(result, call),
      ...texts.flatMap(({ after }) => after ?? []),
    ];
    const slots = list.map((each) => ({ cxx: slotType(each), size: each.size }));
    const own = result && { cxx: resultType(result), size: result.size };
    const symbol = this.symbol(name, subject.id, statements.join(""), JSON.stringify([slots, own]));
    const parameters = [
      own ? pointerTo(own.cxx, "result") : "void *",
      ...slots.map(({ cxx }, at) => pointerTo(cxx, `a${at}`)),
    ];
    const checks = [...slots, ...(own ? [own] : [])].flatMap(({ cxx, size }) =>
      size === undefined ? [] : `static_assert(sizeof(${cxx}) == ${size}, "generate the bindings again");`,
    );
    const head = `int ${symbol}(${parameters.join(", ")})`;
    const body = `{\n${[...new Set(checks), ...statements, "return 0;"].map((line) => `    ${line}\n`).join("")}}`;
    const source = this.abilities.raises
      ? `BINDLINE_SHIM ${head} try ${body} catch (...) {\n    return bindline::caught();\n}`
      : `extern "C" __device__ ${head} ${body}`;
    return this.added(symbol, subject, source);
  }

  private measuring(name: string, subject: Subject, statements: string): string {
    const symbol = this.symbol(`offset ${name}`, subject.id, statements);
    return this.added(symbol, subject, `BINDLINE_SHIM std::size_t ${symbol}() { ${statements} }`).symbol;
  }

  /** The symbol of a function that gives the field's offset in `record`. */
  fieldOffset(record: RecordDeclaration, field: FieldDeclaration): string {
    const measure = `using Owner = ${cxxTypeName(record)}; return offsetof(Owner, ${this.speller.memberName(field)});`;
    return this.measuring(field.qualifiedName, { id: field.id }, measure);
  }

  /** As for a field. `offset` is the IR's. */
  baseOffset(record: RecordDeclaration, base: RecordDeclaration, offset: number): string {
    const measure = `return bindline::base_offset<${cxxTypeName(record)}, ${cxxTypeName(base)}>(${offset});`;
    return this.measuring(record.qualifiedName, { id: record.id }, measure);
  }

  /** Numba calls it with the address of the place that holds the object's address. Gives its symbol. */
  destructor(name: string, subject: Subject, cxx: string): string {
    const symbol = this.symbol(`delete ${name}`, subject.id);
    return this.added(symbol, subject, `BINDLINE_SHIM void ${symbol}(${cxx} **object) { delete *object; }`).symbol;
  }
}
