// Gives clang a UTF-8 copy in place of a header that is saved as UTF-16.
import { closeSync, openSync, readSync } from "node:fs";
import { readIfPresent } from "./files.js";
import { decodeSource, detectEncoding } from "./text-encoding.js";

export function isUtf16(file: string): boolean {
  try {
    const [start, handle] = [Buffer.alloc(2), openSync(file, "r")];
    const count = readSync(handle, start);
    closeSync(handle);
    return detectEncoding(start.subarray(0, count)) !== "utf-8";
  } catch {
    return false;
  }
}

export function asUtf8(file: string): Buffer {
  return Buffer.from(decodeSource(readIfPresent(file) ?? Buffer.alloc(0)));
}

/** The flags with which clang reads `copy` where it finds `file`. */
export function remapFlags(file: string, copy: string): string[] {
  return ["-Xpreprocessor", "-remap-file", "-Xpreprocessor", `${file};${copy}`];
}
