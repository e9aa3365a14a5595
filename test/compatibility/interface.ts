import { readFileSync } from "node:fs";
import { createProgram } from "../../dist/pipelines/cli/program.js";
import * as library from "../../dist/pipelines/index.js";
import { SKIP_REASONS } from "../../dist/stages/render/common/outcomes.js";
import { ROOT } from "../support/run.js";

/** Everything that a user's program can name, one on each line. */
export function publicInterface() {
  const { Config, Rule } = JSON.parse(readFileSync(`${ROOT}/ir-schema/config.schema.json`, "utf8")).definitions;
  const commands = createProgram(async () => {}).commands.flatMap((command) => [
    `command ${command.name()} ${command.usage()}`,
    ...command.options.map(({ flags }) => `flag ${command.name()} ${flags}`),
  ]);
  const listed = (kind: string, object: object) => Object.keys(object).map((name) => `${kind} ${name}`);
  return [
    ...commands,
    ...listed("export", library),
    ...Object.getOwnPropertyNames(library.IrIndex.prototype).map((name) => `IrIndex ${name}`),
    ...listed("key", Config.properties),
    ...listed("rule", Rule.properties),
    ...listed("reason", SKIP_REASONS),
  ];
}
