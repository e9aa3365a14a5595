// What a command writes to standard error.

import type { BindlineError } from "../../ir-schema/errors.js";
import type { Diagnostic } from "../../ir-schema/ir.js";
import { formatLocation } from "../../ir-schema/queries/declaration-queries.js";
import type { Report, Skip } from "../../stages/render/common/report.js";
import { dirname, join } from "../../stages/system/platform/paths.js";

const MOST_LISTED = 5;
/** A module with fewer functions and classes has likely missed its headers. */
const FEWEST_EXPECTED = 2;

/** Steps shorter than this show no progress. */
const PATIENCE_MS = 500;
/** Nor is any logged for a run that is shorter than this. */
const LONG_RUN_MS = 2000;
const LONGEST_SUBJECT = 100;

/** Everything that goes to standard error: diagnostics, the skip summary, progress and timings. */
export class Terminal {
  /** The diagnostics so far, for a run that has nothing to do to repeat. */
  printed = "";
  /** Progress is whole lines, for a program that reads them. */
  logsProgress = false;
  private readonly running = new Set<{ label: string; started: number }>();
  private readonly totals = new Map<string, { runs: number; milliseconds: number }>();
  private ticker: NodeJS.Timeout | undefined;
  private progressShown = false;
  private logged = "";
  private work = { subject: "", started: 0 };

  private clearProgress(): void {
    if (this.progressShown) process.stderr.write("\r\x1b[K");
    this.progressShown = false;
  }

  private logProgress(label: string): void {
    const shown = this.work.subject ? `bind ${this.work.subject}` : label;
    if (shown === this.logged || performance.now() - this.work.started < LONG_RUN_MS) return;
    this.logged = shown;
    process.stderr.write(`bindline: progress: ${shown}...\n`);
  }

  /** For a run that serves many requests: progress now names this one, in place of its steps. */
  startWork(subject: string): void {
    this.work = { subject: subject.slice(0, LONGEST_SUBJECT), started: performance.now() };
  }

  private showProgress(): void {
    const [oldest] = this.running;
    const waited = oldest ? performance.now() - oldest.started : 0;
    this.clearProgress();
    if (!oldest || waited < PATIENCE_MS) return;
    if (this.logsProgress) this.logProgress(oldest.label);
    else this.drawProgress(oldest.label, waited);
  }

  private drawProgress(label: string, waited: number): void {
    const jobs = this.running.size > 1 ? ` (${this.running.size} jobs)` : "";
    process.stderr.write(`${label}${jobs}... ${(waited / 1000).toFixed(0)} s`);
    this.progressShown = true;
  }

  line(text: string): void {
    this.clearProgress();
    this.printed += `${text}\n`;
    process.stderr.write(`${text}\n`);
  }

  readonly diagnostic = ({ severity, code, message, location }: Diagnostic): void => {
    this.line(
      `${location ? formatLocation(location) : "bindline"}: ${severity}: ${message}${severity === "note" ? "" : ` [${code}]`}`,
    );
  };

  error({ where, message }: BindlineError): void {
    this.line(`${where ?? "bindline"}: error: ${message}`);
  }

  readonly step = (label: string): (() => void) => {
    const entry = { label, started: performance.now() };
    this.running.add(entry);
    if (process.stderr.isTTY || this.logsProgress) this.ticker ??= setInterval(() => this.showProgress(), 250).unref();
    return () => {
      this.running.delete(entry);
      const { runs = 0, milliseconds = 0 } = this.totals.get(label) ?? {};
      this.totals.set(label, { runs: runs + 1, milliseconds: milliseconds + performance.now() - entry.started });
    };
  };

  skip({ location, name, message, reason, hint }: Skip, severity: "warning" | "error", isPartial = false): void {
    this.line(
      `${formatLocation(location)}: ${severity}: ${isPartial ? `bound ${name}, but` : `skipped ${name}:`} ${message} [${reason}]; ${hint}`,
    );
  }

  /** One line for a module. A fault of bindline's own is always shown. */
  summary(
    { module, bound, skipped, partial, headers }: Report,
    folder: string,
    verbose: boolean,
    bindsOnUse = false,
  ): void {
    for (const each of [...skipped, ...partial])
      if (verbose || each.reason === "bindline-fault") this.skip(each, "warning", partial.includes(each));
    const counts = new Map<string, number>();
    for (const { reason } of skipped) counts.set(reason, (counts.get(reason) ?? 0) + 1);
    const reasons = [...counts].sort((a, b) => b[1] - a[1]).map(([reason, count]) => `${count} ${reason}`);
    const inPart = partial.length > 0 ? ` (${new Set(partial.map(({ id }) => id)).size} in part)` : "";
    const why = skipped.length > 0 ? ` (${reasons.join(", ")})` : "";
    const where = inPart || why ? `; see ${join(folder, `${module}.report.json`)}` : "";
    this.line(`bindline: ${module}: ${bound.length} bound${inPart}, ${skipped.length} skipped${why}${where}`);
    if (!headers) return;
    const { kept, notKept } = headers;
    const listed =
      notKept.length > MOST_LISTED && !verbose
        ? [...notKept.slice(0, MOST_LISTED), `${notKept.length - MOST_LISTED} more`]
        : notKept;
    this.line(
      `bindline: ${module}: ${kept} ${kept === 1 ? "header" : "headers"} kept${listed.length > 0 ? `; included and not kept: ${listed.join(", ")}` : ""}`,
    );
    if (
      bindsOnUse ||
      notKept.length === 0 ||
      bound.filter(({ kind }) => kind === "function" || kind === "record").length >= FEWEST_EXPECTED
    )
      return;
    const patterns = new Set(notKept.map((name) => `--files '${name.includes("/") ? `${dirname(name)}/*` : name}'`));
    this.line(
      `bindline: warning: ${module} has next to nothing in it; if its API is in the included headers, try ${[...patterns].slice(0, MOST_LISTED).join(" ")}`,
    );
  }

  /** Steps that run side by side each count in full. */
  timings(): void {
    const row = (label: string, milliseconds: number, runs = 1) =>
      `${(milliseconds / 1000).toFixed(3).padStart(9)} s  ${label}${runs > 1 ? ` (${runs} times)` : ""}`;
    for (const [label, { runs, milliseconds }] of this.totals) this.line(row(label, milliseconds, runs));
    this.line(row("total", performance.now()));
  }

  close(): void {
    clearInterval(this.ticker);
    this.clearProgress();
  }
}
