import {memo} from "../memo.js";
import {FONT} from "../theme.js";

const measurer = memo((font: string) => {
  const context = Object.assign(document.createElement("canvas").getContext("2d")!, {font});
  return memo((text: string) => context.measureText(text).width);
});

export function textWidth(text: string, size = 12, weight = 400): number {
  // Width follows size, so one font serves them all.
  return (measurer(`${weight} 100px ${FONT}`)(text) * size) / 100;
}

/** The text, shortened if it is wider than `width`. The cut falls in the middle, since names often differ only at the end. */
export function clip(text: string, width: number, size = 12): string {
  const whole = textWidth(text, size);
  if (whole <= width) return text;
  const letters = Array.from(text);
  for (let kept = Math.ceil((letters.length * width) / whole); kept > 1; --kept) {
    const tail = Math.floor(kept * 0.4);
    const short = `${letters
      .slice(0, kept - tail)
      .join("")
      .trimEnd()}…${letters
      .slice(letters.length - tail)
      .join("")
      .trimStart()}`;
    if (textWidth(short, size) <= width) return short;
  }
  return `${letters[0]}…`;
}

/** The room that an axis needs for these labels, up to `limit`. */
export function labelRoom(labels: readonly string[], limit: number, size = 12): number {
  return Math.ceil(Math.min(limit, Math.max(0, ...labels.map((label) => textWidth(label, size)))));
}

/** Breaks lines at spaces, and after a slash or a hyphen within a word. */
export function wrap(text: string, width: number, size: number, weight = 400): string[] {
  const lines: string[] = [];
  for (const word of text.replace(/\s+/g, " ").split(/(?= )|(?<=\p{L}[/-])/u)) {
    const longer = lines.at(-1) + word;
    if (lines.length > 0 && textWidth(longer, size, weight) <= width) lines[lines.length - 1] = longer;
    else if (word.trim()) lines.push(word.trim());
  }
  return lines;
}
