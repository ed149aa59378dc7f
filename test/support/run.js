import {mkdtempSync} from "node:fs";
import {rm} from "node:fs/promises";
import {tmpdir} from "node:os";
import {join} from "node:path";

/** Vitest's global set-up: one folder for the whole run, in which test files share what is slow to make. */
export default function setup() {
  // Every process of Node's would parse these as it starts, and only npm needs them.
  process.env.NETCOHORT_TEST_CERTS = process.env.NODE_EXTRA_CA_CERTS ?? "";
  delete process.env.NODE_EXTRA_CA_CERTS;
  const folder = (process.env.NETCOHORT_TEST_RUN = mkdtempSync(join(tmpdir(), "netcohort-test-")));
  return () => rm(folder, {recursive: true, force: true});
}
