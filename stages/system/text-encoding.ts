// Detects and decodes text encodings.
import { isUtf8 } from "node:buffer";

/** The encoding that a byte-order mark, or the zero bytes of UTF-16, show. */
export function detectEncoding(bytes: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0 && second !== undefined)) return "utf-16be";
  return "utf-8";
}

/** Decodes UTF-8 or UTF-16, or gives undefined for bytes that are neither. */
export function decodeUnicode(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(detectEncoding(bytes), { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Decodes a source file with `\n` line ends. A line that is not Unicode is read in the `legacy` encoding. */
export function decodeSource(bytes: Buffer, legacy = "windows-1252"): string {
  const decodeLine = (line: Buffer) => {
    const decoder = new TextDecoder(legacy);
    // Unless it streams, Node takes Windows-1252 for Latin-1.
    return (isUtf8(line) ? line.toString() : decoder.decode(line, { stream: true })) + decoder.decode();
  };
  const byLine = () =>
    bytes
      .toString("latin1")
      .split("\n")
      .map((line) => decodeLine(Buffer.from(line, "latin1")))
      .join("\n");
  return (decodeUnicode(bytes) ?? byLine()).replace(/\r\n?/g, "\n");
}
