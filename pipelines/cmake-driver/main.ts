// What the CMake package runs: the launchers that note a module's command lines, `generate` with those, and the runtime's writer.
import { spawnSync } from "node:child_process";
import { BindlineError } from "../../ir-schema/errors.js";
import { noteCommand } from "./noted-commands.js";

async function drive([verb, folder = "", ...rest]: readonly string[]): Promise<number> {
  if (verb === "generate") return (await import("./generate.js")).generateForCmake(folder, rest);
  if (verb === "write-runtime") {
    const { writeRuntime } = await import("./shared-runtime.js");
    // As a list of CMake's.
    process.stdout.write(writeRuntime(folder, rest[0] === "nanobind" ? "nanobind" : "pybind11").join(";"));
    return 0;
  }
  noteCommand(folder, verb === "note-link" ? "link" : "compile", rest);
  return spawnSync(rest[0] ?? "", rest.slice(1), { stdio: "inherit" }).status ?? 1;
}

process.exitCode = await drive(process.argv.slice(2)).catch((error) => {
  if (!(error instanceof BindlineError)) throw error;
  console.error(`${error.where ?? "bindline"}: error: ${error.message}`);
  return 1;
});
