import {damaged} from "../problems.js";
import {decodeText} from "./encoding.js";
import {requireWithin} from "./source.js";

const [LF, HASH] = [10, 35];
const MAX_LINE = 2 ** 24;

/** Steps through text whose blocks of numbers are headed by comments. */
export class LineReader {
  at = 0;

  constructor(private bytes: Uint8Array) {}

  get done(): boolean {
    return this.at >= this.bytes.length;
  }

  get atComment(): boolean {
    return this.bytes[this.at] === HASH;
  }

  next(): string {
    if (this.done) damaged("it ends too soon");
    const line = this.until(LF);
    if (line.length > MAX_LINE) damaged("a line is broken");
    ++this.at;
    return decodeText(line).trimEnd();
  }

  /** All that lies before the next comment. */
  toComment(): Uint8Array {
    return this.until(HASH);
  }

  take(length: number): Uint8Array {
    requireWithin(this.bytes.length, this.at, length);
    return this.bytes.subarray(this.at, (this.at += length));
  }

  private until(byte: number): Uint8Array {
    const end = this.bytes.indexOf(byte, this.at);
    return this.bytes.subarray(this.at, (this.at = end < 0 ? this.bytes.length : end));
  }
}
