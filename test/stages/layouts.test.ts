import fc from "fast-check";
import { expect, test } from "vitest";
import { IrIndex, parseDeclarations } from "../../dist/pipelines/index.js";
import { Project } from "../support/run.js";

const WIDTHS = { char: 8, short: 16, unsigned: 32, "long long": 64 };
const field = fc.record({
  form: fc.constantFrom("plain", "array", "bits", "nested"),
  integer: fc.constantFrom(...Object.keys(WIDTHS)),
  other: fc.constantFrom("bool", "float", "double", "long double", "void *", "char", "short"),
  number: fc.nat(200),
});
const record = fc.record({
  tag: fc.constantFrom("struct", "struct", "struct", "union"),
  pack: fc.constantFrom(0, 0, 0, 1, 2, 4),
  bases: fc.array(fc.nat(200), { maxLength: 2 }),
  fields: fc.array(field, { minLength: 1, maxLength: 6 }),
});

/** Each record may use the first few as fields and bases. */
function declare({ tag, pack, bases, fields }, position: number, all) {
  const earlier = (number: number) => number % Math.min(position, 8);
  const members = fields.map(({ form, integer, other, number }, at) => {
    if (form === "bits") return `${integer} f${at} : ${1 + (number % WIDTHS[integer])};`;
    if (form === "nested" && position > 0) return `R${earlier(number)} f${at};`;
    return `${other} f${at}${form === "array" ? `[${1 + (number % 5)}]` : ""};`;
  });
  const parents =
    position < 8 || tag === "union"
      ? []
      : [...new Set<number>(bases.map(earlier))].filter((base) => all[base].tag === "struct");
  const head = `${tag} R${position}${parents.map((base, at) => `${at ? "," : " :"} R${base}`).join("")}`;
  return `#pragma pack(${pack || ""})\n${head} { ${members.join(" ")} };\n#pragma pack()\n`;
}

test("the layouts of random records are those that g++ gives", async () => {
  const records = fc.sample(record, { seed: 20, numRuns: 150 });
  const source = records.map(declare).join("");
  const facts: [expression: string, value: number][] = [];
  for (const { name, layout, members, bases = [] } of new IrIndex(await parseDeclarations(source)).ir.declarations) {
    facts.push([`sizeof(${name})`, layout.size], [`alignof(${name})`, layout.align]);
    for (const { type, offset } of bases) facts.push([`(char *)(${type.name} *)(${name} *)bytes - bytes`, offset]);
    for (const member of members.filter(({ kind }) => kind === "field")) {
      if (member.bits)
        facts.push([`(clear(), ((${name} *)bytes)->${member.name} = -1, first_bit())`, member.bits.offset]);
      else facts.push([`offsetof(${name}, ${member.name})`, member.offset]);
    }
  }
  const project = new Project({
    "main.cpp": `#include <cstddef>\n#include <cstdio>\n#include <cstring>\n${source}
      alignas(64) char bytes[1 << 16];
      void clear() { std::memset(bytes, 0, sizeof bytes); }
      long first_bit() { long n = 0; while (!(bytes[n / 8] >> n % 8 & 1)) ++n; return n; }
      int main() { ${facts.map(([expression]) => `std::printf("%ld\\n", long(${expression}));`).join("\n")} }`,
  });
  const printed = (await project.sh("g++ -w main.cpp && ./a.out")).stdout.trim().split("\n");
  expect(facts.length).toBeGreaterThan(700);
  expect(facts).toEqual(facts.map(([expression], at) => [expression, Number(printed[at])]));
});
