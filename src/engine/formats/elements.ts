const TYPES = {
  f8: Float64Array,
  f4: Float32Array,
  f2: Uint16Array,
  i1: Int8Array,
  i2: Int16Array,
  i4: Int32Array,
  i8: BigInt64Array,
  u1: Uint8Array,
  u2: Uint16Array,
  u4: Uint32Array,
  u8: BigUint64Array,
  b1: Uint8Array
};

/** A kind of number and its width in bytes, as NumPy writes it. */
export type ElementType = keyof typeof TYPES;

export type Numbers = ArrayLike<number>;

export function isElementType(type: string): type is ElementType {
  return Object.hasOwn(TYPES, type);
}

export function widthOf(type: ElementType): number {
  return TYPES[type].BYTES_PER_ELEMENT;
}

/** Views bytes as numbers, copying them only where their alignment, order or type calls for it. */
export function toNumbers(bytes: Uint8Array, type: ElementType, bigEndian: boolean): Numbers {
  const width = widthOf(type);
  const swap = bigEndian && width > 1;
  const own = swap || bytes.byteOffset % width ? new Uint8Array(bytes) : bytes;
  const length = Math.floor(own.length / width);
  if (swap) reverseEach(own, width);
  const view = new TYPES[type](own.buffer as ArrayBuffer, own.byteOffset, length);
  return type === "f2" ? Float32Array.from(view as Uint16Array, fromHalf) : withoutBigInts(view);
}

function reverseEach(bytes: Uint8Array, width: number): void {
  for (let at = 0; at + width <= bytes.length; at += width) {
    for (let i = at, j = at + width - 1; i < j; ++i, --j) {
      const byte = bytes[i];
      bytes[i] = bytes[j];
      bytes[j] = byte;
    }
  }
}

export function withoutBigInts(values: Numbers | BigInt64Array | BigUint64Array): Numbers {
  const big = values instanceof BigInt64Array || values instanceof BigUint64Array;
  return big ? Float64Array.from(values as ArrayLike<bigint>, Number) : values;
}

function fromHalf(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  const magnitude =
    exponent === 31
      ? fraction
        ? NaN
        : Infinity
      : exponent
        ? 2 ** (exponent - 15) * (1 + fraction)
        : 2 ** -14 * fraction;
  return bits >> 15 ? -magnitude : magnitude;
}
