export const DOTS_PER_INCH = 300;

/** A whole pHYs chunk: 11,811 pixels a metre both ways, which is 300 dpi, and the checksum of that. */
const RESOLUTION = [0, 0, 0, 9, 0x70, 0x48, 0x59, 0x73, 0, 0, 0x2e, 0x23, 0, 0, 0x2e, 0x23, 1, 0x78, 0xa5, 0x3f, 0x76];

const SIGNATURE_BYTES = 8;
/** A chunk's length, type and checksum. */
const CHUNK_BYTES = 12;

/** The PNG with its resolution stated. A canvas states none, or a screen's, and journals check for it. */
export function withResolution(png: Uint8Array): Uint8Array {
  const view = new DataView(png.buffer, png.byteOffset, png.byteLength);
  const parts: ArrayLike<number>[] = [png.subarray(0, SIGNATURE_BYTES)];
  for (let start = SIGNATURE_BYTES, end; start < png.length; start = end) {
    end = start + view.getUint32(start) + CHUNK_BYTES;
    const type = String.fromCharCode(...png.subarray(start + 4, start + 8));
    if (type !== "pHYs") parts.push(png.subarray(start, end));
    if (type === "IHDR") parts.push(RESOLUTION);
  }
  const stated = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((offset, part) => (stated.set(part, offset), offset + part.length), 0);
  return stated;
}
