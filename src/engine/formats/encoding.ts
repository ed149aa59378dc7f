import {isUtf8} from "node:buffer";

/** Text as bytes in which digits and separators are ASCII, without a byte-order mark. */
export function narrow(bytes: Buffer): Buffer {
  const wide = wideEncoding(bytes);
  if (wide) return Buffer.from(new TextDecoder(wide).decode(bytes));
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? narrow(bytes.subarray(3)) : bytes;
}

/** UTF-16 shows in its byte-order mark, or in the zero beside each ASCII character. */
export function wideEncoding([a, b, c, d]: Buffer): "utf-16le" | "utf-16be" | undefined {
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return "utf-16be";
}

/** Decodes UTF-8 or UTF-16, and takes anything else for the Western Windows code page. */
export function decodeText(bytes: Buffer): string {
  const text = narrow(bytes);
  if (isUtf8(text)) return text.toString();
  // A file that was pieced together may have both, so each run of other bytes is judged by itself.
  const legacy = new TextDecoder("windows-1252");
  return text.toString("latin1").replace(/[\x80-\xff]+/g, (run) => {
    const own = Buffer.from(run, "latin1");
    // Without `stream`, some releases of Node decode this code page as Latin-1.
    return isUtf8(own) ? own.toString() : legacy.decode(own, {stream: true});
  });
}
