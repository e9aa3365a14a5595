// Effects, as the attributes that the support code reads.
import type { Effect, Position, ResultAccess } from "../python/model/calls.js";

const RESULT_ATTRIBUTES: Readonly<Record<ResultAccess, string>> = {
  view: "view",
  "const-view": "const_view",
  member: "member_view",
  borrows: "borrows",
};

/** The support code holds a set of positions in one word. */
const MOST_POSITIONS = 64;

function attribute(name: string, positions: readonly Position[]): string {
  return `bindline::${name}<${positions.filter((each) => each < MOST_POSITIONS).join(", ")}>()`;
}

/** Return policies are the binding library's own, so they are not printed here. */
export function printEffect(effect: Exclude<Effect, { kind: "policy" }>): string {
  switch (effect.kind) {
    case "result":
      return attribute(RESULT_ATTRIBUTES[effect.access], effect.sources);
    case "keeps":
      if (effect.keeper === "library") return attribute("keeps_forever", effect.kept);
      return effect.keeper === 0
        ? attribute("keeps", effect.kept)
        : attribute("kept_by", [effect.keeper, ...effect.kept]);
    case "writes":
      return attribute("writes", effect.written);
    case "keep-alive":
      return `bindline::keep_alive<${[effect.nurse, effect.patient].map((each) => (each === "result" ? "bindline::the_result" : each)).join(", ")}>()`;
    case "text-length":
      return attribute("text_length", [effect.callback, effect.text, effect.length]);
    case "releases-gil":
      return "bindline::releases_gil()";
  }
}
