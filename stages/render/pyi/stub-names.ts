// Spells types in a stub so that no name there hides them.
import { type PyType, spellType } from "../python/model/python-types.js";
import type { PyScope } from "../python/model/scopes.js";

const IMPORTED_BY_NAME: ReadonlySet<string> = new Set(["typing", "collections.abc", "numpy.typing", "_typeshed"]);

/** Spells a type for one scope of a stub. */
export type Spell = (type: PyType) => string;

/** Spells types for one stub file, and gathers the imports that this needs. */
export class StubNames {
  private readonly byName = new Map<string, Set<string>>();
  private readonly modules = new Map<string, string>();
  private readonly aliases = new Set<string>();

  constructor(private readonly module: PyScope) {}

  /** A member of the class or the module may have the name that a type needs. Then the type's module is named. */
  private qualify(from: PyScope, module: string, name: string): string {
    const [first = name] = name.split(".");
    const inClass = from !== this.module && from.names.has(first);
    if (module === this.module.module ? !inClass : !inClass && !this.module.names.has(first)) {
      if (module === this.module.module || module === "builtins") return name;
      if (IMPORTED_BY_NAME.has(module)) {
        this.byName.set(module, (this.byName.get(module) ?? new Set()).add(first));
        return name;
      }
    }
    const [top = ""] = this.module.module.split(".");
    if (module === top || module.startsWith(`${top}.`)) return this.ownAlias(module, first) + name.slice(first.length);
    const plain = !module.includes(".") && !from.names.has(module) && !this.module.names.has(module);
    const alias = plain ? module : `_${module.replaceAll(".", "_")}`;
    this.modules.set(alias, module);
    return `${alias}.${name}`;
  }

  /** How an import names a part of this extension module. No line spells the module's name, since it may lie in a package. */
  wayTo(module: string): string {
    const [here, there] = [this.module.module.split("."), module.split(".")];
    const holder = this.module.hasSubmodules ? here : here.slice(0, -1);
    const shared = holder.filter((_, at) => holder.slice(0, at + 1).join() === there.slice(0, at + 1).join()).length;
    return ".".repeat(holder.length - shared + 1) + there.slice(shared).join(".");
  }

  /** A private name for something in this extension module. */
  ownAlias(module: string, name: string): string {
    const alias = `_${module.replaceAll(".", "_")}_${name}`;
    const isHere = module === this.module.module;
    this.aliases.add(isHere ? `${alias} = ${name}` : `from ${this.wayTo(module)} import ${name} as ${alias}`);
    return alias;
  }

  speller(from: PyScope): (type: PyType) => string {
    return (type) => spellType(type, (module, name) => this.qualify(from, module, name));
  }

  get imports(): string[] {
    const modules = [...this.modules].map(([alias, module]) =>
      alias === module ? `import ${module}` : `import ${module} as ${alias}`,
    );
    const names = [...this.byName].map(([module, list]) => `from ${module} import ${[...list].sort().join(", ")}`);
    return [...modules.sort(), ...names.sort(), ...[...this.aliases].sort().reverse()];
  }
}
