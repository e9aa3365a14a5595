// What a class is with no runtime: its holder, its bases, and whether the binding library can give one to Python.

import type { RecordDeclaration } from "../../../../ir-schema/declarations.js";
import type { IrIndex } from "../../../../ir-schema/queries/ir-index.js";
import { familiesOf, sharedClasses } from "../../../../ir-schema/queries/shared-classes.js";
import { hidesOperator, planDeletion } from "../classes/allocation.js";
import { type Abilities, needsRuntime } from "./abilities.js";

const isDeletable = (index: IrIndex, record: RecordDeclaration) =>
  record.traits?.destructible && !hidesOperator(index, record, "delete");

export class PlainClasses {
  private readonly shared = new Set<string>();
  /** The polymorphic classes that lie elsewhere than at the start of some object. */
  private readonly displaced = new Set<RecordDeclaration>();

  constructor(
    private readonly index: IrIndex,
    private readonly abilities: Abilities,
  ) {
    const imports = index.ir.imports ?? [];
    const [named, ofOthers] = [sharedClasses(index), new Set(imports.flatMap(({ shared = [] }) => shared))];
    for (const [{ id }, family] of familiesOf(index)) {
      const relatives = [...family];
      const imported = relatives.find((each) => imports.some(({ types }) => Object.hasOwn(types, each.id)));
      // A `shared_ptr` must be able to delete its object.
      const mayShare = () => named.has(id) && relatives.every((each) => isDeletable(index, each));
      if (imported ? ofOthers.has(imported.id) : mayShare()) this.shared.add(id);
    }
    for (const record of index.all.filter((each) => each.kind === "record"))
      for (const base of index.ancestors(record))
        if (base.traits?.polymorphic && !this.liesAtStart(record, base)) this.displaced.add(base);
  }

  liesAtStart(record: RecordDeclaration, base: RecordDeclaration): boolean {
    const first = (record.bases ?? []).filter(({ virtual, offset }) => !virtual && offset === 0);
    return (
      record === base ||
      first.some(({ type }) => {
        const next = this.index.recordOf(type);
        return next !== undefined && this.liesAtStart(next, base);
      })
    );
  }

  holderOf(record: RecordDeclaration): "shared" | "none" | undefined {
    if (!this.abilities.hasHolders) return undefined;
    if (this.shared.has(record.id)) return "shared";
    return isDeletable(this.index, record) ? undefined : "none";
  }

  /** Whether the binding library would compile a copy or a destructor of one, which C++ does not. */
  private feignsCopy(record: RecordDeclaration): boolean {
    return record.traits?.feignsCopy === true || planDeletion({ index: this.index }, record) === "never";
  }

  /** Throws a refusal unless C++ can give Python an object of the class, or with `isIndirect` its address. */
  requireGivable(record: RecordDeclaration, isIndirect: boolean): void {
    if (this.feignsCopy(record))
      throw needsRuntime(this.abilities, `${record.qualifiedName}, which only seems to be copyable,`);
    if (isIndirect && !this.abilities.hasAnyBases && this.displaced.has(record))
      throw needsRuntime(this.abilities, `${record.qualifiedName}, which may lie inside an object of another class,`);
  }
}
