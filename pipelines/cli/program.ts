// Declares the commands, and turns their failures into messages and a status.
import { readFileSync } from "node:fs";
import { Argument, Command, CommanderError } from "commander";
import { BindlineError } from "../../ir-schema/errors.js";
import { packagePath } from "../../ir-schema/package-root.js";
import type { SkippedError } from "../render-to-folder.js";
import { acceptOtherSpellings, addFlags, FLAG_GROUPS, type Flags } from "./flags.js";
import { Invocation, UsageError } from "./invocation.js";
import * as stages from "./stage-commands.js";
import { Terminal } from "./terminal.js";

type Action = (run: Invocation, ...operands: never[]) => Promise<void>;
type Tools = typeof import("./tool-commands.js");

/** The commands and their flags. `start` runs the one that the command line names. */
export function createProgram(start: (action: Action, flags: Flags, operands: unknown[]) => Promise<void>): Command {
  const { version } = JSON.parse(readFileSync(packagePath("package.json"), "utf8"));
  const program = new Command("bindline")
    .version(version)
    .exitOverride()
    .description("Turns C, C++ and CUDA headers into Python bindings. Compiler flags go after --.");
  const { shared, parsing, filtering, rendering, reporting, compiling } = FLAG_GROUPS;
  const command = (usage: string, help: string, action: Action) => {
    const made = program.command(usage).description(help);
    return made.action(() => start(action, made.opts(), made.processedArgs));
  };
  const tool =
    (name: keyof Tools): Action =>
    async (run, ...operands) =>
      ((await import("./tool-commands.js"))[name] as Action)(run, ...operands);
  const forPython =
    (name: keyof typeof import("./python-commands.js")): Action =>
    async (run, ...operands) =>
      ((await import("./python-commands.js"))[name] as Action)(run, ...operands);
  const toFile = (made: Command) =>
    made.option("-o, --output <file>", "the file to write; the default is standard output");
  const toFolder = (made: Command) => made.requiredOption("-o, --output <folder>", "the folder to write to");
  const pipeline = (name: "generate" | "build", help: string) =>
    addFlags(
      toFolder(
        command(`${name} [headers...]`, help, (run, headers: string[]) => stages.pipelineCommand(name, run, headers)),
      ),
      FLAG_GROUPS.editing,
    )
      .option("--depfile <file>", "write a Make rule that lists the files that were read")
      .option("--check", "write nothing, and fail if the sources in the folder are out of date");

  const everyStage = [shared, parsing, filtering, rendering, reporting, compiling];
  addFlags(pipeline("build", "headers to an importable module: generate, then compile"), ...everyStage);
  addFlags(
    pipeline("generate", "headers to sources: dump, normalize, filter and render").option(
      "--check-symbols",
      "leave out what the libraries do not export, as compile does",
    ),
    ...everyStage,
  );
  addFlags(
    toFile(command("dump [headers...]", "run clang, and write all that the IR is made from", stages.dumpCommand)),
    shared,
    parsing,
    filtering,
  );
  addFlags(
    toFile(command("normalize [file]", "a dump, or clang's own JSON, to the IR", stages.normalizeCommand)),
    shared,
  );
  addFlags(toFile(command("filter [file]", "apply the config to an IR", stages.filterCommand)), shared, filtering);
  addFlags(toFile(command("merge <files...>", "join IRs by declaration id", stages.mergeCommand)), shared);
  addFlags(
    toFolder(
      command(
        "render <target> [file]",
        "an IR to pybind11, nanobind, plain-pybind11, plain-nanobind, pyi, numba-cuda, numba-cuda-mlir, numba, markdown, or a renderer's output",
        stages.renderCommand,
      ),
    ),
    shared,
    rendering,
    FLAG_GROUPS.editing,
    reporting,
  );
  addFlags(
    command("compile <folder>", "rendered sources to an importable module", stages.compileCommand),
    shared,
    reporting,
    compiling,
  );
  const inspect = command(
    "inspect [file] [name]",
    "show an IR as a tree, or one declaration with its layout",
    tool("inspectCommand"),
  );
  addFlags(
    inspect
      .option("--why <name>", "say how the target binds a declaration, or why it does not")
      .option("--graph", "print Mermaid for templates, specializations and bases"),
    shared,
  );
  addFlags(command("validate [file]", "check an IR's schema and references", tool("validateCommand")), shared);
  addFlags(
    command(
      "diff <before> <after>",
      "list the changes between two IRs, or two Python modules or stubs, and fail on breaking ones",
      tool("diffCommand"),
    ),
    shared,
  );
  const reading = [shared, parsing, filtering, FLAG_GROUPS.forPython];
  addFlags(
    command("load [headers...]", "build a module into the cache, and print where it is", forPython("loadCommand")),
    ...everyStage,
    FLAG_GROUPS.forPython,
    FLAG_GROUPS.instantiating,
  );
  addFlags(
    command(
      "freeze [headers...]",
      "write the config for a module that `load` has built",
      forPython("freezeCommand"),
    ).requiredOption("-o, --output <file>", "the config to write, or to add to"),
    ...everyStage,
    FLAG_GROUPS.forPython,
    FLAG_GROUPS.freezing,
  );
  command("record", "run the command after --, and freeze what its Python loads", tool("recordCommand")).requiredOption(
    "-o, --output <file>",
    "the config to write, or to add to",
  );
  addFlags(
    command("parse [headers...]", "headers to the IR: dump, normalize and filter", forPython("parseCommand")),
    ...reading,
  );
  addFlags(
    command("evaluate <name>", "print a constant of the source on standard input", forPython("evaluateCommand")),
    ...reading,
  );
  addFlags(command("doctor", "say what was found, and how to install what was not", tool("doctorCommand")), shared);
  command("cache", "show, trim or clear the cache", tool("cacheCommand")).addArgument(
    new Argument("[action]").choices(["info", "trim", "clear"]),
  );
  command("cmake-dir", "print the folder of the CMake package", tool("cmakeDirCommand"));
  return program;
}

function exitStatus(error: unknown, terminal: Terminal): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof BindlineError) {
    for (const { skipped, partial } of (error as Partial<SkippedError>).reports ?? [])
      for (const skip of [...skipped, ...partial]) terminal.skip(skip, "error", partial.includes(skip));
    terminal.error(error);
    return error instanceof UsageError ? 2 : 1;
  }
  const { syscall, message, stack } = error as NodeJS.ErrnoException;
  terminal.line(
    syscall
      ? `bindline: error: ${message}`
      : `bindline: internal error; please report it, with the command and its input\n${stack ?? error}`,
  );
  return 1;
}

/** Runs the command line, and gives the exit status. On `signal` it stops its compilers and removes its temporary files. */
export async function main(words: readonly string[], signal: AbortSignal): Promise<number> {
  const terminal = new Terminal();
  const end = words.includes("--") ? words.indexOf("--") : words.length;
  const program = createProgram(async (action, flags, operands) => {
    terminal.logsProgress = flags.progress === true;
    await action(new Invocation(words, flags, words.slice(end + 1), terminal, signal), ...(operands as never[]));
    if (flags.timings) terminal.timings();
  });
  try {
    await program.parseAsync(acceptOtherSpellings(words.slice(0, end)), { from: "user" });
    return 0;
  } catch (error) {
    return signal.aborted ? 1 : exitStatus(error, terminal);
  } finally {
    terminal.close();
  }
}
