// The start of `npm start`, `npm test`, `npm run lint` and `npm run bench`. It is JavaScript because it runs before
// the TypeScript compiler is installed.
import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";

/** @param {string[]} words */
function npm(...words) {
  const { status } = spawnSync("npm", words, { stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

const installed = "node_modules/.package-lock.json";
if (!existsSync(installed) || statSync(installed).mtimeMs < statSync("package-lock.json").mtimeMs - 1000) {
  console.error("setup: installing the npm packages");
  npm("ci", "--ignore-scripts", "--include=dev");
}
npm("run", "--silent", "build");
const { runTask } = await import(new URL("../../dist/pipelines/setup/tasks.js", import.meta.url).href);
process.exitCode = await runTask(process.argv[2], process.argv.slice(3));
