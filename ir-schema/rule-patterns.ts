// The names that a rule's `match` takes, and the rules that are read before `filter`.

import type { Config, Rule } from "./config.js";

export const squeezed = (text: string) => text.replace(/\s+/g, "").replace(/^::/, "");

export const isRegexPattern = (pattern: string) => /^\/.+\/$/s.test(pattern);

/** It takes Python's spellings of a named group and of case folding, which Numbast configs may use. */
export function configRegex(source: string): RegExp {
  return new RegExp(source.replace(/^\(\?i\)/, "").replaceAll("(?P<", "(?<"), source.startsWith("(?i)") ? "i" : "");
}

export function globTest(pattern: string): (name: string) => boolean {
  const source = squeezed(pattern)
    .replace(/[.+^${}()|[\]\\]/g, "\\$&")
    .replace(/\*+/g, ".*")
    .replaceAll("?", ".");
  const glob = new RegExp(`^${source}$`, "s");
  return (name) => glob.test(squeezed(name));
}

/** What follows from these keys takes the compiler. */
export const EARLY_KEYS = ["initializes", "deduce"] as const;

/** The rules that `dump` reads. */
export function earlyRules({ Declarations: rules = [] }: Config): Rule[] {
  return rules.filter((rule) => EARLY_KEYS.some((key) => rule[key] !== undefined));
}

function matches({ match }: Rule, name: string): boolean {
  try {
    return isRegexPattern(match) ? configRegex(match.slice(1, -1)).test(name) : globTest(match)(name);
  } catch {
    // `filter` says what is wrong with the pattern, and where it stands.
    return false;
  }
}

/** What the last such rule for one of these qualified names says. */
export function earlyRule<Key extends (typeof EARLY_KEYS)[number]>(
  config: Config,
  key: Key,
  ...names: string[]
): Rule[Key] {
  return config.Declarations?.findLast(
    (rule) => rule[key] !== undefined && names.some((name) => matches(rule, name)),
  )?.[key];
}
