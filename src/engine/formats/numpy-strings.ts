import {toNumbers} from "./elements.js";
import {decodeText} from "./encoding.js";
import {requireWithin} from "./source.js";

/** Whether a dtype is U or S: Unicode or bytes of a fixed width. */
export const isStringType = (type: string): boolean => /^[US][1-9]\d*$/.test(type);

export const stringWidth = (type: string): number => +type.slice(1) * (type[0] === "U" ? 4 : 1);

export function numpyStrings(bytes: Uint8Array, type: string, bigEndian: boolean, length: number): string[] {
  const width = stringWidth(type);
  requireWithin(bytes.length, 0, length * width);
  return Array.from({length}, (_, k) => {
    const item = bytes.subarray(k * width, (k + 1) * width);
    if (type[0] === "S") return decodeText(item.filter(Boolean));
    const character = (point: number) => (point && point <= 0x10ffff ? String.fromCodePoint(point) : "");
    return Array.from(toNumbers(item, "u4", bigEndian), character).join("");
  });
}
