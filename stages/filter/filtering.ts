// The state of one run of `filter`.

import type { Binding } from "../../ir-schema/bindings.js";
import type { Config } from "../../ir-schema/config.js";
import { type ConfigPath, configPlace, configWarning } from "../../ir-schema/config-place.js";
import type { Declaration } from "../../ir-schema/declarations.js";
import { BindlineError } from "../../ir-schema/errors.js";
import type { Diagnostic, Ir } from "../../ir-schema/ir.js";
import { kindWords } from "../../ir-schema/queries/describe-declaration.js";
import { IrIndex } from "../../ir-schema/queries/ir-index.js";
import { configRegex } from "../../ir-schema/rule-patterns.js";
import { didYouMean } from "../../ir-schema/suggestions.js";

/** The IR that `filter` is changing, with the config that says how. */
export class Filtering {
  index: IrIndex;
  readonly config: Config;
  readonly warnings: Diagnostic[] = [];

  constructor(readonly ir: Ir) {
    this.index = new IrIndex(ir);
    this.config = ir.config;
  }

  reindex(): void {
    this.index = new IrIndex(this.ir);
  }

  error(path: ConfigPath, message: string): BindlineError {
    return new BindlineError(`${path[0]}: ${message}`, configPlace(this.ir.configLines, path));
  }

  warnUnmatched(path: ConfigPath, pattern: string, candidates: Iterable<string>): void {
    const isNamed = ({ name, qualifiedName }: Declaration) => name === pattern || qualifiedName === pattern;
    const namesake = this.index.all.find(isNamed);
    const advice = namesake
      ? ` here; ${namesake.qualifiedName} is ${kindWords(namesake)}`
      : didYouMean(pattern, candidates);
    const message = `${path[0]}: "${pattern}" matches nothing${advice}`;
    this.warnings.push(configWarning(configPlace(this.ir.configLines, path), "unmatched-rule", message));
  }

  regex(path: ConfigPath, source: string): RegExp {
    try {
      return configRegex(source);
    } catch (error) {
      throw this.error(path, (error as Error).message);
    }
  }
}

/** Adds settings to a binding. One that is undefined changes nothing. */
export function bind(target: { binding?: Binding }, settings: Binding): void {
  const given = Object.entries(settings).filter(([, value]) => value !== undefined);
  if (given.length > 0) target.binding = { ...target.binding, ...Object.fromEntries(given) };
}
