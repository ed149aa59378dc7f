import {MAX_PEOPLE} from "../limits.js";
import {damaged} from "../problems.js";
import {latin1, viewOf} from "./binary.js";
import {decodeText} from "./encoding.js";
import {type Source, part, requireWithin} from "./source.js";

/** An object of R's, as far as data need it. Its numbers stay in the file until they are read. */
export interface RObject {
  type: number;
  attributes: Map<string, RObject>;
  /** Big-endian integers or doubles. */
  data?: Source;
  /** A character vector, with "" for NA; or the name of a symbol. */
  strings?: string[];
  items?: RObject[];
  /** The tags of a pair list's items. */
  tags?: string[];
}

export const [NIL, SYMBOL, PAIRS, CHAR, LOGICAL, INTEGER, REAL, STRING, LIST, S4, ALTREP] = [
  254, 1, 2, 9, 10, 13, 14, 16, 19, 25, 238
];
const [ENVIRONMENT, EXPRESSIONS, BYTECODE, POINTER, WEAK, REFERENCE] = [4, 20, 21, 22, 23, 255];
const [CLOSURE, PROMISE, CALL, DOTS] = [3, 5, 6, 17];
const WIDTHS: Record<number, number> = {[LOGICAL]: 4, [INTEGER]: 4, [REAL]: 8, 15: 16, 24: 1, 7: 1, 8: 1};
/** Constants without a body, such as NULL and the global environment; and references to packages by name. */
const [BARE, BY_NAME] = [
  [241, 242, 250, 251, 252, 253, NIL],
  [247, 248, 249]
];
const [HAS_ATTRIBUTES, HAS_TAG] = [0x200, 0x400];
const MAX_DEPTH = 500;
const MAX_OBJECTS = 10 * MAX_PEOPLE;
const MAX_STRINGS = 10_000_000;
const WINDOW = 2 ** 14;

/** Parses R's binary serialization, as "R Internals" describes it. Code and environments are stepped over. */
export class RParser {
  private references: RObject[] = [];
  private window = {from: 0, bytes: new Uint8Array(0) as Uint8Array};
  private objects = 0;
  private strings = 0;

  constructor(
    private source: Source,
    private at: number
  ) {}

  /** Reads the versions and the encoding that follow the format's mark, and then the one object. */
  async read(): Promise<RObject> {
    const version = await this.integer();
    if (version !== 2 && version !== 3) broken();
    await this.take(8);
    if (version === 3) await this.take(await this.integer());
    const object = await this.object(0);
    // Reading the last byte tests the checksum of a compressed file.
    await this.source.read(this.source.size - 1, 1);
    return object;
  }

  private async take(length: number): Promise<Uint8Array> {
    const {at, source} = this;
    requireWithin(source.size, at, length);
    if (at + length > this.window.from + this.window.bytes.length) {
      this.window = {from: at, bytes: await source.read(at, Math.min(Math.max(length, WINDOW), source.size - at))};
    }
    this.at += length;
    return this.window.bytes.subarray(at - this.window.from, this.at - this.window.from);
  }

  private async integer(): Promise<number> {
    return viewOf(await this.take(4)).getInt32(0);
  }

  private async length(): Promise<number> {
    const length = await this.integer();
    return length === -1
      ? (await this.integer()) * 2 ** 32 + ((await this.integer()) >>> 0)
      : length < 0
        ? broken()
        : length;
  }

  private async several(length: number, depth: number): Promise<RObject[]> {
    const items = [];
    while (items.length < length) items.push(await this.object(depth));
    return items;
  }

  private async text(flags: number): Promise<string> {
    if ((flags & 0xff) !== CHAR || ++this.strings > MAX_STRINGS) broken();
    const length = await this.integer();
    const bytes = await this.take(length === -1 ? 0 : length);
    return bytes.every((byte) => byte < 128) ? latin1(bytes) : decodeText(bytes);
  }

  private async texts(length: number): Promise<string[]> {
    const strings = [];
    while (strings.length < length) strings.push(await this.text(await this.integer()));
    return strings;
  }

  private async object(outer: number, known?: number): Promise<RObject> {
    const [flags, depth] = [known ?? (await this.integer()), outer + 1];
    const type = flags & 0xff;
    if (depth > MAX_DEPTH || ++this.objects > MAX_OBJECTS) broken();
    if (type === REFERENCE) return this.references[(flags >> 8 || (await this.integer())) - 1] ?? broken();
    const object: RObject = {type, attributes: new Map()};
    if (BARE.includes(type)) return object;
    if (isPair(type)) return this.pairs(object, flags, depth);
    if ([SYMBOL, ENVIRONMENT, POINTER, WEAK, ...BY_NAME].includes(type)) this.references.push(object);

    if (type === SYMBOL) object.strings = await this.texts(1);
    else if (type === CHAR) await this.text(flags);
    else if (type === STRING) object.strings = await this.texts(await this.length());
    else if (type === LIST || type === EXPRESSIONS) object.items = await this.several(await this.length(), depth);
    else if (type === ALTREP) object.items = await this.several(2, depth);
    else if (WIDTHS[type]) {
      const size = WIDTHS[type] * (await this.length());
      object.data = part(this.source, this.at, size);
      this.at += size;
    } else await this.skip(type, depth);
    if (flags & HAS_ATTRIBUTES || type === ALTREP) object.attributes = await this.attributes(depth);
    return object;
  }

  private async attributes(depth: number): Promise<Map<string, RObject>> {
    const {tags = [], items = []} = await this.object(depth);
    return new Map(tags.map((tag, k) => [tag, items[k]]));
  }

  /** Follows a chain of pairs in a loop, since a workspace or a function may have thousands. */
  private async pairs(object: RObject, flags: number, depth: number): Promise<RObject> {
    const [tags, items]: [string[], RObject[]] = [[], []];
    for (; isPair(flags & 0xff); flags = await this.integer()) {
      if (flags & HAS_ATTRIBUTES) await this.attributes(depth);
      tags.push(flags & HAS_TAG ? ((await this.object(depth)).strings?.[0] ?? "") : "");
      items.push(await this.object(depth));
    }
    const last = await this.object(depth, flags);
    return {...object, tags, items: last.type === NIL ? items : [...items, last]};
  }

  private async skip(type: number, depth: number): Promise<void> {
    if (type === ENVIRONMENT || type === BYTECODE || BY_NAME.includes(type)) await this.integer();
    if (type === ENVIRONMENT) await this.several(4, depth);
    else if (type === POINTER) await this.several(2, depth);
    else if (type === BYTECODE) await this.skipBytecode(depth);
    else if (BY_NAME.includes(type)) await this.texts(await this.integer());
    else if (type !== WEAK && type !== S4) broken();
  }

  /** A function that has been called is saved with its compiled code, and with constants that may be more code. */
  private async skipBytecode(depth: number): Promise<void> {
    await this.object(depth);
    for (let constants = await this.integer(); constants > 0; --constants) {
      const type = await this.integer();
      await (type === BYTECODE ? this.skipBytecode(depth + 1) : this.skipConstant(type, depth + 1));
    }
  }

  private async skipConstant(type: number, depth: number): Promise<void> {
    const [DEFINED, REPEATED, WITH_ATTRIBUTES] = [244, 243, [239, 240]];
    for (; ; type = await this.integer()) {
      if (type === REPEATED) return void (await this.integer());
      if (type === DEFINED) [, type] = [await this.integer(), await this.integer()];
      if (![PAIRS, CALL, ...WITH_ATTRIBUTES].includes(type)) return void (await this.object(depth));
      await this.several(WITH_ATTRIBUTES.includes(type) ? 2 : 1, depth);
      await this.skipConstant(await this.integer(), depth + 1);
    }
  }
}

function isPair(type: number): boolean {
  return [PAIRS, CLOSURE, PROMISE, CALL, DOTS].includes(type);
}

function broken(): never {
  damaged("its R objects are broken, or too many");
}
