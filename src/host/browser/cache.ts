import type {Cache} from "../../engine/host.js";
import {sizeOf} from "../size.js";

/** A cache in this thread's memory. Past `mostBytes`, it drops what has waited longest. */
export function memoryCache(mostBytes = 2 ** 28): Cache {
  // A Map keeps its keys in the order that they were set.
  const entries = new Map<string, {value: unknown; bytes: number}>();
  let total = 0;
  const drop = (key: string) => {
    total -= entries.get(key)?.bytes ?? 0;
    entries.delete(key);
  };
  return {
    get<T>(key: string) {
      const entry = entries.get(key);
      if (entry && entries.delete(key)) entries.set(key, entry);
      return structuredClone(entry?.value) as T | undefined;
    },
    set(key, value) {
      drop(key);
      const bytes = sizeOf(value);
      if (bytes > mostBytes / 2) return;
      entries.set(key, {value: structuredClone(value), bytes});
      total += bytes;
      for (const oldest of entries.keys()) if (total > mostBytes) drop(oldest);
    }
  };
}
