import {once} from "node:events";
import {existsSync} from "node:fs";
import {type AddressInfo, createServer} from "node:net";
import {resolve} from "node:path";
import {InputError} from "../engine/errors.js";
import {readStudy} from "../engine/study/study-file.js";
import {diskFiles} from "../host/node/files.js";
import {inputState, nextState, reloadPreview} from "../workbook/freshness.js";
import {observable} from "../workbook/observable.js";
import {type Stage, withStage} from "../workbook/stage.js";
import {printNotices, reportFailure, say} from "../host/node/messages.js";
import type {ComputeOptions} from "./options.js";
import {showProgress} from "../host/node/progress.js";

const FIRST_PORT = 3000;

/** Runs Framework's preview on a stage that follows the study's files. It runs until it is interrupted. */
export async function preview(path: string, {port, ...options}: ComputeOptions & {port?: number}): Promise<void> {
  if (!existsSync(path)) await readStudy(diskFiles, path); // A mistyped path is nothing to wait for.
  port = await freePort(port);
  await withStage(path, {...options, identify: true, progress: showProgress()}, async (stage) => {
    await stage.lay().catch(() => {}); // The first round says what is wrong.
    const {promise: listening, resolve: onListening} = signal();
    const hear = (text: string) => text.includes("http://") && onListening();
    const server = observable(stage.folder, ["preview", "--no-open", "--port", `${port}`], stage.env, hear);
    const stopped = server.ended.then(({log}) => Promise.reject(new Error(`Observable Framework ended:\n${log}`)));
    try {
      await Promise.race([stopped, follow(stage, path, `http://127.0.0.1:${port}/`, listening)]);
    } finally {
      await server.stop();
    }
  });
}

/** Keeps the stage like the study. Framework shows an edited page at once; other changes take an analysis first. */
async function follow(stage: Stage, path: string, url: string, listening: Promise<void>): Promise<never> {
  const inputs = () => inputState({study: resolve(path), identify: true}, stage.env.NETCOHORT_CACHE);
  const look = async () => `${await inputs()}\n${await stage.sourceState()}`;
  let analysed: string | undefined;
  for (let state = await look(), first = true; ; state = await nextState(state, look), first = false) {
    try {
      const before = stage.pages;
      await stage.lay();
      const current = await inputs();
      if (current !== analysed) {
        const {manifest, decomposed} = await stage.analyze();
        printNotices(manifest.notices);
        say(`Analysed ${manifest.scans} scans, of which ${decomposed} had to be read and decomposed.`);
        analysed = current;
      }
      if (stage.showProblem(undefined) || stage.pages !== before) reloadPreview(stage.folder);
      await listening;
      say(first ? `Serving the report at ${url} until you press Ctrl+C.` : "Updated the report.");
    } catch (error) {
      reportFailure(error);
      stage.showProblem(error instanceof InputError ? error.message : String(error));
      reloadPreview(stage.folder);
      await listening;
      say(`Waiting for a change. The report will be at ${url}`);
    }
  }
}

function signal(): {promise: Promise<void>; resolve: () => void} {
  let resolve!: () => void;
  return {promise: new Promise((settle) => (resolve = settle)), resolve};
}

/** Framework neither says which port 0 came to, nor explains one that is taken. */
async function freePort(asked?: number): Promise<number> {
  for (let port = asked ?? FIRST_PORT; ; ++port) {
    const server = createServer();
    try {
      await once(server.listen(port, "127.0.0.1"), "listening");
      const address = server.address() as AddressInfo;
      await once(server.close(), "close");
      return address.port;
    } catch (error) {
      const {code} = error as NodeJS.ErrnoException;
      if (code !== "EADDRINUSE" && code !== "EACCES") throw error;
      if (asked === undefined) continue;
      throw new InputError({cause: `Port ${port} is not free.`, remedy: "Choose another, or leave out --port."});
    }
  }
}
