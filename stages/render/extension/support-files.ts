// The support code that goes out with a module's sources.

import { digest } from "../../system/files.js";
import { portabilityFile, supportFile } from "../common/build-settings.js";
import type { Feature } from "../python/model/plan-model.js";
import type { RenderContext, RenderedFile } from "../renderer.js";
import type { Library } from "./library.js";

/** The headers that each library has its own version of. The others are in `templates/runtime`. */
const OF_LIBRARY = ["library", "values", "wrappers", "objects", "function-objects", "classes"];
/** The support code that is written in Python, and compiled in as text. */
const SHARED_PYTHON = ["fields", "streams", "values", "callables"];
/** Those that only some modules include. */
const OPTIONAL: Readonly<Partial<Record<Feature, string>>> = {
  containers: "opaque",
  opencv: "opencv",
  standard: "standard",
  span: "span",
};

/** What a module with these features includes, as `#include` names it. */
export function featureIncludes({ features, folder }: Library, used: ReadonlySet<Feature>): string[] {
  return Array.from(used, (feature) => features[feature] ?? `"${folder}/${OPTIONAL[feature]}.hpp"`).sort();
}

export function supportFiles(context: RenderContext, library: Library, used: ReadonlySet<Feature>): RenderedFile[] {
  const own = [...OF_LIBRARY, ...library.headers];
  const read = (isOwn: boolean, name: string) =>
    context.file(`${isOwn ? `${library.name}/bindline` : "runtime"}/${name}`);
  const file = (name: string, content: string) => supportFile(`${library.folder}/${name}`, content);
  const header = (name: string) =>
    file(`${name}.hpp`, read(own.includes(name) || name === OPTIONAL.containers, `${name}.hpp`));
  const python = (name: string) =>
    file(`${name}.inc`, `R"python(${read(!SHARED_PYTHON.includes(name), `${name}.py`)})python"\n`);
  const included = Array.from(read(false, "support.hpp").matchAll(/#include "(.*)\.hpp"/g), (match) => match[1] ?? "");
  const common = [
    portabilityFile(context, library.folder),
    ...["support", ...included, ...library.headers].map(header),
    ...[...SHARED_PYTHON, ...library.python].map(python),
  ];
  const version = file("digest.inc", `"${digest(...common.map(({ content }) => content))}"\n`);
  return [
    ...common,
    version,
    ...[...used]
      .flatMap((feature) => OPTIONAL[feature] ?? [])
      .sort()
      .map(header),
  ];
}
