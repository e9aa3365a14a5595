import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { BindlineError } from "../../dist/ir-schema/errors.js";
import { splitList, tokenize, unescapeBytes } from "../../dist/ir-schema/syntax/cxx-tokens.js";
import { parseType, splitFunctionType } from "../../dist/ir-schema/syntax/type-syntax.js";
import { checkConfig } from "../../dist/pipelines/config/load-config.js";
import { readYaml } from "../../dist/pipelines/config/read-yaml.js";
import { commentText, FileComments } from "../../dist/stages/dump/annotate/comments.js";
import { readLayouts } from "../../dist/stages/dump/probes/layout-dump.js";
import { readPreprocessed } from "../../dist/stages/dump/text/preprocess.js";
import { parseDoc } from "../../dist/stages/normalize/declarations/doc-comments.js";
import { splitRequest } from "../../dist/stages/normalize/types/named-specializations.js";
import { compilerErrors } from "../../dist/stages/system/compiler-messages.js";
import { parseFlags, printFlags } from "../../dist/stages/system/flags/compiler-flags.js";
import { readJson } from "../../dist/stages/system/json-stream.js";
import { ROOT } from "../support/run.js";

const SETTINGS = { seed: 9, numRuns: 1500 };

/** Text made of a format's own pieces, which gets further into a parser than random characters do. */
const textOf = (pieces: string) =>
  fc
    .array(
      fc.oneof(
        { weight: 9, arbitrary: fc.constantFrom(...pieces.split(" "), " ", "\n") },
        fc.string({ unit: "binary", maxLength: 3 }),
      ),
      { maxLength: 30, size: "max" },
    )
    .map((parts) => parts.join(""));

const cxx = textOf(
  `int const unsigned long A std :: < > ( ) [ ] * & && , ... 3 ' " R"( \\ \\x \\7 -> noexcept operator decltype (anonymous __attribute__`,
);
const comments = textOf(`// /// /* /** */ //< * \\param @brief \\return [in] x " ' \\ @{`);
const named = ({ text }) => ({ kind: "record", name: text, spelling: text });

test.each([
  ["types", cxx, (text) => parseType(text, named)],
  ["function types", cxx, splitFunctionType],
  ["lists", cxx, splitList],
  ["escapes", cxx, unescapeBytes],
  ["Instantiate entries", cxx, splitRequest],
  ["comments in a file", comments, (text) => new FileComments(text).claim(2, 2, false)],
  ["doc comments", comments, (text) => parseDoc(commentText(text))],
  ["preprocessed text", textOf(`# 1 2 3 "a.h" "<built-in>" #define #undef #pragma X ( ) , \\ " R"(`), readPreprocessed],
  [
    "layouts",
    textOf("*** Dumping AST Record Layout 0 8 | : - struct w0 (base) (virtual [sizeof=8, align=4] x"),
    (text) => readLayouts(text, "w"),
  ],
  ["compiler messages", textOf("a.h :1 :2 : error: note: fatal In file included from ,"), compilerErrors],
  ["YAML", textOf(`a : - [ ] { } , &x *x ! !numbast_join " ' | # ? << ---`), (text) => readYaml(text, "c.yml", {})],
  ["JSON", textOf(`{ } [ ] , : "a" " 1 null \\ \ufeff`), (text) => readJson([Buffer.from(text)], "x.json", {})],
])("reading %s gives a result or a diagnostic", async (_, texts, parse) => {
  await fc.assert(
    fc.asyncProperty(texts, async (text) => {
      try {
        await parse(text);
      } catch (error) {
        expect(error).toBeInstanceOf(BindlineError);
      }
    }),
    SETTINGS,
  );
});

test("a comment loses its margin of stars although a line lacks one, and keeps its bullets", () => {
  expect(commentText("/*\n * One.\n *\n * Two\n   and three.\n */")).toBe("One.\n\nTwo\n  and three.");
  expect(commentText("/*\n  Modes:\n  * a\n  * b\n  * c\n*/")).toBe("Modes:\n* a\n* b\n* c");
});

test("any value for a config key is accepted or explained", () => {
  const { Config, Rule } = JSON.parse(readFileSync(`${ROOT}/ir-schema/config.schema.json`, "utf8")).definitions;
  const keys = (schema) => fc.constantFrom(...Object.keys(schema.properties));
  const values = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.array(fc.dictionary(keys(Rule), fc.jsonValue({ maxDepth: 1 }))),
  );
  fc.assert(
    fc.property(keys(Config), values, (key, value) => {
      try {
        checkConfig({ [key]: value }, {});
      } catch (error) {
        expect(error).toBeInstanceOf(BindlineError);
      }
    }),
    SETTINGS,
  );
});

test("tokens hold every character but spaces", () => {
  const bare = (text: string) => text.replace(/\s/g, "");
  fc.assert(
    fc.property(
      cxx,
      (text) =>
        bare(
          tokenize(text)
            .map((token) => token.text)
            .join(""),
        ) === bare(text),
    ),
    SETTINGS,
  );
});

test("printed flags parse to the same flags", () => {
  const words = fc.array(
    fc.constantFrom("-I", "-Ia", "-D", "-DX=1", "-isystem", "b c", "-O2", "-include", "-std=c++20"),
  );
  fc.assert(
    fc.property(words, (list) => void expect(parseFlags(printFlags(parseFlags(list)))).toEqual(parseFlags(list))),
    SETTINGS,
  );
});

test("streamed JSON is what JSON.parse gives, wherever the chunks end", async () => {
  // An integer of up to 20 digits that a number would round stays a string.
  const isRounded = (value) =>
    Number.isInteger(value) && Math.abs(value) < 1e20 && BigInt(`${value}`) !== BigInt(value);
  const exact = (_, value) => (isRounded(value) ? `${value}` : value);
  await fc.assert(
    fc.asyncProperty(fc.json({ stringUnit: "grapheme" }), fc.nat(40), async (json, cut) => {
      const bytes = Buffer.from(`[${json}]`);
      expect(await readJson([bytes.subarray(0, cut), bytes.subarray(cut)], "x", {})).toEqual([JSON.parse(json, exact)]);
    }),
    { ...SETTINGS, numRuns: 300 },
  );
});
