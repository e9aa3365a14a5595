// Hands probes to clang, on top of the precompiled headers.

import type { PrunedNode } from "../../ir-schema/queries/dump-nodes.js";
import type { Reducer } from "../system/json-stream.js";
import { type Finished, run, type Standby, standBy } from "../system/process.js";
import { allFinished } from "../system/run-options.js";
import type { ClangSession } from "./clang-session.js";

/** Text in which every template argument starts with `<`, but for those of the probes' own templates. */
const withPlainArguments = (text: string) =>
  text.replace(/__bindline[\w:]*</g, "(").replace(/(?:<|, )(?:const )?(?:::)?/g, "<");

/** Runs probes. Each run of clang starts afresh, so it is first told what the earlier ones have instantiated. */
export class ProbeRunner {
  private readonly instances: { readonly type: string; readonly asArgument: string }[] = [];
  /** The clangs that have started and wait for their probes, by their flags. */
  private readonly waiting = new Map<readonly string[], Standby>();

  constructor(
    readonly session: ClangSession,
    private readonly pch: string,
  ) {}

  /** Notes a specialization that compiles. */
  addInstance(type: string): void {
    this.instances.push({ type, asArgument: withPlainArguments(`<${type}`) });
  }

  /**
   * The probes, after the specializations that they use as template arguments, innermost first. An iterator's class
   * may compile only as a part of its container's.
   */
  private source(probes: readonly string[]): string {
    const text = withPlainArguments(probes.join("\n"));
    const first = this.instances
      .filter(({ asArgument }) => text.includes(asArgument))
      .sort((a, b) => a.type.length - b.type.length)
      .map(({ type }) => `static_assert(__is_polymorphic(${type}) || true, "");`);
    return `${[...first, ...probes].join("\n")}\n`;
  }

  private command(flags: readonly string[]): string[] {
    return this.session.command(this.pch, ["-ftemplate-backtrace-limit=0", ...flags, "-"]);
  }

  /** Starts a clang for the next `run` with these very flags. Its start takes longer than most probes do. */
  expect(flags: readonly string[]): void {
    if (!this.waiting.has(flags)) this.waiting.set(flags, standBy(this.command(flags), this.session.options));
  }

  run(probes: readonly string[], flags: readonly string[]): Promise<Finished<Buffer>> {
    const [input, started] = [this.source(probes), this.waiting.get(flags)];
    this.waiting.delete(flags);
    return started?.give(input) ?? run(this.command(flags), this.session.options, { input });
  }

  dump(probes: readonly string[], reduce: Reducer): Promise<Finished<PrunedNode>> {
    return this.session.dump(this.session.write(this.source(probes)), this.pch, reduce);
  }

  /** Stops the clangs that were not needed. */
  async close(): Promise<void> {
    await allFinished(Array.from(this.waiting.values(), (each) => each.dismiss()));
  }
}
