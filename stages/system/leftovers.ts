// Announces what a run would leave behind if it were cut off, for whoever supervises it to remove.
import { channel } from "node:diagnostics_channel";

export const LEFTOVERS_CHANNEL = "bindline:leftovers";

/** A running program's id, or a temporary folder's path. */
export type Leftover = number | string;

export interface LeftoverNews {
  readonly leftover: Leftover;
  readonly exists: boolean;
}

/** Says that it exists. The result says that it no longer does. */
export function announce(leftover: Leftover): () => void {
  const tell = (exists: boolean) => channel(LEFTOVERS_CHANNEL).publish({ leftover, exists } satisfies LeftoverNews);
  tell(true);
  return () => tell(false);
}
