import {readFileSync} from "node:fs";
import {cross, polygonContains} from "d3";
import {tsvParse} from "d3-dsv";
import {expect, test} from "vitest";
import {project, shapeOf} from "../../../src/components/brain/shape.js";
import {hasShared, shared} from "../../support/shared.js";

const human = cross([-40, -10, 10, 40], [-70, -20, 35], [-10, 20, 45]);
const moved = (move) => human.map(move);

test("the human outline has the size of MNI space", () => {
  const {kind, bounds} = shapeOf(human);
  expect(kind).toBe("human");
  expect(bounds.map(({span}) => Math.round(span / 10))).toEqual([14, 18, 15]);
  expect(shapeOf(human.filter(([x]) => x < 0).concat([[-60, -20, 0]])).kind).toBe("human");
});

test.each([
  ["a mouse's millimetres", moved((position) => position.map((value) => value / 14))],
  ["a mouse's, times ten", moved(([x, y, z]) => [x, y, z - 50])],
  ["a macaque's", moved((position) => position.map((value) => value / 2))],
  ["voxel indices", moved((position) => position.map((value) => value + 90))],
  ["a flat layout", moved(([x, y]) => [x, y, 0])]
])("%s get a neutral outline that holds every node", (_, positions) => {
  const {kind, parts} = shapeOf(positions);
  expect(kind).toBe("neutral");
  for (const [plane, [{edge}]] of Object.entries(parts))
    expect(positions.filter((position) => !polygonContains(edge, project(position, plane)))).toEqual([]);
});

test("an image's silhouette is drawn as it is, with human landmarks only on a human", () => {
  const ring = ["-80,-110 80,-110 80,90 -80,90"];
  const silhouette = {axial: ring, sagittal: ring, coronal: ring};
  const [part] = shapeOf(human, silhouette).parts.axial;
  expect([part.edge[0], part.fissures.length > 0]).toEqual([[-80, -110], true]);
  expect(
    shapeOf(
      moved(([x, y]) => [x, y, 0]),
      silhouette
    ).parts.axial[0].fissures
  ).toBeUndefined();
});

test.skipIf(!hasShared).each(["cohorts/ucla/nodes.tsv", "cohorts/nbs/nodes.tsv", "samples/aal/centroids.tsv"])(
  "the coordinates of %s are a human's",
  (file) => {
    const positions = tsvParse(readFileSync(shared(file), "utf8"), ({x, y, z}) => [+x, +y, +z]);
    expect(shapeOf(positions).kind).toBe("human");
  }
);
