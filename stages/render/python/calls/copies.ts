// What a call does to lifetimes when C++ copies an object that holds pointers, or takes one over.

import type { RecordDeclaration } from "../../../../ir-schema/declarations.js";
import { declarationAnswer } from "../../../../ir-schema/queries/answers.js";
import { hasPlaceFor, mayKeep } from "../../../../ir-schema/queries/pointer-holding.js";
import { ownershipOf } from "../../../../ir-schema/queries/standard-types.js";
import { targetType, typeArguments, typesWithin } from "../../../../ir-schema/queries/type-queries.js";
import type { Type } from "../../../../ir-schema/types.js";
import type { Effect, Keeper, Keeping, Position } from "../model/calls.js";
import type { Planner } from "../planner.js";

/** A bound object in a call, at its position among what Python passes. */
export interface PlacedObject {
  readonly position: Position;
  readonly type: Type;
  readonly writes: boolean;
  /** A rule says that nothing keeps it, or something keeps the object itself. */
  readonly isSettled: boolean;
}

/** The bound classes whose objects a value holds itself, and that can point to what they do not own. */
export function pointingClasses(planner: Planner, type: Type): RecordDeclaration[] {
  if (type.kind === "array") return pointingClasses(planner, type.element);
  if (type.kind !== "record") return [];
  const record = planner.classes.get(type.declaration ?? "")?.record;
  if (record) return mayKeep(planner.index, record) ? [record] : [];
  return typeArguments(type).flatMap((each) => pointingClasses(planner, each));
}

/** The answer to `pointerCopies`, by positions. */
export type PlacedCopies = readonly { readonly from: Position | undefined; readonly to: Keeper }[];

function grouped(keeper: Keeper, how: (source: PlacedObject) => Keeping, sources: readonly PlacedObject[]): Effect[] {
  const kinds = [...new Set(sources.map(how))];
  return kinds.map((each) => ({
    kind: "keeps",
    keeper,
    how: each,
    kept: sources.filter((source) => how(source) === each).map(({ position }) => position),
  }));
}

/**
 * `objects` has the call's own object first, if `hasSelf`. `result` is the type of a result that Python will own. There
 * are no `copies` for an assignment or a constructor that bindline writes itself, which copies all that fits.
 */
export function copyingEffects(
  planner: Planner,
  objects: readonly PlacedObject[],
  hasSelf: boolean,
  result: Type | undefined,
  copies: PlacedCopies | undefined,
): Effect[] {
  const classesOf = ({ type }: PlacedObject) => pointingClasses(planner, targetType(type) ?? type);
  const holds = (each: PlacedObject, kind: "unique" | "shared") =>
    typesWithin(each.type).some((one) => ownershipOf(one) === kind);
  const pointing = objects.filter((each) => classesOf(each).length > 0);
  const smart = pointing.filter((each) => holds(each, "unique") || holds(each, "shared"));
  const plain = pointing.filter((each) => !smart.includes(each));
  const borrows = (records: readonly RecordDeclaration[]) => records.some((each) => declarationAnswer(each, "borrows"));
  const isSelf = ({ position }: PlacedObject) => hasSelf && position === 0;
  // Through a pointer or a writable reference, C++ more often reads or changes an object than copies it.
  const depth = (each: PlacedObject): Keeping =>
    borrows(classesOf(each)) && each.type.kind !== "pointer" && !each.writes ? "copied" : "cloned";
  const keepersOf = (source: PlacedObject) => copies?.flatMap(({ from, to }) => (from === source.position ? to : []));
  const reaches = (source: PlacedObject, keeper: Keeper, classes: readonly RecordDeclaration[], hidden: boolean) =>
    keepersOf(source)?.includes(keeper) ?? hasPlaceFor(planner.index, classes, classesOf(source), hidden);
  const intoWritten = plain
    .filter(({ writes, isSettled }) => writes && !isSettled)
    .flatMap((keeper) => {
      const sources = plain.filter(
        (each) =>
          each !== keeper && !each.isSettled && reaches(each, keeper.position, classesOf(keeper), isSelf(keeper)),
      );
      return grouped(keeper.position, isSelf(keeper) ? depth : () => "cloned", sources);
    });
  const given = result ? pointingClasses(planner, result) : [];
  const intoResult = borrows(given)
    ? grouped(
        "result",
        depth,
        plain.filter((each) => !targetType(each.type) && (keepersOf(each)?.includes("result") ?? true)),
      )
    : grouped(
        "result",
        () => "cloned",
        plain.filter((each) => given.length > 0 && reaches(each, "result", given, true)),
      );
  const intoLibrary = grouped(
    "library",
    () => "copied",
    plain.filter((each) => keepersOf(each)?.includes("library")),
  );
  const written = objects.find((each) => each.writes && !smart.includes(each))?.position;
  const handedOver = smart.flatMap((each) =>
    (keepersOf(each) ?? [written ?? (given.length > 0 ? "result" : "library")]).flatMap((keeper) =>
      grouped(
        keeper === "result" && given.length === 0 ? "library" : keeper,
        () => (holds(each, "unique") ? "copied" : "shared"),
        [each],
      ),
    ),
  );
  return [...intoWritten, ...intoResult, ...intoLibrary, ...handedOver];
}
