// The interface of a renderer.

import type { Diagnostic, Ir } from "../../ir-schema/ir.js";
import type { IrIndex } from "../../ir-schema/queries/ir-index.js";
import type { BuildRecipe } from "../system/build-recipe.js";
import type { Outcomes } from "./common/outcomes.js";

export interface RenderedFile {
  /** Relative to the output folder, which it may not leave. */
  readonly path: string;
  readonly content: string;
}

export interface RenderContext {
  readonly moduleName: string;
  /** Look-ups by id, and the facts about a type that need its declaration. */
  readonly index: IrIndex;
  /** Renders a nunjucks template. `name` is looked for under `--templates`, then among the built-in ones. */
  template(name: string, data: object): string;
  /** The same look-up for a file that is copied and not rendered. */
  file(name: string): string;
  /** A path from the IR, as seen from the output folder. */
  fromOutput(path: string): string;
  /** Says what became of each declaration, for the skip report. */
  report(outcomes: Outcomes): void;
  /** Shows the user a warning. */
  warn(diagnostic: Diagnostic): void;
  /** Says how `compile` builds the files. */
  build(recipe: BuildRecipe): void;
  /** Computes something once for all targets of one run. */
  shared<T>(key: string, compute: () => T): T;
}

/** What every target is, built-in or not. */
export type Renderer = (ir: Ir, context: RenderContext) => RenderedFile[] | Promise<RenderedFile[]>;
