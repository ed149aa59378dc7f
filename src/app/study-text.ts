/** The study file is the form's only state, so that saving it repeats the run. Edits keep its comments and its order. */
import {isMap, isScalar, parseDocument} from "yaml";
import {type Keys, type Value, line} from "../engine/study/init/draft.js";

const parse = (text: string) => parseDocument(text, {schema: "failsafe", logLevel: "silent"});

/** The keys that have a value, or undefined if the text is not a study file at all. */
export function keysOf(text: string): Keys | undefined {
  const document = parse(text);
  if (document.errors.length > 0 || !(isMap(document.contents) || document.contents === null)) return;
  try {
    return Object.fromEntries(
      Object.entries<Value>(document.toJS() ?? {}).filter(([, value]) => value && !/^(~|null)$/.test(`${value}`))
    );
  } catch {
    return undefined;
  }
}

/** A key's value as a list, in whichever way it was written. */
export function listOf(value?: Value): string[] {
  return typeof value === "string"
    ? value.split(",").map((item) => item.trim())
    : Array.isArray(value)
      ? value.map(String)
      : [];
}

/** Sets these keys, and removes those that are undefined. */
export function withKeys(text: string, keys: Keys): string {
  return Object.entries(keys).reduce((text, [key, value]) => withKey(text, key, value), text);
}

function withKey(text: string, key: string, value?: Value): string {
  const document = parse(text);
  const map = isMap(document.contents) ? document.contents : undefined;
  if (map?.flow) {
    if (value === undefined) document.delete(key);
    else document.set(key, value);
    return String(document);
  }
  const pair = map?.items.find((pair) => isScalar(pair.key) && pair.key.value === key);
  if (pair) {
    const [start, end] = [pair.key.range[0], (pair.value ?? pair.key).range[1]];
    const rest = text.slice(start + text.slice(start, end).trimEnd().length);
    return text.slice(0, start) + (value === undefined ? rest.replace(/^.*\r?\n?/, "") : line(key, value) + rest);
  }
  if (value === undefined) return text;
  const offer = new RegExp(`^# ${key}: .*$`, "m");
  return offer.test(text) ? text.replace(offer, () => line(key, value)) : `${text.trimEnd()}\n${line(key, value)}\n`;
}
