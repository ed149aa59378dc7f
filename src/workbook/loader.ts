import {writeFileSync} from "node:fs";
import type {AnalysisOptions, Results} from "../engine/analysis/types.js";
import {printNotices, reportFailure} from "../cli/messages.js";
import {showProgress} from "../cli/progress.js";
import {anonymize} from "../publish/neutral-labels.js";
import type {Published} from "../publish/report-files.js";

/** What a command asks of the data loader, which is another process and finds this in NETCOHORT_JOB. */
export interface LoaderJob {
  /** The command's working folder and its argument, so that messages name files as the user would. */
  cwd: string;
  study: string;
  jobs?: number;
  cache: boolean;
  /** Where to leave the key to the neutral labels. Without it, the tables keep their ids. */
  keyFile?: string;
}

type Load = (study: string, options: AnalysisOptions, publish: (results: Results) => Published) => Promise<Uint8Array>;

/** Runs a data loader as a command would run: with progress, notices, and messages in place of stack traces. */
export async function runLoader(load: Load): Promise<void> {
  const {cwd, study, jobs, cache, keyFile}: LoaderJob = JSON.parse(process.env.NETCOHORT_JOB!);
  process.chdir(cwd);
  endWithParent();
  const publish = (results: Results) => {
    printNotices(results.manifest.notices);
    if (!keyFile) return results;
    const {key, ...published} = anonymize(results);
    writeFileSync(keyFile, key);
    return published;
  };
  try {
    process.stdout.write(await load(study, {jobs, cache, blocking: true, progress: showProgress()}, publish));
  } catch (error) {
    process.exitCode = reportFailure(error);
  }
}

/** A build that is killed must not leave its analysis running. */
function endWithParent(): void {
  const parent = process.ppid;
  setInterval(() => process.ppid === parent || process.exit(1), 200).unref();
}
