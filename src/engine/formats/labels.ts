import {fromLatin1} from "./binary.js";
import {decodeText} from "./encoding.js";

/** A label without the marks that Python prints around it: b'Vis_1', np.str_('Vis_1') and ['Vis_1'] are Vis_1. */
export function plainLabel(label: string): string {
  if (!/['")\]]$/.test(label)) return label;
  const [, wrapped, listed] =
    /^(?:(?:np|numpy)\.(?:str|bytes)_\((.*)\)|[[(](b?(['"])[^'"]*\3),?[\])])$/.exec(label) ?? [];
  const [, bytes, , text] = /^([bu]?)(['"])(.*)\2$/.exec(wrapped ?? listed ?? label) ?? [];
  if (text === undefined) return label;
  const unescaped = text.replace(
    /\\x([\da-f]{2})|\\(['"\\])/g,
    (_, code, mark) => mark ?? String.fromCharCode(parseInt(code, 16))
  );
  return (bytes === "b" && text.includes("\\x") ? decodeText(fromLatin1(unescaped)) : unescaped).trim();
}
