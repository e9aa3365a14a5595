// Generates from an empty cache several times in one process, and prints the last time and its wait for clang.
import { generate } from "../../dist/pipelines/index.js";

const RUNS = 5;

let last;
for (let run = 0; run < RUNS; run += 1) {
  process.env.BINDLINE_CACHE_DIR = `cache-${run}`;
  const before = performance.eventLoopUtilization();
  await generate([process.argv[2]], `out-${run}`);
  last = performance.eventLoopUtilization(before);
}
console.log((last.idle + last.active) / 1000, last.idle / 1000);
