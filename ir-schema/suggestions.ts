// Suggests the name that was meant.
import { distance } from "fastest-levenshtein";

/** `; did you mean "x"?` with the nearest candidate, or nothing if there is none. */
export function didYouMean(text: string, candidates: Iterable<string>): string {
  let nearest: string | undefined;
  let least = Number.POSITIVE_INFINITY;
  for (const candidate of candidates) {
    const apart = distance(text.toLowerCase(), candidate.toLowerCase());
    if (apart < least) [nearest, least] = [candidate, apart];
  }
  return nearest === undefined ? "" : `; did you mean "${nearest}"?`;
}
