// The parts of the C++ runtime, each of which is compiled to one object.

export interface RuntimePart {
  readonly name: string;
  /** Its folders under `templates/runtime/src`. `backend` stands for that of the module's binding library. */
  readonly folders: readonly string[];
  /** The other parts whose functions it calls. */
  readonly needs: readonly string[];
}

/** Every module has it. */
export const BASE_PART: RuntimePart = { name: "base", folders: ["platform", "core", "dispatch"], needs: [] };

/** The slowest come first. */
export const RUNTIME_PARTS: readonly RuntimePart[] = [
  BASE_PART,
  { name: "backend", folders: ["backend"], needs: ["lifetime"] },
  { name: "lifetime", folders: ["lifetime"], needs: ["backend", "values"] },
  { name: "memory", folders: ["memory"], needs: ["lifetime"] },
  { name: "classes", folders: ["classes"], needs: ["memory", "arrays"] },
  { name: "containers", folders: ["containers"], needs: ["memory"] },
  { name: "callbacks", folders: ["callbacks"], needs: ["memory"] },
  { name: "io", folders: ["io"], needs: ["callbacks"] },
  { name: "arrays", folders: ["arrays"], needs: ["values"] },
  { name: "values", folders: ["values"], needs: [] },
];

/** A module's first source includes the whole runtime, unless this macro is defined. */
export const RUNTIME_IS_LINKED = "BINDLINE_RUNTIME_IS_LINKED";
/** With this macro, a module exports its runtime, so that its batches can be linked to it. */
export const EXPORTS_RUNTIME = "BINDLINE_EXPORTS_RUNTIME";
/** With this macro, the runtime takes a version of its binding library that is newer than the tested ones. */
export const ALLOW_UNTESTED = "BINDLINE_ALLOW_UNTESTED";

/** The file that includes all parts. No build system takes a file with this ending for a source of the module. */
export const wholeRuntimeFile = (folder: string) => `${folder}/runtime.ipp`;
export const partFile = (folder: string, { name }: RuntimePart) => `${folder}/parts/${name}.ipp`;

/** How the Itanium ABI starts the names in a folder's namespace, which `platform/parts.hpp` opens. */
const mangledNamespace = (folder: string) => `8bindline${`in_${folder}`.length}in_${folder}`;

/** The parts that a compiled object names, and those that they need. */
export function partsUsedBy(object: Buffer): RuntimePart[] {
  const isNamed = ({ folders }: RuntimePart) => folders.some((each) => object.includes(mangledNamespace(each)));
  const used = new Set(RUNTIME_PARTS.filter(isNamed));
  for (const { needs } of used) {
    for (const part of RUNTIME_PARTS) if (needs.includes(part.name)) used.add(part);
  }
  return RUNTIME_PARTS.filter((part) => used.has(part));
}
