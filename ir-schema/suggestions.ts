// Suggests the name that was meant.
import { distance } from "fastest-levenshtein";

/** `; did you mean "x"?` with the nearest candidate. It is empty if there is none, or if that is the text itself. */
export function didYouMean(text: string, candidates: Iterable<string>): string {
  let nearest: string | undefined;
  let least = Number.POSITIVE_INFINITY;
  for (const candidate of candidates) {
    const apart = distance(text.toLowerCase(), candidate.toLowerCase());
    if (apart < least || candidate === text) [nearest, least] = [candidate, apart];
  }
  return nearest === undefined || nearest === text ? "" : `; did you mean "${nearest}"?`;
}
