// The interface of a renderer.

import type { Declaration } from "../../ir-schema/declarations.js";
import type { Diagnostic, Ir } from "../../ir-schema/ir.js";
import type { IrIndex } from "../../ir-schema/queries/ir-index.js";
import type { BatchContents, BuildRecipe } from "../system/build-recipe.js";
import type { Outcomes, SkipReason } from "./common/outcomes.js";
import type * as helpers from "./helpers.js";

/** A file to write. */
export interface RenderedFile {
  /** Relative to the output folder, which it may not leave. */
  readonly path: string;
  /** Its text. */
  readonly content: string;
}

/** What a renderer is given beside the IR. */
export interface RenderContext {
  /** The name of the module to make. */
  readonly moduleName: string;
  /** Only `load` sets it: a module with more overloads than this may compile them when they are needed. */
  readonly mostEager?: number;
  /** Only `load` sets it: the module is loaded already, and its batches must stay these. */
  readonly batches?: readonly BatchContents[];
  /** Only `load` sets it: a call that the module lacks is bound when a program makes it. */
  readonly bindsOnUse?: boolean;
  /** Look-ups by id, and the facts about a type that need its declaration. */
  readonly index: IrIndex;
  /** Renders a nunjucks template. `name` is looked for under `--templates`, then among the built-in ones. */
  template(name: string, data: object): string;
  /** The same look-up for a file that is copied and not rendered. */
  file(name: string): string;
  /** A path from the IR, as seen from the output folder. */
  fromOutput(path: string): string;
  /** Queries on declarations and types, and functions that escape text. */
  readonly helpers: typeof helpers;
  /** Enters a declaration in the renderer's own report, under the name that it was given. */
  bound(declaration: Declaration, as: string): void;
  /** Enters a declaration there as skipped, which the summary counts and `--strict` refuses. The default reason is `unsupported-type`. */
  skip(declaration: Declaration, message: string, reason?: SkipReason): void;
  /** Says what became of all declarations at once, for the module's report. */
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
