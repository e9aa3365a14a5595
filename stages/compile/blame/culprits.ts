// Traces a compiler's errors to the declarations that caused them.

import type { Omission } from "../../../ir-schema/bindings.js";
import type { Location } from "../../../ir-schema/declarations.js";
import { readSubjectMarker, type Subject, type SubjectSpan } from "../../system/build-recipe.js";
import { compilerErrors } from "../../system/compiler-messages.js";
import { readIfPresent } from "../../system/files.js";
import { basename, resolve } from "../../system/platform/paths.js";
import type { Build } from "../build-tools.js";

/** A declaration that keeps the module from building. */
export interface Culprit extends Subject {
  readonly reason: Omission["reason"];
  readonly detail: string;
  /** The library has it under its name in C, since the header lacks `extern "C"`. */
  readonly isOfC?: boolean;
}

/** Finds the declaration that a line of a generated source binds. */
export class SubjectFinder {
  private readonly sources: ReadonlyMap<string, readonly string[]>;

  private readonly spans: readonly SubjectSpan[];

  constructor({ folder, recipe }: Build) {
    this.spans = recipe.subjects ?? [];
    this.sources = new Map(
      recipe.sources.map((name) => [
        basename(name),
        readIfPresent(resolve(folder, name))?.toString().split("\n") ?? [],
      ]),
    );
  }

  /** A marker holds for the lines below it, up to the next marker or empty line. */
  at({ file, line }: Pick<Location, "file" | "line">): Subject | undefined {
    const span = this.spans.find((each) => each.file === basename(file) && each.from <= line && line <= each.to);
    if (span) return { id: span.id, part: span.part };
    const lines = this.sources.get(basename(file)) ?? [];
    for (let index = line - 1; lines[index]?.trim(); index -= 1) {
      const subject = readSubjectMarker(lines[index] ?? "");
      if (subject) return subject;
    }
    return undefined;
  }
}

/** The declarations whose bindings the compiler rejected. */
export function traceErrors(build: Build, stderr: string): Culprit[] {
  const finder = new SubjectFinder(build);
  return compilerErrors(stderr).flatMap(({ message, places }) => {
    const subject = places.map((place) => finder.at(place)).find(Boolean);
    return subject
      ? [{ ...subject, reason: "bindline-fault" as const, detail: `its binding does not compile: ${message}` }]
      : [];
  });
}
