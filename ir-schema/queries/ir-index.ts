// Look-ups in an IR, and the questions that need them.
import type {
  Declaration,
  EnumDeclaration,
  FieldDeclaration,
  Layout,
  RecordDeclaration,
  Scope,
  Traits,
} from "../declarations.js";
import type { ExternalType, Ir } from "../ir.js";
import type { Type } from "../types.js";
import { builtinClass, builtinSize, isVoid } from "./builtins.js";
import { callsOf, fieldsOf, isPublic, walkDeclarations } from "./declaration-queries.js";
import { isConst, isNamed, typeArguments } from "./type-queries.js";

const STANDARD_HOLDERS =
  /^std::(vector|deque|(forward_)?list|array|(unordered_)?(multi)?(map|set)|queue|stack|pair|tuple|optional|variant)$/;

/** A field with its place in an enclosing record. */
export interface PlacedField {
  /** The field. */
  readonly field: FieldDeclaration;
  /** In bytes. Undefined if the IR has no layout. */
  readonly offset: number | undefined;
  /** It shares its bytes with others. */
  readonly inUnion: boolean;
}

/** Looks up declarations by id, and answers the questions about a type that need its declaration. */
export class IrIndex {
  private readonly byId = new Map<string, Declaration>();
  private readonly parents = new Map<Declaration, Scope>();
  private readonly holders = new Map<Declaration, Declaration>();
  private readonly externals: ReadonlyMap<string, ExternalType>;
  /** Every declaration in source order. Deduced calls can be looked up, but are not among them. */
  readonly all: Declaration[] = [];
  /** @internal What each class holds, once that has been asked. */
  readonly heldTypes = new Map<RecordDeclaration, readonly Type[]>();

  constructor(readonly ir: Ir) {
    for (const [declaration, parent] of walkDeclarations(ir.declarations)) {
      this.all.push(declaration);
      for (const each of [declaration, ...callsOf(declaration)]) {
        this.byId.set(each.id, each);
        if (parent) this.parents.set(each, parent);
        if (each !== declaration) this.holders.set(each, declaration);
      }
    }
    this.externals = new Map(ir.externalTypes?.map((type) => [type.name, type]));
  }

  /** The declaration that has the id. */
  get(id: string | undefined): Declaration | undefined {
    return id === undefined ? undefined : this.byId.get(id);
  }

  /** The namespace or record around it. */
  parentOf(declaration: Declaration): Scope | undefined {
    return this.parents.get(declaration);
  }

  /** The template of a specialization, or what has a deduced call. */
  templateOf(declaration: Declaration): Declaration | undefined {
    const id = "specialization" in declaration ? declaration.specialization?.template : undefined;
    return this.get(id) ?? this.holders.get(declaration);
  }

  /** The record that it is a member of. */
  ownerOf(declaration: Declaration): RecordDeclaration | undefined {
    const parent = this.parentOf(declaration);
    return parent?.kind === "record" ? parent : undefined;
  }

  /** The enclosing scopes, innermost first. */
  scopesOf(declaration: Declaration): Scope[] {
    const parent = this.parentOf(declaration);
    return parent ? [parent, ...this.scopesOf(parent)] : [];
  }

  /** Whether code outside its class may name it. */
  isAccessible(declaration: Declaration): boolean {
    return isPublic(declaration) && this.scopesOf(declaration).every(isPublic);
  }

  /** The name in C++. It comes from `qualifiedName`, so that `name` can be edited to rename a binding. */
  cxxName(declaration: Declaration): string {
    const scope = this.scopesOf(declaration).find((each) => !(each.kind === "namespace" && each.inline));
    const prefix = scope ? `${scope.qualifiedName}::` : "";
    const { qualifiedName, name } = declaration;
    return qualifiedName.startsWith(prefix) ? qualifiedName.slice(prefix.length) : name;
  }

  /** The declaration of a record type. */
  recordOf(type: Type | undefined): RecordDeclaration | undefined {
    const found = type?.kind === "record" ? this.get(type.declaration) : undefined;
    return found?.kind === "record" ? found : undefined;
  }

  /** The declaration of an enum type. */
  enumOf(type: Type): EnumDeclaration | undefined {
    const found = type.kind === "enum" ? this.get(type.declaration) : undefined;
    return found?.kind === "enum" ? found : undefined;
  }

  /** The integer type of an enum, from outside the kept files too. */
  underlyingOf(type: Type): Type | undefined {
    return type.kind === "enum" ? (this.enumOf(type) ?? this.externals.get(type.name))?.underlying : undefined;
  }

  /** The traits of a class, from outside the kept files too. */
  traitsOf(type: Type): Traits | undefined {
    return isNamed(type) ? (this.recordOf(type) ?? this.externals.get(type.name))?.traits : undefined;
  }

  /** What `*` gives, if the type is a standard container's iterator. */
  iteratedType(type: Type): Type | undefined {
    return type.kind === "record" ? this.externals.get(type.name)?.elementType : undefined;
  }

  /** The fields of a C struct from outside the kept files, as far as they are known. */
  foreignFieldsOf(type: Type): NonNullable<ExternalType["fields"]> {
    return (type.kind === "record" && this.externals.get(type.name)?.fields) || [];
  }

  /** The traits of a standard container claim what only its elements can tell. */
  #holds(trait: "copyable" | "assignable", type: Type): boolean {
    if (type.kind === "array") return this.#holds(trait, type.element);
    if (type.kind !== "record")
      return (
        !["function", "dependent", "unknown"].includes(type.kind) &&
        !isVoid(type) &&
        !(trait === "assignable" && type.const)
      );
    const elements = STANDARD_HOLDERS.test(type.template ?? "")
      ? typeArguments(type).slice(0, /tuple|variant/.test(type.template ?? "") ? undefined : 2)
      : [];
    // An IR from a raw dump has no traits of foreign types.
    const own =
      this.traitsOf(type)?.[trait] ??
      (this.ir.provenance.absent !== undefined && /^std::(?!unique_ptr)/.test(type.name));
    return own && elements.every((each) => this.#holds("copyable", each) && this.#holds(trait, each));
  }

  /** Whether a value of the type can be copied, with its elements. */
  isCopyable(type: Type): boolean {
    return this.#holds("copyable", type);
  }

  /** Whether a value of the type can be assigned to, with its elements. */
  isAssignable(type: Type): boolean {
    return !isConst(type) && this.#holds("assignable", type);
  }

  /** Size and alignment. Undefined for a type that has none, or whose layout the IR lacks. */
  layoutOf(type: Type): Layout | undefined {
    const scalar = (size: number) => (size > 0 ? { size, align: size } : undefined);
    switch (type.kind) {
      case "builtin": {
        const size = builtinSize(type.name, this.ir.provenance);
        return builtinClass(type) === "complex" ? { size, align: size / 2 } : scalar(size);
      }
      case "pointer":
      case "reference":
        return scalar(this.ir.provenance.sizes.pointer ?? 0);
      case "array": {
        const element = this.layoutOf(type.element);
        return element && type.length !== undefined ? { ...element, size: element.size * type.length } : undefined;
      }
      case "enum": {
        const underlying = this.underlyingOf(type);
        return underlying && this.layoutOf(underlying);
      }
      case "record":
        return (this.recordOf(type) ?? this.externals.get(type.name))?.layout;
      default:
        return undefined;
    }
  }

  /** The direct public bases that the IR declares. */
  publicBases(record: RecordDeclaration): RecordDeclaration[] {
    return (record.bases ?? []).filter(isPublic).flatMap((base) => this.recordOf(base.type) ?? []);
  }

  /** All public bases, nearest first. */
  ancestors(record: RecordDeclaration): RecordDeclaration[] {
    const found = new Set<RecordDeclaration>();
    const visit = (derived: RecordDeclaration) => {
      for (const base of this.publicBases(derived)) {
        if (found.has(base)) continue;
        found.add(base);
        visit(base);
      }
    };
    visit(record);
    return [...found];
  }

  /** Of any access. One that is reached in several ways is listed once. */
  allBases(record: RecordDeclaration): RecordDeclaration[] {
    const direct = ({ bases = [] }: RecordDeclaration) => bases.flatMap(({ type }) => this.recordOf(type) ?? []);
    const found = new Set(direct(record));
    for (const base of found) for (const further of direct(base)) found.add(further);
    return [...found];
  }

  /** Whether an object of `record` holds several of `base`, whatever their access. */
  isAmbiguousBase(record: RecordDeclaration, base: RecordDeclaration): boolean {
    const shared = new Set<RecordDeclaration>();
    const countIn = (derived: RecordDeclaration): number =>
      (derived.bases ?? []).reduce(
        (sum, { type, virtual }) => {
          const each = this.recordOf(type);
          if (!each || (virtual && shared.has(each))) return sum;
          if (virtual) shared.add(each);
          return sum + countIn(each);
        },
        Number(derived === base),
      );
    return countIn(record) > 1;
  }

  /** A record's named fields, with those of its public anonymous structs and unions in their place. */
  placedFields(record: RecordDeclaration, start: number | undefined = 0, inUnion = false): PlacedField[] {
    const overlaps = inUnion || record.tag === "union";
    return fieldsOf(record).flatMap((field) => {
      const offset = start === undefined || field.offset === undefined ? undefined : start + field.offset;
      const inner = this.recordOf(field.type);
      if (field.name !== "") return [{ field, offset, inUnion: overlaps }];
      return inner?.anonymous && isPublic(field) ? this.placedFields(inner, offset, overlaps) : [];
    });
  }
}
