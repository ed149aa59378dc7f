import {damaged} from "../problems.js";
import {latin1, utf8, viewOf} from "./binary.js";
import {requireWithin} from "./source.js";

/** What Python would call, with its arguments and the state that it would set. Nothing is called here. */
export class Call {
  state?: Pickled;
  constructor(
    readonly name: string,
    readonly args: Pickled[] = []
  ) {}
}

export type Pickled = null | boolean | number | bigint | string | Uint8Array | Call | Pickled[] | Map<Pickled, Pickled>;

const MAX_STEPS = 5_000_000;

/**
 * Parses the binary opcodes that NumPy writes (protocols 2 to 5, as Python's pickletools describes them) into inert
 * values. Packages for this build the objects that a pickle names, and bound neither its depth nor its size.
 */
export function parsePickle(bytes: Uint8Array): Pickled {
  const broken = (): never => damaged("its pickled objects are broken");
  const memo = new Map<number, Pickled>();
  const stack: Pickled[] = [];
  const marks: number[] = [];
  let at = 0;

  function take(length: number): Uint8Array {
    requireWithin(bytes.length, at, length);
    return bytes.subarray(at, (at += length));
  }
  const size = (width: number) => take(width).reduceRight((sum, byte) => 256 * sum + byte, 0);
  const line = () => latin1(take(bytes.indexOf(10, at) + 1 - at)).trim();
  const pop = (count: number) => (count <= stack.length ? stack.splice(stack.length - count) : broken());
  const marked = () => stack.splice(marks.pop() ?? broken());
  const top = () => (stack.length ? stack[stack.length - 1] : broken());

  function integer(length: number): bigint {
    const digits = length > 64 ? broken() : take(length);
    return BigInt.asIntN(
      8 * length,
      digits.reduceRight((sum, byte) => 256n * sum + BigInt(byte), 0n)
    );
  }
  function call([callee, args]: Pickled[]): Call {
    return callee instanceof Call && Array.isArray(args) ? new Call(callee.name, args) : broken();
  }
  function append(items: Pickled[]): undefined {
    const list = top();
    if (!Array.isArray(list)) return broken();
    for (const item of items) list.push(item);
  }
  function assign(pairs: Pickled[]): undefined {
    const map = top();
    if (map instanceof Map) for (let k = 0; k + 1 < pairs.length; k += 2) map.set(pairs[k], pairs[k + 1]);
  }
  function build([state]: Pickled[]): undefined {
    const object = top();
    if (object instanceof Call) object.state = state;
  }
  const remember = (key: number) => void memo.set(key, top());
  const recall = (key: number) => (memo.has(key) ? memo.get(key) : broken());
  const global = (path: Pickled[]) =>
    new Call(path.every((part) => typeof part === "string") ? path.join(".") : broken());

  /** Each opcode gives the value that it pushes, if any. */
  const opcodes: Record<string, () => Pickled | undefined> = {
    "\x80": () => void take(1), // PROTO
    "\x95": () => void take(8), // FRAME
    "(": () => void marks.push(stack.length),
    N: () => null,
    "\x88": () => true,
    "\x89": () => false,
    K: () => size(1),
    M: () => size(2),
    J: () => size(4) | 0,
    "\x8a": () => integer(size(1)),
    G: () => viewOf(take(8)).getFloat64(0),
    "\x8c": () => utf8(take(size(1))),
    X: () => utf8(take(size(4))),
    C: () => take(size(1)),
    B: () => take(size(4)),
    U: () => take(size(1)), // Python 2's strings
    T: () => take(size(4)),
    ")": () => [],
    "\x85": () => pop(1),
    "\x86": () => pop(2),
    "\x87": () => pop(3),
    t: marked,
    "]": () => [],
    a: () => append(pop(1)),
    e: () => append(marked()),
    "}": () => new Map(),
    s: () => assign(pop(2)),
    u: () => assign(marked()),
    q: () => remember(size(1)),
    r: () => remember(size(4)),
    "\x94": () => remember(memo.size),
    h: () => recall(size(1)),
    j: () => recall(size(4)),
    c: () => global([line(), line()]),
    "\x93": () => global(pop(2)),
    R: () => call(pop(2)),
    "\x81": () => call(pop(2)), // NEWOBJ
    b: () => build(pop(1))
  };
  for (let step = 0; step < MAX_STEPS; ++step) {
    const opcode = String.fromCharCode(size(1));
    if (opcode === ".") return top();
    const value = (opcodes[opcode] ?? broken)();
    if (value !== undefined) stack.push(value);
  }
  return broken();
}
