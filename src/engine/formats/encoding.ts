import {fromLatin1, fromText, latin1} from "./binary.js";

const strict = new TextDecoder("utf-8", {fatal: true, ignoreBOM: true});

function asUtf8(bytes: Uint8Array): string | undefined {
  try {
    return strict.decode(bytes);
  } catch {
    return undefined;
  }
}

export function isUtf8(bytes: Uint8Array): boolean {
  return asUtf8(bytes) !== undefined;
}

/** Text as bytes in which digits and separators are ASCII, without a byte-order mark. */
export function narrow(bytes: Uint8Array): Uint8Array {
  const wide = wideEncoding(bytes);
  if (wide) return fromText(new TextDecoder(wide).decode(bytes));
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? narrow(bytes.subarray(3)) : bytes;
}

/** UTF-16 shows in its byte-order mark, or in the zero beside each ASCII character. */
export function wideEncoding([a, b, c, d]: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return "utf-16be";
}

/** Decodes UTF-8 or UTF-16, and takes anything else for the Western Windows code page. */
export function decodeText(bytes: Uint8Array): string {
  const text = narrow(bytes);
  const plain = asUtf8(text);
  if (plain !== undefined) return plain;
  // A file that was pieced together may have both, so each run of other bytes is judged by itself.
  const legacy = new TextDecoder("windows-1252");
  return latin1(text).replace(/[\x80-\xff]+/g, (run) => {
    const own = fromLatin1(run);
    // Without `stream`, some releases of Node decode this code page as Latin-1.
    return asUtf8(own) ?? legacy.decode(own, {stream: true});
  });
}
