// Hands probes to clang, on top of the precompiled headers.

import { readFileSync } from "node:fs";
import { packagePath } from "../../../ir-schema/package-root.js";
import type { PrunedNode } from "../../../ir-schema/queries/dump-nodes.js";
import { exposingLines } from "../../../ir-schema/syntax/hidden-types.js";
import { standInLines } from "../../../ir-schema/syntax/lambda-types.js";
import { LONG_BACKTRACE } from "../../system/flags/compiler-flags.js";
import type { Reducer } from "../../system/json-stream.js";
import { type Finished, run } from "../../system/process.js";
import type { ClangSession } from "../clang-session.js";

/** Text in which every template argument starts with `<`, but for those of the probes' own templates. */
const withPlainArguments = (text: string) =>
  text.replace(/__bindline[\w:]*</g, "(").replace(/(?:<|, )(?:const )?(?:::)?/g, "<");

/** Runs probes. Each run of clang starts afresh, so it is first told what the earlier ones have instantiated. */
export class ProbeRunner {
  private readonly instances: { readonly type: string; readonly asArgument: string }[] = [];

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
    const code = [...first, ...probes].join("\n");
    const exposing = exposingLines(code);
    const helpers = [
      ...(/\bbindline::(\w+::)?List(Iterator|Inserter)</.test(code) ? ["probes/list-iterators.hpp"] : []),
      ...(exposing.length > 0 ? ["shared/hidden-types.hpp"] : []),
    ].map((name) => readFileSync(packagePath("templates", name), "utf8"));
    return `${[...helpers, ...standInLines(code), ...first, ...exposing, ...probes].join("\n")}\n`;
  }

  run(probes: readonly string[], flags: readonly string[]): Promise<Finished<Buffer>> {
    const command = this.session.command(this.pch, [LONG_BACKTRACE, ...flags, "-"]);
    return run(command, this.session.options, { input: this.source(probes) });
  }

  dump(probes: readonly string[], reduce: Reducer): Promise<Finished<PrunedNode>> {
    return this.session.dump(this.session.write(this.source(probes)), this.pch, reduce);
  }
}
