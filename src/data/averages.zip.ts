// Each group's average network under every weighting, its eigenvectors, and how well it predicts people held out.
import {studyTables, toArchive} from "netcohort/workbook";

const tables = await studyTables(["networks", "spectra", "embeddings", "eigenvectors", "held_out"]);

process.stdout.write(toArchive(tables));
