/** One mistake in the input: where it is, what is wrong, and what to do about it. */
export interface Problem {
  /** The file as the user would name it, when the mistake lies in one. */
  file?: string;
  /** The place in that file, such as "line 4, column 7" or "key rank". */
  place?: string;
  /** The key of the study file that it concerns, beside which a form can show it. */
  key?: string;
  cause: string;
  remedy: string;
}

/** The user's mistakes, all at once. Commands print them without a stack trace and exit with status 2. */
export class InputError extends Error {
  readonly problems: readonly Problem[];

  constructor(problems: Problem | readonly Problem[]) {
    const list = [problems].flat().map((problem) => {
      const key = problem.key ?? /^key (\w+)/.exec(problem.place ?? "")?.[1];
      return key ? {...problem, key} : problem;
    });
    super(list.map(formatProblem).join("\n"));
    this.name = "InputError";
    this.problems = list;
  }
}

export function formatProblem({file, place, cause, remedy}: Problem): string {
  const where = [file, place].filter(Boolean).join(", ");
  return `${where && `${where}: `}${cause}\n  ${remedy}`;
}
