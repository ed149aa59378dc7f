import {existsSync} from "node:fs";
import {join} from "node:path";
import {pathToFileURL} from "node:url";
import {type Context, Script, createContext} from "node:vm";
import {InputError} from "../../engine/errors.js";
import type {Hdf5Mount} from "../../engine/files.js";

/** Each error leaks some of the library's stack, and after about 200 it fails on sound files too. */
const ERRORS_PER_COPY = 25;
let errors = 0;
let scope: Context | undefined;

/** Under Node the library reads the disk itself. It is an ES module only, which a CommonJS worker must import late. */
export async function mountHdf5(path: string): Promise<Hdf5Mount> {
  const copy = Math.floor(errors / ERRORS_PER_COPY);
  const url = copy && libraryUrl();
  const library: Hdf5Mount["library"] = (await (url ? import(`${url}?${copy}`) : import("h5wasm/node"))).default;
  (await library.ready).activate_throwing_error_handler();
  return {library, path, call, unmount() {}};
}

/** Only a URL can be imported afresh, and the package's exports keep `require.resolve` from giving it. */
function libraryUrl(): string | undefined {
  const folders = typeof require === "function" ? require.resolve.paths("h5wasm") : [];
  const file = folders?.map((folder) => join(folder, "h5wasm/dist/node/hdf5_hl.js")).find(existsSync);
  return file && pathToFileURL(file).href;
}

const script = new Script("read()");

/** Only a script's timeout can interrupt WebAssembly on its own thread. */
function call<T>(read: () => T, seconds: number): T {
  try {
    scope ??= createContext({read});
    return script.runInContext(Object.assign(scope, {read}), {timeout: Math.ceil(1000 * seconds)});
  } catch (error) {
    const endless = (error as NodeJS.ErrnoException)?.code === "ERR_SCRIPT_EXECUTION_TIMEOUT";
    if (!(error instanceof InputError)) errors += endless ? ERRORS_PER_COPY : 1;
    throw endless ? new DOMException("The call was stopped.", "TimeoutError") : error;
  }
}
