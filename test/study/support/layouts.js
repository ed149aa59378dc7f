import {gzipSync} from "node:zlib";
import {range} from "d3-array";
import {delimited, each, labelled} from "./studies.js";
import {arrayOf, gifti, mat4, mat5, mat73, npy, octaveText, pconn, peopleLast, rds, xlsx, zip} from "./writers.js";

const namesOf = ({length}) => range(length).map((i) => `Area ${String.fromCharCode(97 + i)}`);
const cells = (matrix, write) => matrix.map((row, i) => row.map((value, j) => write(value, i, j)));
const pairs = (matrix) => matrix.flatMap((row, i) => row.flatMap((value, j) => (i < j ? [[i, j, value]] : [])));
const upper = (matrix) => pairs(matrix).map(([, , value]) => value);
const lower = (matrix, diagonal = 0) => matrix.flatMap((row, i) => row.slice(0, i + diagonal));
const named = (matrix, corner) => labelled(matrix, namesOf(matrix), corner);

/** What 3dNetCorr writes for some named matrices. */
export function netcc(matrices, names) {
  const counts = `# ${names.length}  # Number of network ROIs\n# ${Object.keys(matrices).length}  # Number of netcc matrices\n`;
  const blocks = Object.entries(matrices).map(([name, matrix]) => `# ${name}\n${delimited(matrix, "\t")}`);
  return `${counts}# WITH_ROI_LABELS\n${delimited([names, range(1, names.length + 1)], " \t  ")}${blocks.join("")}`;
}

export const roiStats = (series, codes) =>
  delimited(
    [
      ["File", "Sub-brick", ...codes.map((code) => `Mean_${code}  `)],
      ...series.map((row, t) => ["rest.nii", `${t}[?]`, ...row])
    ],
    "\t"
  );

const apart =
  (write, input = "matrix") =>
  (matrices) => ({
    files: each(matrices, (k) => `s${k}.dat`, write),
    settings: {networks: "{id}.dat", input}
  });
const together =
  (write, input = "stack", order) =>
  (matrices) => ({
    files: {
      "all.dat": write(matrices),
      "nodes.txt": delimited([["name"], ...namesOf(matrices[0]).map((name) => [name])])
    },
    settings: {networks: "all.dat", input, order, nodes: "nodes.txt"}
  });

/** Each way of saving a list of symmetric matrices, as the files and the study's settings. */
export const layouts = {
  "bare CSV": apart((m) => delimited(m)),
  "numpy.savetxt": apart((m) =>
    delimited(
      cells(m, (value) => value.toExponential(18)),
      " "
    )
  ),
  "MATLAB's -ascii": apart((m) =>
    delimited(
      cells(m, (value) => `  ${value.toExponential(16)}`),
      "",
      "\r\n"
    )
  ),
  "pandas with names": apart((m) => delimited(named(m))),
  "pandas with numbers": apart((m) => delimited(labelled(m, range(m.length)))),
  "R's write.table": apart((m) =>
    delimited(
      labelled(
        m,
        namesOf(m).map((name) => `"${name}"`)
      ),
      " "
    ).slice(1)
  ),
  "XCP-D": apart((m) => delimited(named(m, "Node"), "\t")),
  giga_connectome: apart((m) => delimited([range(m.length), ...m], "\t")),
  MRtrix: apart(
    (m) =>
      `# command_history: tck2connectome\n${delimited(
        cells(m, (value, i, j) => (i < j ? value : 0)),
        " "
      )}`
  ),
  "a ragged triangle": apart((m) => delimited(m.map((row, i) => row.slice(0, i + 1)))),
  "decimal commas": apart((m) => delimited(named(m), ";", "\r\n").replaceAll(".", ",")),
  "UTF-16": apart((m) => Buffer.from(`\ufeff${delimited(named(m), "\t", "\r\n")}`, "utf16le")),
  "gzipped text": apart((m) => gzipSync(delimited(m))),
  xlsx: apart((m) => xlsx(named(m))),
  npy: apart((m) => npy(arrayOf(m))),
  "big-endian Fortran npy": apart((m) => npy(arrayOf(m), {descr: ">f4", fortran: true})),
  npz: apart((m) => zip({"fc.npy": npy(arrayOf(m))})),
  "MATLAB v5": apart((m) => mat5({fc: arrayOf(m), labels: namesOf(m)})),
  "MATLAB v7": apart((m) => mat5({fc: arrayOf(m)}, true)),
  "MATLAB v7.3": apart((m) => mat73(arrayOf(m))),
  pconn: apart((m) => pconn(arrayOf(m), namesOf(m))),
  "MATLAB v4": apart((m) => mat4("connectivity", arrayOf(m), m.length % 2)),
  GIFTI: apart((m) => gifti(arrayOf(m))),
  netcc: apart((m) => netcc({CC: m}, namesOf(m))),
  "labels in the last column": apart((m) => delimited(m.map((row, i) => [...row, namesOf(m)[i]]))),
  "edges from 0": apart((m) => delimited(pairs(m), " "), "edgelist"),
  "edges from 1, twice": apart(
    (m) =>
      delimited(
        pairs(m).flatMap(([i, j, w]) => [
          [i + 1, j + 1, w],
          [j + 1, i + 1, w]
        ])
      ),
    "edgelist"
  ),
  "edges by name": apart(
    (m) =>
      delimited([["source", "target", "weight"], ...pairs(m).map(([i, j, w]) => [namesOf(m)[j], namesOf(m)[i], w])]),
    "edgelist"
  ),
  "npy, people first": together((ms) => npy(arrayOf(ms))),
  "npy, people last": together((ms) => npy(peopleLast(ms))),
  "Fortran npy, people first": together((ms) => npy(arrayOf(ms), {fortran: true})),
  "gzipped npy": together((ms) => gzipSync(npy(arrayOf(ms)))),
  "stored npz": together((ms) => zip({"fc.npy": npy(arrayOf(ms))}, 0)),
  "npz, people last": together((ms) => zip({"fc.npy": npy(peopleLast(ms))})),
  "MATLAB v7 stack": together((ms) => mat5({fc: peopleLast(ms)}, true)),
  "gzipped MATLAB v7 stack": together((ms) => gzipSync(mat5({fc: peopleLast(ms)}, true))),
  "MATLAB cell array": together((ms) => mat5({fc: ms.map(arrayOf)}, true)),
  "MATLAB v7.3 stack": together((ms) => mat73(peopleLast(ms))),
  "R's array": together((ms) => gzipSync(rds(peopleLast(ms)))),
  "Octave's text": together((ms) => octaveText("fc", peopleLast(ms))),
  "a wide table": together((ms) => {
    const edges = pairs(ms[0]).map(([i, j]) => `${namesOf(ms[0])[i]}-${namesOf(ms[0])[j]}`);
    return delimited([["id", "age", ...edges], ...ms.map((m, k) => [`s${k}`, 20 + k, ...upper(m)])]);
  }, "vectors"),
  CONN: together((ms) => mat5({Z: peopleLast(ms), names: namesOf(ms[0]), names2: namesOf(ms[0])})),
  "lower vectors": together((ms) => delimited(ms.map((m) => lower(m))), "vectors", "lower"),
  "lower vectors with the diagonal": together((ms) => npy(arrayOf(ms.map((m) => lower(m, 1)))), "vectors", "lower"),
  "upper vectors with ids": together(
    (ms) =>
      gzipSync(
        delimited(
          ms.map((m, k) => [`s${k}`, ...upper(m)]),
          "\t"
        )
      ),
    "vectors",
    "upper"
  ),
  "full vectors": together((ms) => mat5({netmats: arrayOf(ms.map((m) => m.flat()))}), "vectors", "full")
};
