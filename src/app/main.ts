/** The app's page: choose a folder, see what was understood, make the report, read it. */
import {download} from "../components/download.js";
import {count} from "../engine/problems.js";
import {browserEngine} from "../host/browser/index.js";
import {embeddedFiles} from "../publish/single-file/embedded.js";
import type {Bundle} from "../publish/single-file/format.js";
import {Editor} from "./editor.js";
import {type Folder, folderOfDrop, folderOfInput} from "./folder.js";
import type {Report} from "./jobs.js";
import {progressIn} from "./progress.js";
import {SIZE_SENTENCE} from "./size.js";
import {type Engine, StudyInProgress} from "./study.js";
import {showReport} from "./viewer.js";

const find = <E extends HTMLElement = HTMLElement>(id: string) => document.getElementById(id) as E;

const embedded = embeddedFiles();
const unpack = (path: string) => embedded.get(path)!();
const {version, libraries} = await unpack("versions.json").json();
const worker = URL.createObjectURL(await unpack("worker.js").blob());

let engine: Engine = browserEngine({worker, version});
let editor: Editor | undefined;
let report: Report | undefined;
let running: AbortController | undefined;

function go(step: "choose" | "study" | "progress" | "report"): void {
  for (const box of document.querySelectorAll<HTMLElement>("[data-step]"))
    box.hidden = !box.dataset.step!.includes(step);
  document.body.dataset.at = step;
  find(`${step}-start`).focus();
}

function open(folder?: Folder): void {
  find("empty").hidden = folder !== undefined;
  if (!folder) return go("choose");
  // New workers hold nothing of the last folder.
  running?.abort();
  editor?.close();
  engine.close();
  engine = browserEngine({worker, version});
  const study = new StudyInProgress(engine, folder);
  const source = study.isFound
    ? `Its ${study.path.slice(folder.root.length + 1)} fills the form.`
    : "It has no study file, so the form holds guesses: look them over.";
  find("about-folder").textContent =
    `The folder “${folder.root.slice(1)}” has ${count(folder.files.size, "file")}. ${source}`;
  editor = new Editor(find("study"), study);
  go("study");
}

/** Shows the progress of `work`, with a way to cancel it. Gives nothing if it is cancelled. */
async function withProgress<T>(
  title: string,
  work: (controls: Parameters<Engine["run"]>[3]) => Promise<T>
): Promise<T | undefined> {
  const {signal} = (running = new AbortController());
  find("progress-start").textContent = title;
  go("progress");
  try {
    return await work({signal, progress: progressIn(find("progress"))});
  } catch (error) {
    if (!signal.aborted) throw error;
  }
}

async function tryExample(): Promise<void> {
  const data = await withProgress("Making the example", (controls) => engine.run("example", new Map(), [], controls));
  if (!data) return go("choose");
  const files = [...data, ["study.yaml", await unpack("example.yaml").blob()] as const];
  open({root: "/example", files: new Map(files.map(([path, blob]) => [`/example/${path}`, blob]))});
}

async function makeReport(current: Editor): Promise<void> {
  const {study} = current;
  try {
    report = await withProgress("Making the report", async (controls) => {
      const [pages] = await Promise.all([template(), current.settle()]);
      return engine.run("report", study.files, [study.path, pages, libraries], controls);
    });
  } catch (error) {
    go("study");
    return current.fail(error);
  }
  if (current !== editor) return;
  if (!report) return backToStudy();
  go("report");
  showReport(find("viewer"), await report.html.text());
}

function backToStudy(): void {
  find("viewer").replaceChildren();
  go("study");
  editor!.resume();
}

async function template(): Promise<Bundle> {
  const paths = [...embedded.keys()].filter((path) => path.startsWith("template/"));
  const read = async (path: string) =>
    [path.slice("template/".length), new Uint8Array(await unpack(path).arrayBuffer())] as const;
  return {files: new Map(await Promise.all(paths.map(read))), shell: await unpack("shell.js").text()};
}

async function saveTables(button: HTMLButtonElement, {study}: Editor): Promise<void> {
  button.disabled = true;
  try {
    download(`${report!.title}-tables.zip`, await engine.run("tables", study.files, [study.path]));
  } catch (error) {
    backToStudy();
    editor!.fail(error);
  } finally {
    button.disabled = false;
  }
}

const picker = find<HTMLInputElement>("folder");
picker.onchange = () => {
  open(folderOfInput(picker.files!));
  picker.value = ""; // So that the same folder can be chosen again, after a file in it is mended.
};
document.ondragover = (event) => (event.preventDefault(), find("drop").classList.add("over"));
document.ondragleave = () => find("drop").classList.remove("over");
document.ondrop = async (event) => {
  // Text that is dragged within the form is no folder.
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  find("drop").classList.remove("over");
  open(await folderOfDrop(event.dataTransfer));
};

const actions: Record<string, (button: HTMLButtonElement) => unknown> = {
  example: tryExample,
  make: () => makeReport(editor!),
  cancel: () => running?.abort(),
  back: backToStudy,
  "save-study": () => download("study.yaml", editor!.study.text, "application/yaml"),
  "save-report": () => download(`${report!.title}.html`, report!.html),
  "save-key": () => download(`${report!.title}-key.tsv`, report!.key, "text/tab-separated-values"),
  "save-tables": (button) => saveTables(button, editor!)
};
for (const button of document.querySelectorAll<HTMLButtonElement>("button[data-do]")) {
  button.onclick = () => actions[button.dataset.do!](button);
}

find("size").textContent = SIZE_SENTENCE;
find("version").textContent = version;
// A folder may have been chosen while this script was being unpacked.
if (picker.files?.length) picker.dispatchEvent(new Event("change"));
find<HTMLButtonElement>("example").disabled = false;
