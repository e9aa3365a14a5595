// The module for one more use of a template, which takes all else from the modules that are loaded already.

import type { Config } from "../../ir-schema/config.js";
import type { Declaration } from "../../ir-schema/declarations.js";
import type { Ir } from "../../ir-schema/ir.js";
import { isCallable, isPublic, isScope } from "../../ir-schema/queries/declaration-queries.js";
import { IrIndex } from "../../ir-schema/queries/ir-index.js";
import { InvalidUse } from "../../stages/normalize/for-dump.js";
import type { Report } from "../../stages/render/common/report.js";
import { digest } from "../../stages/system/files.js";
import { dirname, join } from "../../stages/system/platform/paths.js";
import type { RunMemory } from "../../stages/system/run-memory.js";
import { type GenerateOptions, parseHeaders } from "../generate.js";
import type { Written } from "../render-to-folder.js";
import { buildIntoCache, type CachedModule, cachedConfig } from "./cached-module.js";
import {
  type LoadedHeaders,
  type LoadedModules,
  loadedHeaders,
  loadedModules,
  mayDeclare,
  moduleIn,
  type Place,
  placeIn,
  requireUnchanged,
} from "./loaded-modules.js";
import { listOpenNames } from "./open-names.js";
import { offersState } from "./sharing.js";
import { flagsForStandardTypes } from "./standard-headers.js";

export interface InstanceRequest {
  /** As an entry of `Uses`. */
  readonly cxx: string;
  /** The files of the loaded modules, in the order in which they were made. */
  readonly beside: readonly string[];
  /** It is a name that Python has not found in a namespace, which the headers outside the kept files may have. */
  readonly isSought?: boolean;
  /** The same with the batches that have been loaded. */
  readonly loaded?: readonly string[];
}

/** The name of a function that stands for a use. No other overload has it, and so none can answer its call. */
const USE = "_bindline_use";

/** The first module's config, without what chooses declarations and what may run only once. */
function instanceConfig(
  config: Config,
  { cxx, beside }: InstanceRequest,
  headers: LoadedHeaders,
  { boundElsewhere }: LoadedModules,
): Config {
  const { "Module Code": _code, Attributes: _attributes, "Output Name": _output, ...rest } = cachedConfig(config);
  const { Sources: _sources, Initializers: _initializers, ...shared } = rest;
  const { Instantiate: _listed, Select: _chosen, "File List": _files, "Opaque Containers": _opaque, ...kept } = shared;
  // The standard's classes that the other modules have need their headers too.
  const named = [...Array.from(boundElsewhere, (id) => id.replace(/^\w+:/, "")), cxx];
  return {
    ...kept,
    Uses: [cxx],
    "Max Deduced Calls": 0,
    Split: 1,
    Imports: [...(config.Imports ?? []), ...beside.map((file) => join(dirname(file), moduleIn(file)))],
    "Compiler Flags": [...(config["Compiler Flags"] ?? []), ...flagsForStandardTypes(named, headers)],
    "Module Name": `_instance_${digest(cxx, ...beside).slice(0, 8)}`,
  };
}

/** Moves each new type and variable out of the classes that other modules have, to which only functions can be added. */
function hoistNew(list: readonly Declaration[], boundElsewhere: ReadonlySet<string>): Declaration[] {
  return list.flatMap((each): Declaration[] => {
    if (each.kind === "namespace") return [{ ...each, members: hoistNew(each.members, boundElsewhere) }];
    if (!isScope(each) || !boundElsewhere.has(each.id)) return [each];
    const members = hoistNew(each.members, boundElsewhere);
    const isNew = (member: Declaration) =>
      ["record", "enum", "variable", "alias"].includes(member.kind) &&
      isPublic(member) &&
      !boundElsewhere.has(member.id);
    return [{ ...each, members: members.filter((member) => !isNew(member)) }, ...members.filter(isNew)];
  });
}

function standingBeside(parsed: Ir, cxx: string, { first, boundElsewhere }: LoadedModules): Ir {
  const { subscripts: _subscripts, ...rest } = parsed;
  const ir = { ...rest, declarations: hoistNew(parsed.declarations, boundElsewhere) };
  const used = new IrIndex(ir).get(ir.instantiated?.[cxx]);
  if (used && isCallable(used)) used.binding = { ...used.binding, name: `${USE}_${ir.config["Module Name"]}` };
  return first.opaqueContainers ? { ...ir, opaqueContainers: first.opaqueContainers } : ir;
}

/** Where the new module has what was asked for. */
function findBuilt(ir: Ir, cxx: string, report: Report, loaded: LoadedModules): Place {
  const id = ir.instantiated?.[cxx];
  const place = placeIn(report, id);
  if (!place)
    throw new InvalidUse(cxx, report.skipped.find((each) => each.id === id)?.message ?? "the config leaves it out");
  const index = new IrIndex(ir);
  const made = index.get(id);
  // A method is added to its class, in whichever module that is.
  const owner = loaded.find(made && index.ownerOf(made)?.id);
  return { ...place, module: owner?.module ?? place.module };
}

/** Builds the module for a use into the cache, unless a loaded one has its class. Throws `InvalidUse` if there is none. */
export async function cachedInstance(
  headers: readonly string[],
  given: GenerateOptions & { memory: RunMemory },
  request: InstanceRequest,
): Promise<Written & { loaded: CachedModule }> {
  const { cxx, beside } = request;
  const asLoaded = await loadedHeaders(beside[0] ?? "", given);
  if (request.isSought && !mayDeclare(asLoaded, cxx.replace(/.*::/, "")))
    throw new InvalidUse(cxx, "no header has this name");
  requireUnchanged(asLoaded, given);
  const loaded = await loadedModules(beside, given);
  const options = {
    ...given,
    config: instanceConfig(given.config ?? {}, request, asLoaded, loaded),
    selection: { kept: asLoaded.kept, boundElsewhere: loaded.boundElsewhere },
    // The first module has said what there is to say of the headers and the config.
    onDiagnostic: undefined,
  };
  const parsed = await parseHeaders(headers, options);
  const known = loaded.find(parsed.instantiated?.[cxx]);
  if (known) return { files: [], reports: [], loaded: { templates: [], instance: known } };
  const ir = standingBeside(parsed, cxx, loaded);
  const around = { loaded: request.loaded ?? beside, sharesState: await offersState(beside[0] ?? "", given) };
  const { file, report, ...written } = await buildIntoCache(ir, options, around);
  const templates = listOpenNames(ir, report, loaded);
  return { ...written, loaded: { file, templates, instance: findBuilt(ir, cxx, report, loaded) } };
}

/** That C++ refuses a use is an answer too, and as lasting as any other. */
export function refusalOf(error: unknown): Written & { loaded: CachedModule } {
  if (!(error instanceof InvalidUse)) throw error;
  return {
    files: [],
    reports: [],
    loaded: { templates: [], refused: error.reason.replaceAll(/\S*\/(?=source\.hpp)/g, ""), meaning: error.meaning },
  };
}
