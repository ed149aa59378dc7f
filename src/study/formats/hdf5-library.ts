import {existsSync} from "node:fs";
import {join} from "node:path";
import {pathToFileURL} from "node:url";
import type h5wasm from "h5wasm/node";
import {InputError} from "../../errors.js";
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

/** The library reports a damaged file with errors of many kinds. */
export async function guarded<T>(read: () => T | Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof InputError) throw error;
    ++errors;
    damaged("its HDF5 structure cannot be read");
  }
}
