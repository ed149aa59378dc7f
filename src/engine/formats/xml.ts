const ENTITIES: Record<string, string> = {amp: "&", lt: "<", gt: ">", quot: '"', apos: "'"};

export function xmlText(escaped: string): string {
  return escaped.replace(/&(\w+);|&#(x?\w+);/g, (all, entity, code) =>
    code ? String.fromCharCode(+`0${code}`) : Object.hasOwn(ENTITIES, entity) ? ENTITIES[entity] : all
  );
}

/** An attribute of a tag, whatever its namespace. */
export function attribute(tag: string, name: string): string | undefined {
  return new RegExp(`[\\s:]${name}\\s*=\\s*(["'])(.*?)\\1`).exec(tag)?.[2];
}
