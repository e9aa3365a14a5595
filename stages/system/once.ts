// Work that is put off until it is needed, and then shared.

/** A function that starts the work at its first call, and gives every caller the same result. */
export function once<T>(make: () => Promise<T>): () => Promise<T> {
  let made: Promise<T> | undefined;
  return () => {
    made ??= make();
    return made;
  };
}
