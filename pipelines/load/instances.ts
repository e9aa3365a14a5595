// The module for one more specialization, which takes all else from the modules that are loaded already.

import { basename, dirname, join } from "node:path";
import type { Config } from "../../ir-schema/config.js";
import type { Declaration } from "../../ir-schema/declarations.js";
import { BindlineError } from "../../ir-schema/errors.js";
import type { Ir } from "../../ir-schema/ir.js";
import { callsOf } from "../../ir-schema/queries/declaration-queries.js";
import { IrIndex } from "../../ir-schema/queries/ir-index.js";
import { type Report, reportFileName } from "../../stages/render/common/report.js";
import { digest, readIfPresent } from "../../stages/system/files.js";
import { storedIrPath } from "../../stages/system/output-folder.js";

export interface InstanceRequest {
  /** As an entry of `Instantiate`. A function's ends in its arguments' types. */
  readonly cxx: string;
  /** The files of the loaded modules, in the order in which they were made. */
  readonly beside: readonly string[];
}

/** Where a class or function is found. */
export interface Place {
  readonly module: string;
  /** Dotted, from the module. */
  readonly path: string;
}

const moduleIn = (file: string) => basename(file).replace(/\..*/, "");
const isCall = ({ cxx }: InstanceRequest) => cxx.endsWith(")");
const nameFor = ({ cxx, beside }: InstanceRequest) => `_instance_${digest(cxx, ...beside).slice(0, 8)}`;

function readBeside<T>(file: string, path: string): T {
  const text = readIfPresent(join(dirname(file), path));
  if (!text) throw new BindlineError(`${moduleIn(file)} has left the cache; load it again`);
  return JSON.parse(text.toString());
}

/** The first module's config, without what may run only once. */
export function instanceConfig(config: Config, request: InstanceRequest): Config {
  const { cxx, beside } = request;
  const { "Module Code": _code, Attributes: _attributes, "Output Name": _output, ...kept } = config;
  const name = nameFor(request);
  return {
    ...kept,
    // A function gets a name of its own, so that no other overload can answer its call.
    Instantiate: [...(config.Instantiate ?? []), isCall(request) ? { cxx, name } : cxx],
    Imports: [...(config.Imports ?? []), ...beside.map((file) => join(dirname(file), moduleIn(file)))],
    // The loader looks in these first, so that a variable in the headers exists once.
    "Compiler Flags": [
      ...(config["Compiler Flags"] ?? []),
      ...beside.flatMap((file) => ["-Xlinker", `--auxiliary=${file}`]),
    ],
    "Module Name": name,
  };
}

/** Leaves the types, which become imports, and what no loaded module has. */
export function withoutLoaded(ir: Ir, request: InstanceRequest): Ir {
  const loaded = request.beside.flatMap((file) => new IrIndex(readBeside<Ir>(file, storedIrPath(moduleIn(file)))).all);
  const known = new Set(loaded.flatMap((each) => [each, ...callsOf(each)]).map(({ id }) => id));
  known.delete(ir.instantiated?.[request.cxx] ?? "");
  const isNew = ({ id }: Declaration) => !known.has(id);
  const prune = (list: readonly Declaration[]): Declaration[] =>
    list.flatMap((each): Declaration[] => {
      if (each.kind === "namespace") return [{ ...each, members: prune(each.members) }];
      if (each.kind === "template") return [{ ...each, calls: each.calls?.filter(isNew) }];
      return each.kind === "record" || each.kind === "enum" || isNew(each) ? [each] : [];
    });
  return { ...ir, declarations: prune(ir.declarations) };
}

/** Where the first of the loaded modules has a class. */
function findClass({ beside }: InstanceRequest, id: string | undefined): Place | undefined {
  for (const file of id === undefined ? [] : beside) {
    const place = placeIn(readBeside<Report>(file, reportFileName(moduleIn(file))), id);
    if (place) return place;
  }
  return undefined;
}

/** The class that was asked for, if a loaded module has it. */
export function findLoaded(ir: Ir, request: InstanceRequest): Place | undefined {
  return isCall(request) ? undefined : findClass(request, ir.instantiated?.[request.cxx]);
}

function placeIn({ module, bound }: Report, id: string | undefined): Place | undefined {
  const found = bound.find((each) => each.id === id);
  return found && { module, path: found.as };
}

/** Where the new module has what was asked for. */
export function findBuilt(ir: Ir, request: InstanceRequest, report: Report): Place {
  const id = ir.instantiated?.[request.cxx];
  const place = placeIn(report, id);
  const index = new IrIndex(ir);
  const made = index.get(id);
  // A method is added to its class, in whichever module that is.
  const owner = findClass(request, made && index.ownerOf(made)?.id);
  if (place) return { ...place, module: owner?.module ?? place.module };
  const why = report.skipped.find((each) => each.id === id)?.message;
  throw new BindlineError(
    `${request.cxx} cannot be bound${why ? `: ${why}` : " on demand; list it under `Instantiate` in the config"}`,
  );
}

/** The config again, with the standard headers of the types that Python's values stand for. Undefined if it names none. */
export function withStandardHeaders(config: Config, { cxx }: InstanceRequest): Config | undefined {
  const flags = Array.from(cxx.matchAll(/\bstd::(complex|string|vector)\b/g), ([, name = ""]) => [
    "-include",
    name,
  ]).flat();
  return flags.length > 0
    ? { ...config, "Compiler Flags": [...(config["Compiler Flags"] ?? []), ...flags] }
    : undefined;
}
