// Renders nunjucks templates.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import nunjucks, { type Environment } from "nunjucks";
import { BindlineError } from "../../ir-schema/errors.js";
import { packagePath } from "../../ir-schema/package-root.js";
import { isFile } from "../system/files.js";
import { join } from "../system/platform/paths.js";
import type { RunOptions } from "../system/run-options.js";
import { cxxString, pythonComment, pythonDocstring, pythonString } from "./common/literals.js";
import { pythonIdentifier } from "./common/python-names.js";

export const TEMPLATE_OPTIONS = { autoescape: false, trimBlocks: true, lstripBlocks: true } as const;
/** The package build writes it: the code of each built-in template, by the template's text. */
export const COMPILED_TEMPLATES = packagePath("dist/templates.cjs");

/** The other name by which a user's folder may replace one of the runtimes' Python files. */
function flatName(name: string): string {
  return name.replace(/\bruntime\/(common|python)\//, "runtime/").replace(/\bruntime\/(cpu|cuda)\//, "runtime/$1_");
}

/** Finds and renders templates: the user's folders first, then the built-in ones. */
export class TemplateEngine {
  private readonly folders: readonly string[];
  private environment: Environment | undefined;

  constructor(
    overrides: readonly string[],
    private readonly options: RunOptions,
  ) {
    this.folders = [...overrides, packagePath("templates")];
  }

  file(name: string): string {
    const names = [...new Set([name, flatName(name)])];
    const candidates = this.folders.flatMap((folder) => names.map((each) => join(folder, each)));
    for (const path of candidates) this.options.onInput?.(path, "file");
    const found = candidates.find(isFile);
    if (!found) throw new BindlineError(`there is no template ${name} in ${this.folders.join(" or ")}`);
    return readFileSync(found, "utf8").replace(/^\ufeff/, "");
  }

  private create(): Environment {
    const compiled: ReadonlyMap<string, () => unknown> = createRequire(import.meta.url)(COMPILED_TEMPLATES);
    const getSource = (name: string) => {
      const text = this.file(name).replaceAll("\r\n", "\n");
      const obj = compiled.get(text)?.();
      // nunjucks's types leave out the form that its own loader of precompiled templates gives.
      return { src: (obj ? { type: "code", obj } : text) as string, path: name, noCache: false };
    };
    const environment = new nunjucks.Environment({ getSource }, { ...TEMPLATE_OPTIONS });
    const filters = {
      cxxString,
      pythonString,
      pythonDocstring,
      pythonIdentifier,
      pythonComment: (text: string) => pythonComment(text).join("\n"),
    };
    for (const [name, filter] of Object.entries(filters)) environment.addFilter(name, filter);
    // nunjucks's own `indent` leaves spaces on empty lines.
    return environment.addFilter("indented", (text: string, width: number) =>
      String(text).replace(/^(?=.)/gm, " ".repeat(width)),
    );
  }

  render(name: string, data: object): string {
    this.environment ??= this.create();
    try {
      return this.environment.render(name, data);
    } catch (error) {
      throw new BindlineError(`template ${name} failed: ${(error as Error).message.replace(/\s*\n\s*/g, " ")}`);
    }
  }
}
