// Splits names into words.

/** The lower-case words of a name in any style. */
export function nameWords(name: string): string[] {
  return snakeCase(name).split("_").filter(Boolean);
}

export function snakeCase(name: string): string {
  return name
    .replace(/([^_])([A-Z][a-z]+)/g, "$1_$2")
    .replace(/([a-z\d])([A-Z])/g, "$1_$2")
    .toLowerCase();
}
