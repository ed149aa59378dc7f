import {basename} from "pathe";
import type {Files} from "../../files.js";
import {naturalSort} from "../sheets/values.js";
import {draftAtlas} from "./atlas.js";
import {cellsOf} from "./columns.js";
import {Draft, type DraftOptions, type Guess} from "./draft.js";
import {findNetworks, whyNoNetworks} from "./networks.js";
import {draftParticipants} from "./participants.js";
import {draftNetworks} from "./reading.js";
import {type Folder, findTables} from "./tables.js";

/** A study file for a folder, as text and as data. */
export interface StudyDraft {
  text: string;
  /** The keys that are left to fill in. */
  open: string[];
  /** In the order of the text. */
  guesses: Guess[];
}

/** Looks at a folder of data, whose path is absolute, and drafts its study file. */
export async function draftStudy(files: Files, path: string, answers?: DraftOptions): Promise<StudyDraft> {
  const names = listFolder(files, path);
  const folder: Folder = {files, path, names, tables: await findTables(files, path, names)};
  const idLists = folder.tables.flatMap(({table, idColumns}) => idColumns.map((column) => cellsOf(table, column)));
  const options = await findNetworks(folder, idLists.slice(0, 4));

  const draft = new Draft(answers).explain("The report's title.").set("title", basename(path) || "Study");
  const remaining = await draftNetworks(draft, options, options.length ? undefined : await whyNoNetworks(folder));
  const participants = await draftParticipants(draft, folder, remaining[0]);
  if (remaining.length) await draftAtlas(draft, folder, remaining, participants);
  draft.explain("The rank that the pages open on: a number, or auto.").offer("rank", "auto");
  const {text, guesses} = draft;
  return {text, open: guesses.filter(({state}) => state === "open").map(({key}) => key), guesses};
}

/** Of a BIDS folder's source data, only the atlases matter: XCP-D keeps them there. */
function listFolder(files: Files, path: string): string[] {
  const ignore = ["**/node_modules/**", "**/figures/**"];
  return naturalSort([
    ...files.glob(path, "**", {ignore: [...ignore, "**/sourcedata/**"], deep: 8}),
    ...files.glob(path, "**/sourcedata/atlases/**/*_dseg.*", {ignore: [...ignore, "**/sub-*/**"], deep: 8})
  ]);
}
