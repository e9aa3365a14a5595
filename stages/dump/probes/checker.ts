// Finds which pieces of code compile, many in one run of clang.

import pLimit from "p-limit";
import type { Location } from "../../../ir-schema/declarations.js";
import type { Answers } from "../../../ir-schema/dump.js";
import { type Question, UNCHECKED } from "../../normalize/for-dump.js";
import { compilerErrors } from "../../system/compiler-messages.js";
import { allFinished, jobCount } from "../../system/run-options.js";
import type { ProbeRunner } from "./probe-runner.js";
import { checkProbe, errorsByProbe, numbered, PROBE_FILE } from "./probe-text.js";

type Check = Question & { kind: "checks" };

/** A recursion that does not end can have errors at each of a thousand levels, and takes seconds to report them. */
const CHECKING = ["-fsyntax-only", "-ferror-limit=200"];
const STOPPED = /^fatal error: too many errors emitted/m;
/** A run that finds a failure must be repeated, which costs less for few checks. */
const MOST_PER_RUN = 250;
/** Fewer are not worth two runs side by side. */
const FEWEST_TO_HALVE = 100;
const MOST_RUNS = 12;
const SHARED_INSTANTIATION = /in instantiation of (?!function template specialization '__bindline)/;

const isInHeader = (place: Location | undefined) => place && place.file !== PROBE_FILE && !place.file.startsWith("<");

function evenParts(checks: readonly Check[], count: number): Check[][] {
  const start = (part: number) => Math.ceil((part * checks.length) / count);
  return Array.from({ length: count }, (_, part) => checks.slice(start(part), start(part + 1))).filter(
    (part) => part.length > 0,
  );
}

/** clang reports a failed instantiation only to its first user, so each run can uncover failures that the last one hid. */
export class Checker {
  private readonly pool;

  constructor(
    private readonly runner: ProbeRunner,
    private readonly answers: Answers,
  ) {
    this.pool = pLimit(jobCount(runner.session.options));
  }

  async answer(checks: readonly Check[]): Promise<void> {
    // The answers must not be stored in the order in which runs end.
    for (const { key } of checks) this.answers.checks[key] = UNCHECKED;
    await allFinished(evenParts(checks, Math.ceil(checks.length / MOST_PER_RUN)).map((some) => this.settle(some, 0)));
  }

  /** Notes the failures. Gives the checks that may still be hiding one. */
  private async run(checks: readonly Check[]): Promise<Check[]> {
    const probes = checks.map((check, index) => numbered(index, checkProbe(check, index)));
    const { stderr } = await this.pool(() => this.runner.run(probes, CHECKING));
    const errors = errorsByProbe(stderr);
    const all = compilerErrors(stderr);
    const stray = all.find(({ places }) => places.every(({ file }) => file !== PROBE_FILE));
    if (stray && checks.length === 1 && !errors.has(0)) errors.set(0, stray.message);
    // The error in a body that is parsed late does not say what has instantiated that.
    const isShared = SHARED_INSTANTIATION.test(stderr) || all.some(({ places }) => isInHeader(places[0]));
    const mayHide = stray !== undefined || STOPPED.test(stderr) || (errors.size > 0 && isShared);
    for (const [index, { key }] of checks.entries())
      this.answers.checks[key] = errors.get(index) ?? (mayHide ? UNCHECKED : "");
    return mayHide ? checks.filter((_, index) => !errors.has(index)) : [];
  }

  private async settle(checks: readonly Check[], runs: number): Promise<void> {
    const standing = await this.run(checks);
    // Most failures have one user, so a second run is clean.
    const parts = evenParts(standing, runs === 0 && standing.length < FEWEST_TO_HALVE ? 1 : 2);
    if (runs < MOST_RUNS) await allFinished(parts.map((part) => this.settle(part, runs + 1)));
  }
}
