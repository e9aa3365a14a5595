import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { IrIndex, parseDeclarations } from "../../dist/pipelines/index.js";
import { inTests } from "../support/run.js";

// Each row has a signature and its model-made labels, by the positions of its parameters. A count is `POINTER:COUNT`,
// where COUNT may be a product, `a*b`, or have two right answers, `a|b`.
const rows = readFileSync(inTests("stages/labelled-signatures.tsv"), "utf8")
  .trim()
  .split("\n")
  .slice(1)
  .map((line) => line.split("\t"));
const TYPES = `#include <stddef.h>
struct plain { int first; char *second; }; struct opaque; enum choice { one, two }; typedef void (*callback)(void *);`;
const library = (name: string) => rows.filter((row) => row[0] === name).map((row) => `${row[1]};`);
const namespaces = [...new Set(rows.map(([name]) => name))].map(
  (name) => `namespace in_${name} {\n${library(name).join("\n")}\n}`,
);
const { all } = new IrIndex(await parseDeclarations([TYPES, ...namespaces].join("\n")));

type Score = { labelled: number; found: number; firm: number; wrong: string[]; missed: string[] };
const scores: Record<string, Score> = {};

function note(question: string, where: string, labels: string[], answer?: { value: string; evidence: string }) {
  scores[question] ??= { labelled: 0, found: 0, firm: 0, wrong: [], missed: [] };
  const score = scores[question];
  const isRight = answer !== undefined && labels.includes(answer.value);
  const isFirm = answer !== undefined && answer.evidence !== "weak";
  score.labelled += Number(labels.length > 0);
  score.found += Number(isRight);
  score.firm += Number(isFirm);
  if (isFirm && !isRight) score.wrong.push(where);
  if (labels.length > 0 && !isRight) score.missed.push(where);
}

for (const [name, signature, counts, outputs, extents] of rows) {
  const own = all.find((each) => each.qualifiedName === `in_${name}::${signature.match(/(\w+)\(/)[1]}`);
  const position = (reference: string) =>
    /^\d+$/.test(reference) ? reference : String(own.parameters.findIndex((each) => each.name === reference));
  const labelsOf = (column: string, subject: string) =>
    column.split(" ").flatMap((each) => (each.startsWith(`${subject}:`) ? each.split(":")[1].split("|") : []));
  const placed = (answer, factors = []) =>
    answer && { ...answer, value: [answer.value, ...factors].map(position).join("*") };
  note("countedBy", `result of ${signature}`, labelsOf(extents, "result"), placed(own.binding?.inferred?.countedBy));
  for (const [at, { type, binding }] of own.parameters.entries()) {
    const { count, times, countedBy, role } = binding?.inferred ?? {};
    const where = `${at} of ${signature}`;
    note("count", where, labelsOf(counts, String(at)), placed(count, times?.value));
    note("countedBy", where, labelsOf(extents, String(at)), placed(countedBy));
    if (!["builtin", "enum"].includes(type.pointee?.kind)) continue;
    const labels = outputs.split(" ").includes(String(at)) ? ["output"] : [];
    note("output", where, labels, role?.value === "output" ? role : undefined);
  }
}
if (process.env.SHOW_SCORES) console.log(JSON.stringify(scores, undefined, 1));

test("there are at least 500 signatures of twenty libraries", () => {
  expect(rows.length).toBeGreaterThanOrEqual(500);
  expect(namespaces.length).toBeGreaterThanOrEqual(20);
});

test.each(["count", "countedBy"])(
  "a %s that may refuse a call or set a length is right 99 times in 100",
  (question) => {
    const { firm, wrong } = scores[question];
    expect(firm).toBeGreaterThan(0);
    expect(wrong.length, wrong.join("\n")).toBeLessThanOrEqual(firm / 100);
  },
);

test.each([
  ["count", 0.8],
  ["countedBy", 0.5],
  ["output", 0.85],
])("of the labelled answers to %s, at least %d are found", (question, floor) => {
  const { labelled, found, missed } = scores[question];
  expect(found / labelled, missed.join("\n")).toBeGreaterThanOrEqual(floor);
});
