/** About how many bytes some plain data takes. */
export function sizeOf(value: unknown): number {
  if (typeof value === "string") return 16 + value.length;
  if (typeof value !== "object" || value === null) return 8;
  if (ArrayBuffer.isView(value)) return 64 + value.byteLength;
  let bytes = 32;
  for (const part of Symbol.iterator in value ? (value as Iterable<unknown>) : Object.values(value))
    bytes += sizeOf(part);
  return bytes;
}
