import type {Files, GlobOptions} from "./files.js";

/** All that some work learnt of its files. While the trace holds, the same work would give the same result. */
export interface Trace {
  /** By path; null where there was nothing. */
  stamps: Record<string, string | null>;
  searches: {folder: string; pattern: string; options?: GlobOptions; found: string}[];
  /** False if a file had only just changed, because it might do so again within the resolution of its stamp. */
  settled: boolean;
}

const SETTLING_MS = 2000;

/** Files that note whatever is asked of them, in the trace that was last begun. */
export interface TracedFiles extends Files {
  begin(): Trace;
}

export function traced(files: Files): TracedFiles {
  let trace: Trace;
  const begin = () => (trace = {stamps: {}, searches: [], settled: true});
  begin();
  function stat(path: string) {
    const status = files.stat(path);
    if (path in trace.stamps) return status;
    trace.stamps[path] = stampOf(status);
    if (status?.isFolder === false && status.changed > Date.now() - SETTLING_MS) trace.settled = false;
    return status;
  }
  return {
    ...files,
    begin,
    stat,
    read(path, ...rest) {
      if (!(path in trace.stamps)) stat(path);
      return files.read(path, ...rest);
    },
    glob(folder, pattern, options) {
      const found = files.glob(folder, pattern, options);
      trace.searches.push({folder, pattern, options, found: digestOf(files, found)});
      return found;
    }
  };
}

/** Whether the files are as the trace found them. */
export function holds(files: Files, {stamps, searches}: Trace): boolean {
  try {
    return (
      Object.entries(stamps).every(([path, stamp]) => stampOf(files.stat(path)) === stamp) &&
      searches.every(
        ({folder, pattern, options, found}) => digestOf(files, files.glob(folder, pattern, options)) === found
      )
    );
  } catch {
    // Whoever reads the file next will say what is wrong with it.
    return false;
  }
}

/** Undefined if they saw one file in two states. */
export function joinTraces(traces: readonly Trace[]): Trace | undefined {
  const stamps: Trace["stamps"] = {};
  for (const trace of traces) {
    for (const [path, stamp] of Object.entries(trace.stamps)) {
      if (path in stamps && stamps[path] !== stamp) return;
      stamps[path] = stamp;
    }
  }
  return {stamps, searches: traces.flatMap(({searches}) => searches), settled: traces.every(({settled}) => settled)};
}

/** What a folder holds is known from searches, so that a report written beside a study does not count as a change. */
function stampOf(status: ReturnType<Files["stat"]>): string | null {
  return status ? (status.isFolder ? "folder" : status.stamp) : null;
}

function digestOf(files: Files, found: readonly string[]): string {
  return files.digest(found.toSorted().join("\0"));
}
