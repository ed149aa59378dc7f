const LONGEST_NAME = 60;

const RESERVED_ON_WINDOWS = /^(con|prn|aux|nul|com\d|lpt\d)$/i;

/**
 * Users' text as part of a file name: letters, digits, `-` and `_` alone, so that it names no other folder and suits
 * every disk. Pass the same set as `taken` to get names that differ even where letter case does not count.
 */
export function safeFileName(text: string, taken: Set<string> = new Set()): string {
  const words = text.normalize("NFC").replace(/[^\p{L}\p{M}\p{N}_-]+/gu, "-");
  let stem =
    [...words]
      .slice(0, LONGEST_NAME)
      .join("")
      .replace(/^-+|-+$/g, "") || "unnamed";
  if (RESERVED_ON_WINDOWS.test(stem)) stem += "_";
  let name = stem;
  for (let copy = 2; taken.has(foldCase(name)); ++copy) name = `${stem}-${copy}`;
  taken.add(foldCase(name));
  return name;
}

const foldCase = (name: string) => name.toUpperCase().toLowerCase();
