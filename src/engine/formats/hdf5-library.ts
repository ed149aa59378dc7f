import {existsSync} from "node:fs";
import {join} from "node:path";
import {pathToFileURL} from "node:url";
import {Script, createContext} from "node:vm";
import type h5wasm from "h5wasm/node";
import {InputError} from "../errors.js";
import {damaged} from "../problems.js";

/** Each error leaks some of the library's stack, and after about 200 it fails on sound files too. */
const ERRORS_PER_COPY = 25;
let errors = 0;

/** The HDF5 library, which is an ES module only: the workers' CommonJS bundle cannot import it at the top. */
export async function loadHdf5(): Promise<typeof h5wasm> {
  const copy = Math.floor(errors / ERRORS_PER_COPY);
  const url = copy && libraryUrl();
  const library: typeof h5wasm = (await (url ? import(`${url}?${copy}`) : import("h5wasm/node"))).default;
  (await library.ready).activate_throwing_error_handler();
  return library;
}

/** Only a URL can be imported afresh, and the package's exports keep `require.resolve` from giving it. */
function libraryUrl(): string | undefined {
  const folders = typeof require === "function" ? require.resolve.paths("h5wasm") : [];
  const file = folders?.map((folder) => join(folder, "h5wasm/dist/node/hdf5_hl.js")).find(existsSync);
  return file && pathToFileURL(file).href;
}

const call = new Script("read()");
const scope = createContext({read: undefined});

/** Calls the library, which meets a damaged file with errors of many kinds, or with a loop that never ends. */
export async function callHdf5<T>(read: () => T, seconds: number): Promise<T> {
  try {
    // Only a script's timeout can interrupt WebAssembly on its own thread.
    return call.runInContext(Object.assign(scope, {read}), {timeout: Math.ceil(1000 * seconds)});
  } catch (error) {
    if (error instanceof InputError) throw error;
    const endless = (error as NodeJS.ErrnoException)?.code === "ERR_SCRIPT_EXECUTION_TIMEOUT";
    errors += endless ? ERRORS_PER_COPY : 1;
    damaged(endless ? `its HDF5 structure was still not read after ${seconds} s` : "its HDF5 structure cannot be read");
  }
}
