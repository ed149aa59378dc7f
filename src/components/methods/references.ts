export interface Reference {
  /** Each as "Family, Given". */
  authors: string[];
  title: string;
  journal: string;
  year: number;
  volume: number;
  number?: number;
  pages?: [number, number];
  doi?: string;
  /** Its identifier at arXiv. */
  eprint?: string;
}

export const references = {
  benjamini1995: {
    authors: ["Benjamini, Yoav", "Hochberg, Yosef"],
    title: "Controlling the false discovery rate: a practical and powerful approach to multiple testing",
    journal: "Journal of the Royal Statistical Society: Series B",
    year: 1995,
    volume: 57,
    number: 1,
    pages: [289, 300],
    doi: "10.1111/j.2517-6161.1995.tb02031.x"
  },
  benjamini2001: {
    authors: ["Benjamini, Yoav", "Yekutieli, Daniel"],
    title: "The control of the false discovery rate in multiple testing under dependency",
    journal: "The Annals of Statistics",
    year: 2001,
    volume: 29,
    number: 4,
    pages: [1165, 1188],
    doi: "10.1214/aos/1013699998"
  },
  besag1991: {
    authors: ["Besag, Julian", "Clifford, Peter"],
    title: "Sequential {Monte Carlo} p-values",
    journal: "Biometrika",
    year: 1991,
    volume: 78,
    number: 2,
    pages: [301, 304],
    doi: "10.1093/biomet/78.2.301"
  },
  freedman1983: {
    authors: ["Freedman, David", "Lane, David"],
    title: "A nonstochastic interpretation of reported significance levels",
    journal: "Journal of Business & Economic Statistics",
    year: 1983,
    volume: 1,
    number: 4,
    pages: [292, 298],
    doi: "10.1080/07350015.1983.10509354"
  },
  levin2022: {
    authors: ["Levin, Keith", "Lodhia, Asad", "Levina, Elizaveta"],
    title: "Recovering shared structure from multiple networks with unknown edge distributions",
    journal: "Journal of Machine Learning Research",
    year: 2022,
    volume: 23,
    eprint: "1906.07265"
  },
  mackinnon1985: {
    authors: ["MacKinnon, James G.", "White, Halbert"],
    title: "Some heteroskedasticity-consistent covariance matrix estimators with improved finite sample properties",
    journal: "Journal of Econometrics",
    year: 1985,
    volume: 29,
    number: 3,
    pages: [305, 325],
    doi: "10.1016/0304-4076(85)90158-7"
  },
  zhu2006: {
    authors: ["Zhu, Mu", "Ghodsi, Ali"],
    title: "Automatic dimensionality selection from the scree plot via the use of profile likelihood",
    journal: "Computational Statistics & Data Analysis",
    year: 2006,
    volume: 51,
    number: 2,
    pages: [918, 930],
    doi: "10.1016/j.csda.2005.09.010"
  }
} satisfies Record<string, Reference>;

export type ReferenceKey = keyof typeof references;

/** "Freedman and Lane, 1983". */
export function citation(key: ReferenceKey): string {
  const {authors, year} = references[key];
  const families = authors.map((author) => author.split(",")[0]);
  return `${families.length > 2 ? `${families[0]} et al.` : families.join(" and ")}, ${year}`;
}

export function toBibtex(keys: readonly ReferenceKey[]): string {
  const entries = keys.map((key) => {
    const {authors, pages, ...rest}: Reference = references[key];
    const fields = {
      author: authors.join(" and "),
      ...rest,
      pages: pages?.join("--"),
      archiveprefix: rest.eprint && "arXiv"
    };
    const lines = Object.entries(fields)
      .filter(([, value]) => value !== undefined)
      .map(([name, value]) => `  ${name} = {${String(value).replaceAll("&", "\\&")}}`);
    return `@article{${key},\n${lines.join(",\n")}\n}\n`;
  });
  return entries.join("\n");
}
