// Finds the modules that a module takes types from.

import { configPlace } from "../ir-schema/config-place.js";
import { BindlineError } from "../ir-schema/errors.js";
import type { Ir } from "../ir-schema/ir.js";
import { IrIndex } from "../ir-schema/queries/ir-index.js";
import { didYouMean } from "../ir-schema/suggestions.js";
import { importTypes, type Provider } from "../stages/filter/import-types.js";
import { type Report, reportFileName } from "../stages/render/common/report.js";
import { isCustomization } from "../stages/render/common/screening.js";
import type { RenderOptions } from "../stages/render/render.js";
import type { BuildRecipe } from "../stages/system/build-recipe.js";
import { isFile, readIfPresent } from "../stages/system/files.js";
import { includeFolders } from "../stages/system/flags/compiler-flags.js";
import { readManifests, STATE_FOLDER, storedIrPath } from "../stages/system/output-folder.js";
import { basename, dirname, isAbsolute, join, relative } from "../stages/system/platform/paths.js";
import { remembered } from "../stages/system/run-memory.js";

function recipesIn(folder: string): BuildRecipe[] {
  return readManifests(folder).flatMap(({ recipe }) => (recipe && recipe.kind !== "numba" ? [recipe] : []));
}

function readStored<T>(path: string, options: RenderOptions): T | undefined {
  options.onInput?.(path, "file");
  try {
    return JSON.parse(readIfPresent(path)?.toString() ?? "");
  } catch {
    return undefined;
  }
}

/** A rendered module, and then those that it imports. Empty if its files are gone. */
function readProviders(folder: string, recipe: BuildRecipe, isNamed: boolean, options: RenderOptions): Provider[] {
  const { module } = recipe;
  const ir = readStored<Ir>(join(folder, storedIrPath(module)), options);
  const report = readStored<Report>(join(folder, reportFileName(module)), options);
  if (!ir || !report) return [];
  const folders = includeFolders(recipe.flags).map((each) => (isAbsolute(each) ? each : join(folder, each)));
  const spelled = (path: string) => (isAbsolute(path) ? path : relative(options.inputFolder ?? ".", path) || ".");
  const headers = ir.provenance.headers.map(({ include }) => {
    const holder = folders.find((each) => isFile(join(each, include)));
    return holder
      ? { path: spelled(join(holder, include)), include, folder: spelled(holder) }
      : { path: include, include };
  });
  const common = {
    index: new IrIndex(ir),
    isNamed,
    headers,
    flags: folders.flatMap((each) => ["-idirafter", spelled(each)]),
  };
  const imports = ir.imports ?? [];
  const bound = report.bound.filter(({ kind }) => kind === "record" || kind === "enum");
  // An enum with no class is bound as its first value, and a `std::hash` as a method.
  const types = bound.filter(({ id }) => hasClass(common.index, id)).map(({ id, as }) => [id, as] as const);
  const leaves = new Set(imports.flatMap((each) => Object.keys(each.types)));
  const own = { module, package: ir.config.Package, types: Object.fromEntries(types), leaves };
  const others = imports.map((each) => {
    const mine = new Set([...Object.keys(each.types), ...each.unbound]);
    return { ...each, leaves: new Set(common.index.all.map(({ id }) => id).filter((id) => !mine.has(id))) };
  });
  return [own, ...others].map((each) => ({ ...common, ...each }));
}

function hasClass(index: IrIndex, id: string): boolean {
  const type = index.get(id);
  if (type && isCustomization(index, type)) return false;
  return type?.kind !== "enum" || (!type.unnamed && type.enumerators.length > 0);
}

function namedProviders(ir: Ir, module: string, folder: string, options: RenderOptions): Provider[] {
  const read = new Set<string>();
  return (ir.config.Imports ?? []).flatMap((entry, at) => {
    const fail = (problem: string) =>
      new BindlineError(`Imports: ${problem}`, configPlace(ir.configLines, ["Imports", at]));
    const way = isAbsolute(entry) ? dirname(entry) : join(options.inputFolder ?? ".", dirname(entry));
    const [home, name] = [entry.includes("/") ? way : folder, basename(entry)];
    const recipes = recipesIn(home);
    const recipe = recipes.find((each) => each.module === name);
    const providers = recipe
      ? remembered(options, ["providers", home, name], () => readProviders(home, recipe, true, options))
      : [];
    const hint = didYouMean(
      name,
      recipes.map((each) => each.module),
    );
    if (providers.length === 0) throw fail(`${home} holds no module "${name}"; generate that one first${hint}`);
    if (providers.some((each) => each.module === module))
      throw fail(`${name} is ${module} or imports it, so ${module} cannot import it`);
    // What it imports adds nothing to a module that has been read itself.
    const unread = providers.filter((each) => !read.has(each.module));
    read.add(name);
    return unread;
  });
}

/** A filtered IR with the types that it takes from the config's `Imports`, or else from its neighbours in `folder`. */
export function withImports(ir: Ir, module: string, folder: string, options: RenderOptions): Ir {
  if (ir.imports) return ir;
  if (ir.config.Imports) return importTypes(ir, namedProviders(ir, module, folder, options));
  options.onInput?.(join(folder, STATE_FOLDER), "folder");
  const neighbours = recipesIn(folder)
    .filter((recipe) => recipe.module !== module)
    .map((recipe) => readProviders(folder, recipe, false, options))
    .filter((providers) => !providers.some((each) => each.module === module));
  return neighbours.length > 0 ? importTypes(ir, neighbours.flat()) : ir;
}
