// The rules that the runtime's folders follow.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { RUNTIME_PARTS } from "../../dist/stages/system/runtime-parts.js";
import { ROOT } from "../support/run.js";

/** From the bottom up. `backend` is the one header that declares a backend, and `backends` those that define one. */
const LAYERS = [
  ...[
    "portability",
    "digest",
    "python",
    "platform",
    "core",
    "backend",
    "dispatch",
    "values",
    "arrays",
    "lifetime",
    "memory",
  ],
  ...["containers", "callbacks", "io", "classes", "scope", "support", "extras", "backends"],
];

const RUNTIME = join(ROOT, "templates/runtime");
const files = readdirSync(RUNTIME, { recursive: true, encoding: "utf8" })
  .filter((path) => /\.[ch]pp$/.test(path))
  .map((path) => {
    const text = readFileSync(join(RUNTIME, path), "utf8");
    const includes = Array.from(text.matchAll(/^#include "(?:bindline\/)?(.*)"/gm), (match) => match[1]);
    return { name: path.replace(/^(include\/bindline|src)\//, ""), text, includes };
  });
const layerOf = (name: string) => name.replace(/[/.].*/, "");

test("a file includes only its own layer and lower ones", () => {
  const edges = files.flatMap(({ name, includes }) => includes.map((included) => [name, included]));
  expect(edges.length).toBeGreaterThan(300);
  expect(edges.flat().filter((name) => !LAYERS.includes(layerOf(name)))).toEqual([]);
  expect(edges.filter(([from, to]) => LAYERS.indexOf(layerOf(to)) > LAYERS.indexOf(layerOf(from)))).toEqual([]);
});

test("headers make no circle", () => {
  const includesOf = new Map(files.map(({ name, includes }) => [name, includes]));
  const inCircles = files.filter(({ name, includes }) => {
    const reached = new Set(includes);
    for (const each of reached) for (const next of includesOf.get(each) ?? []) reached.add(next);
    return reached.has(name);
  });
  expect(inCircles.map(({ name }) => name)).toEqual([]);
});

test("a file opens the namespace of its own folder, by which its part is found", () => {
  const opened = files.flatMap(({ name, text }) =>
    Array.from(text.matchAll(/^BINDLINE_BEGIN\((\w+)\)/gm), (match) => [name, match[1]]),
  );
  expect(opened.length).toBeGreaterThan(100);
  expect(opened.filter(([name, part]) => layerOf(name).replace("backends", "backend") !== part)).toEqual([]);
});

test("each folder of sources belongs to one part", () => {
  expect(RUNTIME_PARTS.flatMap(({ folders }) => folders).sort()).toEqual(
    ["backend", ...readdirSync(join(RUNTIME, "src"))].sort(),
  );
});
