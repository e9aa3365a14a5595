// Joins to an IR the types that it takes from other modules.

import type { Declaration } from "../../ir-schema/declarations.js";
import type { Header, ImportedModule, Ir } from "../../ir-schema/ir.js";
import { linkTypes } from "../../ir-schema/joining/link-types.js";
import { markOverriders } from "../../ir-schema/joining/virtual-methods.js";
import {
  isCallable,
  isScope,
  patternOf,
  typesOf,
  walkDeclarations,
} from "../../ir-schema/queries/declaration-queries.js";
import { IrIndex } from "../../ir-schema/queries/ir-index.js";
import { sharedClasses } from "../../ir-schema/queries/shared-classes.js";
import { isNamed, typesWithin } from "../../ir-schema/queries/type-queries.js";
import { basename } from "../system/platform/paths.js";
import { infer } from "./inference/infer.js";

/** A module that has been rendered. */
export interface Provider extends Pick<ImportedModule, "module" | "package" | "types"> {
  readonly index: IrIndex;
  /** The ids of the types in its IR that are a third module's. */
  readonly leaves: ReadonlySet<string>;
  /** The user has named it. Any other is used only where that changes no name of the importer's. */
  readonly isNamed: boolean;
  /** Its entry headers, and the flags that find what they include, as the importer's IR would spell them. */
  readonly headers: readonly Header[];
  readonly flags: readonly string[];
}

const isType = ({ kind }: Declaration) => kind === "record" || kind === "enum";
const isIncomplete = (declaration: Declaration) =>
  declaration.kind === "record" && declaration.noLayout === "incomplete";
const fileOf = ({ location }: Declaration) => basename(location.file);
const within = (declaration: Declaration) => Array.from(walkDeclarations([declaration]), ([each]) => each);

function idsNamedBy(declarations: readonly Declaration[]): string[] {
  return declarations
    .flatMap(typesOf)
    .flatMap(typesWithin)
    .flatMap((type) => (isNamed(type) ? [type.declaration ?? `${type.kind}:${type.name}`] : []));
}

/** What a config or an edit has said of a type and its members. */
function choices(type: Declaration): string {
  const said = within(type).flatMap((each) => ("calls" in each ? [] : [[each.id, each.name, each.binding ?? {}]]));
  return JSON.stringify(said, (key, value) => (key === "inferred" || key === "omitted" ? undefined : value));
}

/** Decides which types of one provider an IR takes. */
class Taking {
  /** The outermost types, in the provider's IR. */
  readonly taken = new Set<Declaration>();

  constructor(
    private readonly own: IrIndex,
    private readonly provider: Provider,
    claimed: ReadonlySet<string>,
    /** The ids of the types that some provider binds, and of what the IR has outside any class for its uses. */
    private readonly available: ReadonlySet<string>,
  ) {
    const wanted = new Set([...idsNamedBy(own.all), ...own.all.filter(isType).map(({ id }) => id)]);
    for (const id of wanted) {
      const type = this.outermost(id);
      if (
        !type ||
        provider.leaves.has(type.id) ||
        this.taken.has(type) ||
        claimed.has(type.id) ||
        this.isLeftToAnother(type) ||
        !this.isTheSame(type)
      )
        continue;
      if (!this.isBound(type) && this.isChosen(own.get(type.id))) continue;
      this.taken.add(type);
      for (const other of idsNamedBy(within(this.trimmed(type)))) wanted.add(other);
    }
    if (![...this.taken].some((type) => this.isBound(type) && this.isSurelyShared(type))) this.taken.clear();
  }

  private outermost(id: string): Declaration | undefined {
    const { index } = this.provider;
    const found = index.get(id);
    return found && [found, ...index.scopesOf(found)].findLast(isType);
  }

  private isBound({ id }: Declaration): boolean {
    return Object.hasOwn(this.provider.types, id);
  }

  /** The provider has it only as a detail, or could not bind it. */
  private isLeftToAnother(type: Declaration): boolean {
    return !this.isBound(type) && this.available.has(type.id);
  }

  /** Whether only an entry of `Uses` would bind it. A large class has thousands of such members. */
  private waitsForUse(member: Declaration): boolean {
    const pattern = patternOf(member);
    if (!this.own.ir.config.Uses || !isCallable(pattern) || pattern.kind !== "method" || pattern.operator) return false;
    return member.kind === "template" ? !member.calls : pattern.unchecked === true && !pattern.virtual;
  }

  /** A type that is taken, without the members that are not. */
  trimmed(type: Declaration): Declaration {
    if (!isScope(type)) return type;
    const members = type.members.filter((each) => !this.isLeftToAnother(each) && !this.waitsForUse(each));
    return { ...type, members: members.map((each) => this.trimmed(each)) };
  }

  /** Whether these headers define it, in the kept files or outside them. */
  isSeen(type: Declaration): boolean {
    const mine = this.own.get(type.id);
    const external = this.own.ir.externalTypes?.find(({ name }) => name === type.qualifiedName);
    return mine ? !isIncomplete(mine) : Boolean(external?.layout ?? external?.underlying);
  }

  /** False for what is kept only because the API uses it, which is better left to the module that is about it. */
  private isChosen(mine: Declaration | undefined): boolean {
    return mine !== undefined && !this.own.ir.provenance.files?.added?.includes(mine.location.file);
  }

  private isTheSame(type: Declaration): boolean {
    const { own, provider } = this;
    const mine = own.get(type.id);
    const layouts = [mine ?? own.ir.externalTypes?.find(({ name }) => name === type.qualifiedName), type].map(
      (each) => each && "layout" in each && JSON.stringify(each.layout),
    );
    const knowsMore = within(type).some((each) => isIncomplete(each) && this.isSeen(each));
    if (knowsMore || (layouts[0] && layouts[0] !== layouts[1])) return false;
    if (!mine || isIncomplete(mine) || provider.isNamed || !this.isChosen(mine)) return true;
    // Two modules of one entry header stand side by side.
    const theirs = [fileOf(mine), ...provider.headers.map(({ path }) => basename(path))];
    const isEntry = own.ir.provenance.headers.some(({ path }) => theirs.includes(basename(path)));
    return !isEntry && fileOf(mine) === fileOf(type) && choices(mine) === choices(type);
  }

  /** Two C libraries may each announce a `struct context`. */
  private isSurelyShared(type: Declaration): boolean {
    const mine = this.own.get(type.id);
    const included = this.own.ir.provenance.files?.notKept.map((name) => basename(name)) ?? [];
    const files = [...included, ...(mine ? [fileOf(mine)] : [])];
    const isAnnounced = type.kind === "record" && (type.tag === "class" || type.qualifiedName.includes("::"));
    return this.provider.isNamed || this.isSeen(type) || isAnnounced || files.includes(fileOf(type));
  }

  /** The provider's headers, if these ones do not define all that is taken. */
  get headers(): readonly Header[] {
    const types = [...this.taken].filter((type) => !isIncomplete(type));
    const seen = new Set(types.filter((type) => this.isSeen(type)).map(fileOf));
    const lacksSome = types.some((type) => !seen.has(fileOf(type)));
    const own = this.own.ir.provenance.headers.map(({ include }) => include);
    const isRead = ({ path, include }: Header) => seen.has(basename(path)) || own.includes(include);
    return lacksSome ? this.provider.headers.filter((each) => !isRead(each)) : [];
  }

  /** The specializations of its classes' member templates that only these headers' config asks for. */
  get added(): Declaration[] {
    const asked = Object.values(this.own.ir.instantiated ?? {}).flatMap((id) => this.own.get(id) ?? []);
    return asked.filter((each) => {
      const type = this.outermost(this.own.ownerOf(each)?.id ?? "");
      const theirs = this.provider.index.get(each.id);
      return (
        isCallable(each) && type && this.taken.has(type) && (!theirs || theirs.binding?.name !== each.binding?.name)
      );
    });
  }

  describe(): ImportedModule {
    const { module, package: name, types } = this.provider;
    const all = [...this.taken].flatMap(within).filter(isType);
    const bound = all.filter((type) => this.isBound(type));
    // A use never has a plain target, which alone reads this.
    const inShared = this.own.ir.config.Uses ? undefined : sharedClasses(this.provider.index);
    const shared = bound.map(({ id }) => id).filter((id) => inShared?.has(id));
    return {
      module,
      ...(name && { package: name }),
      ...(shared.length > 0 && { shared }),
      types: Object.fromEntries(bound.map(({ id }) => [id, types[id] as string])),
      ...(this.added.length > 0 && { added: this.added.map(({ id }) => id) }),
      shown: [...this.taken].filter(({ id }) => this.isChosen(this.own.get(id))).map(({ id }) => id),
      unbound: all.filter((type) => !this.isBound(type) && !this.available.has(type.id)).map(({ id }) => id),
    };
  }
}

/** Puts a type where the tree has it, or else at the end of its namespace. */
function place(tree: Declaration[], type: Declaration, namespaces: readonly Declaration[]): void {
  const [outer, ...inner] = namespaces;
  if (!outer) {
    const at = tree.findIndex(({ id }) => id === type.id);
    tree.splice(at < 0 ? tree.length : at, 1, type);
    return;
  }
  if (!tree.some(({ id }) => id === outer.id) && isScope(outer)) tree.push({ ...outer, members: [] });
  const holder = tree.find(({ id }) => id === outer.id);
  if (holder && isScope(holder)) place(holder.members, type, inner);
}

/** Puts a copy of a member into a class, in place of any that has its id. */
function addMember(owner: Declaration | undefined, member: Declaration): void {
  if (owner?.kind !== "record") return;
  const isOther = ({ id }: Declaration) => id !== member.id;
  for (const each of owner.members) if ("calls" in each) each.calls = each.calls?.filter(isOther);
  owner.members = [...owner.members.filter(isOther), structuredClone(member)];
}

/** Drops from `edited` each inferred answer that `fresh` has too, so that only the edits stay. */
function forgetUnedited(edited: unknown, fresh: unknown, key = ""): void {
  if (typeof edited !== "object" || typeof fresh !== "object" || !edited || !fresh) return;
  for (const [name, value] of Object.entries(edited)) {
    const twin: unknown = Reflect.get(fresh, name);
    if (key !== "inferred") forgetUnedited(value, twin, name);
    else if (JSON.stringify(value) === JSON.stringify(twin)) Reflect.deleteProperty(edited, name);
  }
}

/** A filtered IR with the types that it takes from the providers, the earlier ones first. */
export function importTypes(ir: Ir, providers: readonly Provider[]): Ir {
  const own = new IrIndex(ir);
  const claimed = new Set<string>();
  const used = ir.config.Uses
    ? own.all.filter((each) => !isCallable(each) && own.isAccessible(each) && !own.ownerOf(each))
    : [];
  const available = new Set([...providers.flatMap(({ types }) => Object.keys(types)), ...used.map(({ id }) => id)]);
  // A module may be reached twice: by itself, and through one that imports it.
  const takings = providers.flatMap((provider) => {
    const taking = new Taking(own, provider, claimed, available);
    for (const { id } of taking.taken) claimed.add(id);
    return taking.taken.size > 0 || provider.isNamed ? [{ provider, taking }] : [];
  });
  if (takings.length === 0) return ir;

  // What was inferred while those types were unknown is inferred again.
  const joined: Ir = JSON.parse(JSON.stringify(ir));
  const fresh: Ir = JSON.parse(JSON.stringify(ir, (key, value) => (key === "inferred" ? undefined : value)));
  infer(new IrIndex(fresh));
  forgetUnedited(joined.declarations, fresh.declarations);
  for (const { provider, taking } of takings) {
    for (const type of taking.taken)
      place(joined.declarations, structuredClone(taking.trimmed(type)), provider.index.scopesOf(type).toReversed());
    joined.provenance.headers.push(...taking.headers);
    if (taking.headers.length > 0) joined.provenance.flags.push(...provider.flags);
    const external = [...(provider.index.ir.externalTypes ?? []), ...(joined.externalTypes ?? [])];
    joined.externalTypes = [...new Map(external.map((each) => [each.name, each])).values()];
  }
  const added = takings.flatMap(({ taking }) => taking.added);
  const placed = added.length > 0 ? new IrIndex(joined) : undefined;
  for (const member of added) addMember(placed?.get(own.ownerOf(member)?.id), member);
  const index = new IrIndex(joined);
  linkTypes(index);
  markOverriders(index);
  infer(index);
  return { ...joined, imports: takings.map(({ taking }) => taking.describe()) };
}
