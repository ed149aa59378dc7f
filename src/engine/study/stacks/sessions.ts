import {group, range} from "d3-array";
import type {Notice} from "../../notice.js";
import {count, quoted, refuse} from "../../problems.js";
import {matchIds} from "../people/ids.js";
import type {Candidate} from "../people/roster.js";
import type {Expected} from "./survey.js";

/**
 * The scans of a cell array of people by sessions, whose cells do not each have an id. Either each person's are runs to
 * average, or the participants table has a row for each, and its column of pairs says which go together.
 */
export function sessionScans(
  path: string,
  name: string,
  [rows, columns]: [number, number],
  ids: string[] | undefined,
  expected: Expected,
  notices: Notice[]
): Candidate[] {
  const individuals = expected.pairs && [...group(range(expected.pairs.length), (row) => expected.pairs![row])];
  const wanted = ids?.length ?? individuals?.length ?? expected.people;
  const turned = wanted === columns && wanted !== rows;
  const [people, sessions] = turned ? [columns, rows] : [rows, columns];
  const source = (person: number, session: number) => ({
    path,
    member: turned ? session + rows * person : person + rows * session
  });
  const layout = `The cell array was read as ${count(people, "person", "people")} in its ${turned ? "columns" : "rows"}, with ${sessions} sessions each.`;

  if (expected.runs === "average" && !individuals) {
    notices.push({level: rows === columns ? "warning" : "info", text: layout});
    return range(people).map((person) => ({
      source: {...source(person, 0), runs: range(sessions).map((session) => source(person, session))},
      ids: ids ? [ids[person]] : []
    }));
  }
  if (!individuals) {
    refuse(
      `The cell array is ${rows} × ${columns}, so each person has several scans.`,
      `Set runs: average; or choose one, as in variable: "${name}{${turned ? "1,:" : ":,1"}}"; or give the participants table a row for each scan, and name its column of people in pair.`
    );
  }
  const places = ids
    ? matchIds(
        individuals.map(([pair]) => pair),
        ids.map((id) => [id])
      ).items
    : range(people).map((person) => [person]);
  if (!ids && individuals.length !== people) {
    refuse(
      `The cell array has ${count(people, "person", "people")}, but the column that pair names has ${count(individuals.length)}.`,
      "Give the table the same people, in the same order."
    );
  }
  const scans: Candidate[] = [];
  individuals.forEach(([pair, own], k) => {
    if (places[k].length !== 1)
      refuse(
        `The file's ids do not name ${quoted(pair)} once.`,
        "Spell each person alike in the file and in the column that pair names."
      );
    if (own.length !== sessions) {
      refuse(
        `${quoted(pair)} has ${count(own.length, "row")} in the participants table, but the cell array has ${sessions} sessions.`,
        "Give each person a row for each session, in their order, even where a cell is empty."
      );
    }
    own.forEach(
      (row, session) =>
        (scans[row] = {source: source(places[k][0], session), ids: expected.ids ? [expected.ids[row]] : []})
    );
  });
  const order = ids ? "" : " People were matched by their order in it too.";
  notices.push({
    level: "warning",
    text: `${layout} Each person's rows in the participants table were taken to be in the order of the sessions.${order}`
  });
  return scans;
}
