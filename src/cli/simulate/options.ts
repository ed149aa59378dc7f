import {InvalidArgumentError, Option} from "commander";
import {noiseKinds} from "../../engine/stats/simulation/noise.js";
import {jobsOption, listOf, oneOf, wholeNumber} from "../options.js";

export function simulateOptions(): Option[] {
  return [
    new Option("--out <dir>", "where to write the table").default("simulation"),
    list("--nodes", "sizes n of the networks, such as 50,100,200", wholeNumber(5, 2000)),
    list("--networks", "numbers N of networks (default: 2,3,5,10,20,50,100)", wholeNumber(2, 10_000)),
    list("--outlier-variance", "variances of the first network; the others have 1", variance),
    list("--noise", `any of ${noiseKinds.join(", ")} (default: laplace)`, (text) =>
      oneOf(noiseKinds)(text.toLowerCase())
    ),
    new Option("--replications <n>", "trials at each point").argParser(wholeNumber(1, 10_000)).default(50),
    new Option("--seed <n>", "fixes every result").argParser(wholeNumber(0, Number.MAX_SAFE_INTEGER)).default(1),
    jobsOption()
  ];
}

/** Items may be parted by commas or spaces, or given by repeating the flag. */
function list<T>(flag: string, about: string, parse: (text: string) => T): Option {
  return new Option(`${flag} <list...>`, about).argParser((text, earlier: T[] = []) => [
    ...new Set([...earlier, ...listOf(parse)(text.replace(/,\s*$/, ""))])
  ]);
}

function variance(text: string): number {
  if (/^[\d.e+-]+$/i.test(text) && +text >= 1e-6 && +text <= 1e6) return +text;
  throw new InvalidArgumentError("Give a number from 0.000001 to 1000000.");
}
