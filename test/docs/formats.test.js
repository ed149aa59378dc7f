/** Each recipe of the manual, as it is printed, on files that are laid out as its source writes them. */

import {readFileSync} from "node:fs";
import {gzipSync} from "node:zlib";
import {range} from "d3-array";
import {expect, test} from "vitest";
import {parse} from "yaml";
import {grid, normals} from "../support/matrices.js";
import {layouts, netcc} from "../study/support/layouts.js";
import {delimited, expectMatrixClose, labelled, network, read} from "../study/support/studies.js";
import {arrayOf, gifti, mat4, mat5, mat73, npy, pconn, peopleLast, rds} from "../study/support/writers.js";

const manual = readFileSync(new URL("../../docs/formats.md", import.meta.url), "utf8");
const recipes = Array.from(manual.matchAll(/### (.*)\n\n```yaml\n([^`]*)```/g), ([, name, text]) => [
  name,
  parse(text)
]);

const names = ["L Aud", "R Aud", "L Vis", "R Vis", "Thalamus"];
const ids = range(1, 7).map((k) => `sub-0${k}`);
const map = (matrix, change) => matrix.map((row, i) => row.map((value, j) => change(value, i, j)));

const correlations = ids.map((_, s) => network(5, s));
const fisher = correlations.map((matrix) => map(matrix, Math.atanh));
const counts = correlations.map((matrix) => map(matrix, (value) => 1024 * Math.abs(value)));
const logs = counts.map((matrix) => map(matrix, Math.log1p));

const withDiagonal = (matrix, own) => map(matrix, (value, i, j) => (i === j ? own : value));
const upper = (matrix) => map(matrix, (value, i, j) => (i < j ? value : 0));
const apart = (matrices, path, write) => Object.fromEntries(ids.map((id, s) => [path(id, s), write(matrices[s])]));
const edges = range(5).flatMap((i) => range(i + 1, 5).map((j) => [i, j]));

/** Series with exactly these correlations: two orthogonal waves, mixed at an angle for each node. */
const angles = ids.map((_, s) => Array.from({length: 5}, normals("angles", s)));
const series = angles.map((own) => grid(24, 5, (t, j) => Math.cos((Math.PI * t) / 6 + own[j])));
const ofSeries = angles.map((own) => grid(5, 5, (i, j) => (i === j ? 0 : Math.atanh(Math.cos(own[i] - own[j])))));

const xcpd = (run) =>
  apart(
    correlations,
    (id) => `${id}/func/${id}_task-rest_run-${run}_atlas-4S156Parcels_stat-pearsoncorrelation_relmat.tsv`,
    (matrix) => delimited(labelled(withDiagonal(matrix, 1), names, "Node"), "\t")
  );

/** For each recipe, its files and the networks that they must give. */
const sources = {
  "XCP-D": [
    {
      ...xcpd(1),
      ...xcpd(2),
      "sourcedata/atlases/tpl-MNI152NLin6Asym/tpl-MNI152NLin6Asym_atlas-4S156Parcels_dseg.tsv": delimited(
        [["index", "name"], ...names.map((name, i) => [i + 1, name])],
        "\t"
      )
    },
    fisher
  ],
  QSIRecon: [
    apart(
      counts,
      (id) => `${id}/dwi/${id}_space-ACPC_connectivity.mat`,
      (matrix) =>
        mat5({
          aal116_radius2_meanlength_connectivity: arrayOf(counts[0]),
          aal116_sift_invnodevol_radius2_count_connectivity: arrayOf(matrix),
          aal116_region_labels: names
        })
    ),
    logs
  ],
  "DSI Studio": [
    apart(
      counts,
      (id) => `${id}.count.pass.connectivity.mat`,
      (matrix) => mat4("connectivity", arrayOf(matrix))
    ),
    logs
  ],
  micapipe: [
    apart(
      correlations,
      (id) => `${id}/func/${id}_atlas-schaefer-100_desc-FC.shape.gii`,
      (matrix) => gifti(arrayOf(upper(matrix)))
    ),
    fisher
  ],
  Brainstorm: [
    apart(
      correlations,
      (id) => `${id}/timefreq_connectn_corr.mat`,
      (matrix) =>
        mat5({
          TF: arrayOf(withDiagonal(matrix, 1).flatMap((row, i) => row.slice(0, i + 1).map((value) => [value]))),
          RowNames: names
        })
    ),
    correlations
  ],
  AFNI: [
    apart(
      correlations,
      (id) => `${id}_000.netcc`,
      (matrix) => netcc({CC: withDiagonal(matrix, 1), FZ: withDiagonal(map(matrix, Math.atanh), 4)}, names)
    ),
    fisher
  ],
  giga_connectome: [
    apart(
      correlations,
      (id) => `${id}/func/${id}_task-rest_meas-PearsonCorrelation_desc-denoiseSimple_relmat.tsv`,
      (matrix) => delimited([range(5), ...withDiagonal(matrix, 1)], "\t")
    ),
    fisher
  ],
  CONN: [
    {
      "results/firstlevel/RRC_01/resultsROI_Condition001.mat": mat5({
        Z: peopleLast(fisher.map((matrix) => withDiagonal(matrix, NaN))),
        names,
        names2: names
      })
    },
    fisher
  ],
  MRtrix: [
    apart(
      counts,
      (id) => `${id}/connectome.csv`,
      (matrix) => delimited(upper(matrix))
    ),
    logs
  ],
  DPARSF: [
    apart(
      fisher,
      (id) => `Results/ROISignals_FunImgARCWF/ROICorrelation_FisherZ_${id}.txt`,
      (matrix) => delimited(withDiagonal(matrix, "Inf"), "\t")
    ),
    fisher
  ],
  ABIDE: [
    {
      ...apart(
        series,
        (_, s) => `rois_aal/Pitt_005000${s}_rois_aal.1D`,
        (rows) => delimited([[2001, 2002, 2101, 2102, 2111].map((code) => `#${code}`), ...rows], "\t")
      ),
      "Phenotypic_V1_0b_preprocessed1.csv": delimited([
        ["SUB_ID", "DX_GROUP"],
        ...ids.map((_, s) => [50000 + s, 1 + (s % 2)])
      ])
    },
    ofSeries
  ],
  NBS: [
    {
      "matrices.mat": mat5({Mat: peopleLast(correlations)}),
      "designMatrix.txt": delimited(
        ids.map((_, s) => [s % 2, 1 - (s % 2)]),
        " "
      ),
      "nodeLabels.txt": names.map((name) => name.replace(" ", "_")).join("\n")
    },
    correlations
  ],
  "MATLAB and Octave": [
    {
      "cohort.mat": `# name: results\n# type: scalar struct\n# ndims: 2\n 1 1\n# length: 1\n${layouts["Octave's text"](correlations).files["all.dat"]}`
    },
    correlations
  ],
  "NumPy, nilearn and pandas": [
    {"connectomes.npy": npy(arrayOf(correlations.map((matrix) => withDiagonal(matrix, 1))))},
    fisher
  ],
  R: [{"connectomes.rds": gzipSync(rds(peopleLast(correlations)))}, fisher],
  HDF5: [{"cohort.h5": mat73(peopleLast(correlations)).subarray(512)}, correlations],
  "One wide table": [
    {
      "everyone.csv": delimited([
        ["id", "diagnosis", "age", ...edges.map(([i, j]) => `${names[i]}-${names[j]}`)],
        ...ids.map((id, s) => [id, "ab"[s % 2], 20 + s, ...edges.map(([i, j]) => correlations[s][i][j])])
      ])
    },
    correlations
  ],
  CIFTI: [
    apart(
      correlations,
      (id) => `${id}.pconn.nii`,
      (matrix) => pconn(arrayOf(matrix), names)
    ),
    correlations
  ],
  FSLNets: [
    {
      "netmats.txt": delimited(
        fisher.map((matrix) => matrix.flat()),
        " "
      )
    },
    fisher
  ],
  "Edge lists": [
    apart(
      counts,
      (id) => `edges/${id}.edgelist`,
      (matrix) =>
        delimited(
          edges.map(([i, j]) => [i, j, matrix[i][j]]),
          " "
        )
    ),
    counts
  ]
};

test("every recipe has files to be tried on", () => {
  expect(recipes.map(([name]) => name).sort()).toEqual(Object.keys(sources).sort());
});

test.each(recipes)("the recipe for %s gives the networks that were written", async (name, settings) => {
  const [files, expected] = sources[name];
  const {matrices} = await read(files, settings);
  expect(matrices).toHaveLength(ids.length);
  matrices.forEach((matrix, s) => expectMatrixClose(matrix, expected[s], 8));
});
