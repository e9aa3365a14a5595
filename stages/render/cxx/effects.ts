// Effects, as the attributes that the runtime reads.

import { cxxTypeName } from "../../../ir-schema/queries/declaration-queries.js";
import { cxxSpelling, globalName } from "../../../ir-schema/syntax/type-spelling.js";
import { cxxString } from "../common/literals.js";
import type { Effect, Keeper, Position, ResultAccess } from "../python/model/calls.js";

const RESULT_ATTRIBUTES: Readonly<Record<ResultAccess, string>> = {
  view: "view",
  "const-view": "const_view",
  member: "member_view",
  borrows: "borrows",
};

const KEEPING_ATTRIBUTES: Readonly<Record<(Effect & { kind: "keeps" })["how"], string>> = {
  kept: "kept_by",
  stored: "stored_by",
  copied: "copied_by",
  cloned: "cloned_by",
  shared: "shared_by",
  probed: "probed_by",
  streamed: "streamed_by",
};

function attribute(name: string, positions: readonly Position[], first: readonly string[] = []): string {
  return `bindline::${name}<${[...first, ...positions].join(", ")}>()`;
}

const PARTICIPANTS = { result: "bindline::the_result", library: "bindline::the_library" } as const;

function participant(keeper: Keeper): string {
  return typeof keeper === "number" ? String(keeper) : PARTICIPANTS[keeper];
}

/** Return policies are the binding library's own, so they are not printed here. */
export function printEffect(effect: Exclude<Effect, { kind: "policy" }>): string {
  switch (effect.kind) {
    case "result":
      return attribute(RESULT_ATTRIBUTES[effect.access], effect.sources);
    case "keeps":
      return attribute(KEEPING_ATTRIBUTES[effect.how], effect.kept, [participant(effect.keeper)]);
    case "writes":
      return attribute("writes", effect.written);
    case "keep-alive":
      return attribute("keep_alive", [], [effect.nurse, effect.patient].map(participant));
    case "text-length":
      return attribute("text_length", [effect.callback, effect.text, effect.length]);
    case "callable": {
      const lists = [effect.own, ...effect.rivals].map((names) => names.map((name) => name || "_").join(" "));
      return `bindline::callable<${effect.callback}>(${cxxString(lists.join(";"))})`;
    }
    case "converts":
      return "bindline::converts()";
    case "converts-self":
      return "bindline::converts_self()";
    case "implicit-copy":
      return "bindline::implicit_copy()";
    case "leaves-copies":
      return "bindline::leaves_copies()";
    case "hides-base":
      return `bindline::hides_base(typeid(${cxxTypeName(effect.base)}))`;
    case "gives-own-iterator":
      return "bindline::gives_own_iterator()";
    case "keeps-iterators":
      return "bindline::keeps_iterators()";
    case "takes-position":
      return `bindline::takes_position(${effect.removes})`;
    case "refills":
      return `bindline::${effect.holder === "container" ? "refills" : `refills_${effect.holder}`}(${[effect.given, effect.item ?? []].flat().join(", ")})`;
    case "moves-buffer":
      return "bindline::moves_buffer()";
    case "identifies":
      return "bindline::identifies()";
    case "needs-element":
      return "bindline::needs_element()";
    case "releases-gil":
      return "bindline::releases_gil()";
    case "frees":
      return "bindline::frees()";
    case "takes-characters":
      return "bindline::takes_characters()";
    case "ends-handle":
      return "bindline::ends_handle()";
    case "further-form":
      return "bindline::further_form()";
    case "freed-by":
      return `bindline::freed_by(+[](void *address) { (void)(${globalName(effect.name)})(static_cast<${cxxSpelling(effect.takes)}>(address)); })`;
    case "binary":
      return "bindline::gives_binary()";
    case "takes-over":
      return attribute("takes_over", [effect.taken]);
    case "leaves-owned":
      return `bindline::leaves_owned(${effect.left}, ${effect.subclassesToo})`;
    case "deduces":
      return `bindline::deduces(${effect.deduced})`;
    case "passing":
      return `bindline::passing<${effect.passed}>(${effect.surely})`;
    case "catches-inside":
      return "bindline::catches_inside()";
    case "catches-nothing":
      return "bindline::catches_nothing()";
    case "synchronized":
      return "bindline::synchronizes()";
    case "on-field":
      return "bindline::on_field()";
    case "keeps-gil":
      return "bindline::keeps_gil()";
  }
}
