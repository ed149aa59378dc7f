import {InputError} from "../errors.js";
import type {Failure} from "../host.js";

/** Whatever was thrown, in a form that can cross to another thread. */
export function toFailure(thrown: unknown): Failure {
  if (thrown instanceof InputError) return {problems: thrown.problems};
  const {message = String(thrown), stack} = Object(thrown) as Partial<Error>;
  if (/allocation failed|out of memory|could not allocate|unable to grow|failed to grow/i.test(message)) {
    return {error: new Error(`There is not enough memory for this study (${message}).`)};
  }
  return {error: Object.assign(new Error(message), stack && {stack})};
}

export function fromFailure(failure: Failure): Error {
  return "problems" in failure ? new InputError(failure.problems) : failure.error;
}
