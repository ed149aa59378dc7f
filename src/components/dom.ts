import * as htl from "npm:htl";

type Template<Base> = <E extends Base = Base>(strings: TemplateStringsArray, ...values: unknown[]) => E;

/** htl's templates, typed for markup with one root element. They insert every value as text, never as markup. */
export const html = htl.html as Template<HTMLElement>;
export const svg = htl.svg as Template<SVGElement>;
