import type {Hdf5Mount} from "../../engine/files.js";

let mounts = 0;

/** Emscripten's WORKERFS lets the library read parts of a Blob. A worker cannot stop a call of its own. */
export async function mountBlob(data: Blob): Promise<Hdf5Mount> {
  const library = (await import("h5wasm")).default;
  const module = await library.ready;
  module.activate_throwing_error_handler();
  const {FS} = module;
  const folder = `/mount${++mounts}`;
  FS.mkdir(folder);
  FS.mount(FS.filesystems.WORKERFS, {blobs: [{name: "file", data}]}, folder);
  return {
    library,
    path: `${folder}/file`,
    call: (read) => read(),
    unmount() {
      FS.unmount(folder);
      FS.rmdir(folder);
    }
  };
}
