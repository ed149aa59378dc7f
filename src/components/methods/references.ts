export interface Reference {
  /** Each as "Family, Given". */
  authors: string[];
  title: string;
  journal: string;
  year: number;
  volume: number;
  number: number;
  /** The first and the last, or an article's number. */
  pages: [number, number] | [string];
  doi?: string;
  /** Its identifier at arXiv. */
  eprint?: string;
}

export const references = {
  baggio2018: {
    authors: [
      "Baggio, H. C.",
      "Abos, A.",
      "Segura, B.",
      "Campabadal, A.",
      "Garcia-Diaz, A.",
      "Uribe, C.",
      "Compta, Y.",
      "Marti, M. J.",
      "Valldeoriola, F.",
      "Junque, C."
    ],
    title: "Statistical inference in brain graphs using threshold-free network-based statistics",
    journal: "Human Brain Mapping",
    year: 2018,
    volume: 39,
    number: 6,
    pages: [2289, 2302],
    doi: "10.1002/hbm.24007"
  },
  bell2002: {
    authors: ["Bell, Robert M.", "McCaffrey, Daniel F."],
    title: "Bias reduction in standard errors for linear regression with multi-stage samples",
    journal: "Survey Methodology",
    year: 2002,
    volume: 28,
    number: 2,
    pages: [169, 181]
  },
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
  hemerik2020: {
    authors: ["Hemerik, Jesse", "Goeman, Jelle J.", "Finos, Livio"],
    title: "Robust testing in generalized linear models by sign flipping score contributions",
    journal: "Journal of the Royal Statistical Society: Series B",
    year: 2020,
    volume: 82,
    number: 3,
    pages: [841, 864],
    doi: "10.1111/rssb.12369"
  },
  ledoit2004: {
    authors: ["Ledoit, Olivier", "Wolf, Michael"],
    title: "A well-conditioned estimator for large-dimensional covariance matrices",
    journal: "Journal of Multivariate Analysis",
    year: 2004,
    volume: 88,
    number: 2,
    pages: [365, 411],
    doi: "10.1016/S0047-259X(03)00096-4"
  },
  levin2022: {
    authors: ["Levin, Keith", "Lodhia, Asad", "Levina, Elizaveta"],
    title: "Recovering shared structure from multiple networks with unknown edge distributions",
    journal: "Journal of Machine Learning Research",
    year: 2022,
    volume: 23,
    number: 3,
    pages: [1, 48],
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
  newman2006: {
    authors: ["Newman, M. E. J."],
    title: "Finding community structure in networks using the eigenvectors of matrices",
    journal: "Physical Review E",
    year: 2006,
    volume: 74,
    number: 3,
    pages: ["036104"],
    doi: "10.1103/PhysRevE.74.036104"
  },
  nichols2002: {
    authors: ["Nichols, Thomas E.", "Holmes, Andrew P."],
    title: "Nonparametric permutation tests for functional neuroimaging: a primer with examples",
    journal: "Human Brain Mapping",
    year: 2002,
    volume: 15,
    number: 1,
    pages: [1, 25],
    doi: "10.1002/hbm.1058"
  },
  zalesky2010: {
    authors: ["Zalesky, Andrew", "Fornito, Alex", "Bullmore, Edward T."],
    title: "Network-based statistic: identifying differences in brain networks",
    journal: "NeuroImage",
    year: 2010,
    volume: 53,
    number: 4,
    pages: [1197, 1207],
    doi: "10.1016/j.neuroimage.2010.06.041"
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

/** An entry of a reference list. */
export function fullReference(key: ReferenceKey): string {
  const {authors, year, title, journal, volume, number, pages, doi}: Reference = references[key];
  const where = `${journal}, ${volume}(${number}), ${pages.join("–")}.${doi ? ` doi:${doi}` : ""}`;
  return `${authors.join("; ")} (${year}). ${title.replace(/[{}]/g, "")}. ${where}`;
}

export function toBibtex(keys: readonly ReferenceKey[]): string {
  const entries = keys.map((key) => {
    const {authors, pages, ...rest}: Reference = references[key];
    const fields = {
      author: authors.join(" and "),
      ...rest,
      pages: pages.join("--"),
      archiveprefix: rest.eprint && "arXiv"
    };
    const lines = Object.entries(fields)
      .filter(([, value]) => value !== undefined)
      .map(([name, value]) => `  ${name} = {${String(value).replaceAll("&", "\\&")}}`);
    return `@article{${key},\n${lines.join(",\n")}\n}\n`;
  });
  return entries.join("\n");
}
