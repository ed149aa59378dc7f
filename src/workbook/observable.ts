import {type ChildProcess, spawn} from "node:child_process";
import {createRequire} from "node:module";
import {join} from "node:path";
import {onInterrupt} from "../host/node/output/scratch.js";
import {packageRoot} from "../host/node/package.js";

export interface Observable {
  /** Resolves, with all that it printed, once it and its loaders have ended. */
  ended: Promise<{succeeded: boolean; log: string}>;
  stop(): Promise<unknown>;
}

const LONGEST_LOG = 2 ** 16;

/** Runs Framework's own command in a workbook. What it prints goes to `hear`, since the user's mistakes are told elsewhere. */
export function observable(
  workbook: string,
  args: string[],
  env: NodeJS.ProcessEnv = {},
  hear?: (text: string) => void
): Observable {
  const command = createRequire(join(packageRoot, "/")).resolve("@observablehq/framework/dist/bin/observable.js");
  const child = spawn(process.execPath, [command, ...args], {
    cwd: workbook,
    env: {
      ...process.env,
      OBSERVABLE_TELEMETRY_DISABLE: "true",
      OBSERVABLE_ANNOTATE_FILES: undefined,
      NO_COLOR: "1",
      ...env
    },
    // A group of its own lets its loaders be stopped with it. Its input stays open for as long as this process lives.
    detached: process.platform !== "win32",
    stdio: "pipe"
  });
  const forget = onInterrupt(() => kill(child));
  let log = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text: string) => {
      log = (log + text).slice(-LONGEST_LOG);
      hear?.(text);
    });
  }
  const ended: Observable["ended"] = new Promise((resolve) => {
    child.on("error", ({message}) => resolve({succeeded: false, log: message}));
    child.on("exit", () => kill(child));
    child.on("close", (status) => resolve({succeeded: status === 0, log}));
  });
  void ended.then(forget);
  return {ended, stop: () => (kill(child), ended)};
}

function kill(child: ChildProcess): void {
  try {
    process.kill(-child.pid!, "SIGKILL");
  } catch {
    child.kill("SIGKILL");
  }
}
