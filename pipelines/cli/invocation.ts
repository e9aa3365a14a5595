// The settings of one run of one command.
import type { Config } from "../../ir-schema/config.js";
import { BindlineError } from "../../ir-schema/errors.js";
import { Memory } from "../../stages/system/run-memory.js";
import type { RunOptions } from "../../stages/system/run-options.js";
import { checkConfig, loadConfig, overlay, type Settings } from "../config/load-config.js";
import type { WriteOptions } from "../render-to-folder.js";
import { configFromFlags, type Flags } from "./flags.js";
import type { Terminal } from "./terminal.js";

/** The command line is wrong, as opposed to the input. */
export class UsageError extends BindlineError {}

/** One run of one command. */
export class Invocation {
  /** Every file and folder that the result depends on. */
  readonly inputs = new Set<string>();
  hasUnknownInputs = false;
  readonly options: RunOptions & WriteOptions;
  private fromFile: Promise<Settings> | undefined;

  constructor(
    readonly words: readonly string[],
    readonly flags: Flags,
    private readonly compilerFlags: readonly string[],
    readonly terminal: Terminal,
    signal: AbortSignal,
  ) {
    const { jobs, clang, python, cxx, force, strict, check, templates } = flags;
    const { timeout, maxInputSize, maxNesting, maxYamlAliases } = flags;
    this.options = {
      ...{ clang, python, cxx, force, strict, check, templates, signal },
      ...{ timeout, maxInputSize, maxNesting, maxYamlAliases },
      jobs: jobs && Math.ceil(jobs),
      tools: new Memory(),
      ruffFormat: flags.runRuffFormat,
      onDiagnostic: terminal.diagnostic,
      onStep: terminal.step,
      onInput: (path) => this.inputs.add(path),
      onUnknownInput: () => {
        this.hasUnknownInputs = true;
      },
    };
  }

  /** The config of `--config-json`. */
  inlineConfig(): Config {
    const { configJson } = this.flags;
    if (configJson === undefined) return {};
    try {
      return checkConfig(JSON.parse(configJson), this.options).config;
    } catch (error) {
      throw error instanceof SyntaxError ? new UsageError(`--config-json: ${error.message}`) : error;
    }
  }

  /** The settings that an input carries, under `-c`, under the flags. */
  async settings<T extends Settings>(carried: T): Promise<T> {
    const path = this.flags.config;
    this.fromFile ??= path === undefined ? Promise.resolve({ config: {} }) : loadConfig(path, this.options);
    const base = overlay(carried, await this.fromFile);
    const given = configFromFlags(this.flags, this.compilerFlags, base.config);
    if (Object.keys(given).length === 0) return base;
    try {
      // The lines stay: flags only add to the end of a list.
      return { ...base, config: checkConfig({ ...base.config, ...given }, this.options, "bindline").config };
    } catch (error) {
      throw error instanceof BindlineError
        ? new UsageError(error.message.replace("invalid config", "invalid flag"))
        : error;
    }
  }

  /** The input's path. Waiting for JSON from a terminal would look like a hang. */
  input(path: string | undefined): string | undefined {
    if (path === undefined && process.stdin.isTTY) throw new UsageError("no input: name a file, or pipe one in");
    return path;
  }
}
