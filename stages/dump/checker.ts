// Finds which pieces of code compile, many in one run of clang.

import pLimit from "p-limit";
import type { Answers } from "../../ir-schema/dump.js";
import { type Question, UNCHECKED } from "../normalize/for-dump.js";
import { compilerErrors } from "../system/compiler-messages.js";
import { allFinished, jobCount } from "../system/run-options.js";
import type { ClangSession } from "./clang-session.js";
import { checkProbe, errorsByProbe, numbered, PROBE_FILE } from "./probe-text.js";

type Check = Question & { kind: "checks" };

/** Fewer are not worth a second run at the start. */
const FEWEST_TO_SHARE = 200;
/** So many runs in a row may find more failures before the rest is halved. */
const RUNS_BEFORE_HALVING = 2;
const MOST_HALVINGS = 12;
const SHARED_INSTANTIATION = /in instantiation of (?!function template specialization '__bindline)/;

function halves(checks: readonly Check[]): Check[][] {
  const middle = Math.ceil(checks.length / 2);
  return [checks.slice(0, middle), checks.slice(middle)].filter((half) => half.length > 0);
}

/** clang reports a failed instantiation only to its first user, so each run can uncover failures that the last one hid. */
export class Checker {
  private readonly pool;

  constructor(
    private readonly session: ClangSession,
    private readonly pch: string,
    private readonly answers: Answers,
  ) {
    this.pool = pLimit(jobCount(session.options));
  }

  async answer(checks: readonly Check[]): Promise<void> {
    // The answers must not be stored in the order in which runs end.
    for (const { key } of checks) this.answers.checks[key] = UNCHECKED;
    await allFinished(
      (checks.length > FEWEST_TO_SHARE ? halves(checks) : [checks]).map((some) => this.settle(some, 0)),
    );
  }

  /** Notes the failures. Gives the checks that may still be hiding one. */
  private async run(checks: readonly Check[]): Promise<Check[]> {
    const lines = checks.map((check, index) => numbered(index, checkProbe(check, index)));
    const { stderr } = await this.pool(() => this.session.probe(lines, this.pch, ["-fsyntax-only"]));
    const errors = errorsByProbe(stderr);
    const stray = compilerErrors(stderr).find(({ places }) => places.every(({ file }) => file !== PROBE_FILE));
    if (stray && checks.length === 1 && !errors.has(0)) errors.set(0, stray.message);
    const mayHide = stray !== undefined || (errors.size > 0 && SHARED_INSTANTIATION.test(stderr));
    for (const [index, { key }] of checks.entries())
      this.answers.checks[key] = errors.get(index) ?? (mayHide ? UNCHECKED : "");
    return mayHide ? checks.filter((_, index) => !errors.has(index)) : [];
  }

  private async settle(checks: readonly Check[], halvings: number): Promise<void> {
    let standing = checks;
    for (let runs = 0; standing.length > 0 && runs < (halvings === 0 ? RUNS_BEFORE_HALVING : 1); runs += 1)
      standing = await this.run(standing);
    if (halvings < MOST_HALVINGS) await allFinished(halves(standing).map((half) => this.settle(half, halvings + 1)));
  }
}
