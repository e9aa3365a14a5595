// Reads and checks a config.
import { existsSync, readFileSync } from "node:fs";
import type { Config } from "../../ir-schema/config.js";
import { type ConfigPath, configPlace, configPointer, configWarning } from "../../ir-schema/config-place.js";
import { BindlineError } from "../../ir-schema/errors.js";
import type { ConfigLines } from "../../ir-schema/ir.js";
import { findViolation, isObject, pointerSteps } from "../../ir-schema/validate.js";
import { fileError } from "../../stages/system/files.js";
import { dirname, isAbsolute, join } from "../../stages/system/platform/paths.js";
import type { RunOptions } from "../../stages/system/run-options.js";
import { decodeUnicode } from "../../stages/system/text-encoding.js";
import { conform } from "./tolerant-config.js";

export interface Settings {
  config: Config;
  configLines?: ConfigLines;
}

export const PATH_KEYS = [
  "Entry Point",
  "File List",
  "Clang Include Paths",
  "Library Paths",
  "Link Files",
  "Libraries",
  "Sources",
  "Targets",
  "Imports",
] as const;

function refuseUnsupported(config: Config, lines: ConfigLines): void {
  const fail = (key: string, message: string) => new BindlineError(`${key}: ${message}`, configPlace(lines, [key]));
  const arch = config["GPU Arch"]?.find((each) => !/^sm_\d+[af]?$/.test(each));
  if (arch !== undefined) throw fail("GPU Arch", `"${arch}" is not of the form sm_80`);
  const name = config["Module Name"];
  if (name !== undefined && !/^[A-Za-z_]\w*$/.test(name))
    throw fail("Module Name", `"${name}" is no module name; use ASCII letters, digits and _`);
  if (config.Package !== undefined && !/^[A-Za-z_]\w*(\.[A-Za-z_]\w*)*$/.test(config.Package))
    throw fail("Package", `"${config.Package}" is no package name; write it as in an import statement`);
  const initializer = config.Initializers?.find((each) => !/^\w+(::\w+)*$/.test(each));
  if (initializer !== undefined) throw fail("Initializers", `"${initializer}" is no function's name`);
  if (/[/\\]/.test(config["Output Name"] ?? "")) throw fail("Output Name", "it is a file's name, not a path");
}

/** Checks a config that is given as a value. `placeOf` tells where an entry was written. */
export function checkConfig(
  value: unknown,
  options: RunOptions = {},
  source = "the config",
  lineOf?: (path: ConfigPath) => number | undefined,
): Settings {
  if (value !== null && value !== undefined && !isObject(value))
    throw new BindlineError("a config is a map of keys and values", source);
  const configLines: ConfigLines = {};
  const placeOf = (written: ConfigPath) => {
    const line = lineOf?.(written);
    return line === undefined ? undefined : `${source}:${line}`;
  };
  const config = conform(value, {
    moved: (written, path) => {
      const place = placeOf(written);
      if (place && place !== configPlace(configLines, path)) configLines[configPointer(path)] = place;
    },
    unknownKey: (written, message) => options.onDiagnostic?.(configWarning(placeOf(written), "unknown-key", message)),
    invalid: (written, message) => {
      throw new BindlineError(`invalid config: ${written.join(".")}: ${message}`, placeOf(written) ?? source);
    },
  }) as Config;
  const violation = findViolation("config", config);
  if (violation) {
    const path = pointerSteps(violation.pointer);
    throw new BindlineError(
      `invalid config: ${path.join(".")} ${violation.message}`,
      configPlace(configLines, path) ?? source,
    );
  }
  refuseUnsupported(config, configLines);
  return Object.keys(configLines).length > 0 ? { config, configLines } : { config };
}

/** A relative path is tried beside the config, then in the working folder. */
function besideConfig(folder: string, path: string, key: string): string {
  const isName = ["Libraries", "Targets", "Imports"].includes(key) && !/[/.]/.test(path);
  const fixedPart = key === "Imports" ? dirname(path) : path.replace(/[^/]*[*?[{].*/s, "");
  return !isAbsolute(path) && !isName && fixedPart !== "" && existsSync(join(folder, fixedPart))
    ? join(folder, path)
    : path;
}

/** Reads a YAML or JSON config file. */
export async function loadConfig(path: string, options: RunOptions = {}): Promise<Settings> {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw fileError("read the config", path, error);
  }
  options.onInput?.(path, "file");
  options.onInput?.(dirname(path), "folder");
  const text = decodeUnicode(bytes);
  if (text === undefined) throw new BindlineError("the config is neither UTF-8 nor UTF-16; save it as UTF-8", path);
  const { readYaml } = await import("./read-yaml.js");
  const { value, lineOf } = readYaml(text.replace(/\r\n?/g, "\n"), path, options);
  const settings = checkConfig(value, options, path, lineOf);
  for (const key of PATH_KEYS) {
    const paths = settings.config[key];
    if (paths) settings.config[key] = paths.map((each) => besideConfig(dirname(path), each, key));
  }
  const { Into: into } = settings.config;
  if (into !== undefined) settings.config.Into = isAbsolute(into) ? into : join(dirname(path), into);
  return settings;
}

/** Lays later settings over earlier ones, key by key. */
export function overlay<T extends Settings>(earlier: T, later: Settings): T {
  const replaced = (pointer: string) => Object.hasOwn(later.config, pointerSteps(pointer)[0] ?? "");
  const kept = Object.entries(earlier.configLines ?? {}).filter(([pointer]) => !replaced(pointer));
  const configLines = { ...Object.fromEntries(kept), ...later.configLines };
  const result = { ...earlier, config: { ...earlier.config, ...later.config }, configLines };
  if (Object.keys(configLines).length === 0) delete (result as Settings).configLines;
  return result;
}
