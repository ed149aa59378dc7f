/** The folder that someone chose. Nothing of it is read until a worker needs it. */
export interface Folder {
  /** Its name after a slash, which stands for its path. */
  root: string;
  files: Map<string, Blob>;
}

const STUDY_FILE = /\/study\.ya?ml$/;

/** What a repository or a file browser leaves in a folder. There can be millions of such files. */
const CLUTTER = /^(\.git|node_modules|__MACOSX)$/;

/** From an `<input webkitdirectory>`. */
export function folderOfInput(list: Iterable<File>): Folder | undefined {
  return folderOf(Array.from(list, (file) => [`/${file.webkitRelativePath || `study/${file.name}`}`, file]));
}

type Found = [path: string, file: Blob][];

/** Parts of the File System Access API that TypeScript's library lacks. */
type Droppable = DataTransferItem & {getAsFileSystemHandle?(): Promise<FileSystemHandle | null>};
type Directory = FileSystemDirectoryHandle & {values(): AsyncIterable<FileSystemHandle>};

/** From a drop of one folder, or of several files and folders. Undefined if none of it can be read. */
export async function folderOfDrop({items}: DataTransfer): Promise<Folder | undefined> {
  // The items are gone once the event has been handled.
  const entries = Array.from(items).flatMap((item) => item.webkitGetAsEntry() ?? []);
  const handles = Promise.all(Array.from(items, (item: Droppable) => item.getAsFileSystemHandle?.().catch(() => null)));
  const prefix = entries.length === 1 && entries[0].isDirectory ? "" : "/study";
  const byEntries = await readEntries(entries, prefix).catch(() => []);
  if (byEntries.length > 0) return folderOf(byEntries);
  // In a page that was opened from disk Chromium reads no entry, but does read handles.
  const given = (await handles).flatMap((handle) => handle ?? []);
  return folderOf(await readHandles(given, prefix).catch(() => []));
}

async function readHandles(handles: FileSystemHandle[], prefix: string): Promise<Found> {
  const found: Found = [];
  const waiting = handles.map((handle) => ({handle, path: `${prefix}/${handle.name}`}));
  for (const {handle, path} of waiting) {
    if (handle.kind === "file") {
      const file = await (handle as FileSystemFileHandle).getFile().catch(() => {});
      if (file) found.push([path, file]);
    } else if (!CLUTTER.test(handle.name)) {
      for await (const child of (handle as Directory).values())
        waiting.push({handle: child, path: `${path}/${child.name}`});
    }
  }
  return found;
}

async function readEntries(entries: FileSystemEntry[], prefix: string): Promise<Found> {
  const found: Found = [];
  for (const entry of entries) {
    if (entry.isDirectory && !CLUTTER.test(entry.name)) {
      const reader = (entry as FileSystemDirectoryEntry).createReader();
      // Each call gives only the next few.
      for (let some; (some = await promised<FileSystemEntry[]>(reader.readEntries.bind(reader))).length > 0;)
        entries.push(...some);
    } else if (entry.isFile) {
      // A link to nothing, as DataLad leaves for data not yet fetched, is a file that the study will miss.
      const file = await promised<File>((entry as FileSystemFileEntry).file.bind(entry)).catch(() => {});
      if (file) found.push([prefix + entry.fullPath, file]);
    }
  }
  return found;
}

/** The study file at the top of the folder, or else the only one below it. */
export function findStudyFile({root, files}: Folder): string | undefined {
  const all = [...files.keys()].filter((path) => STUDY_FILE.test(path)).sort();
  return all.find((path) => path.replace(STUDY_FILE, "") === root) ?? (all.length === 1 ? all[0] : undefined);
}

function folderOf(entries: Found): Folder | undefined {
  const kept = entries.filter(([path]) => !path.split("/").some((part) => CLUTTER.test(part)));
  return kept.length > 0 ? {root: `/${kept[0][0].split("/")[1]}`, files: new Map(kept)} : undefined;
}

function promised<T>(call: (resolve: (value: T) => void, reject: (error: unknown) => void) => void): Promise<T> {
  return new Promise(call);
}
