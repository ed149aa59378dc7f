/**
 * The last line of `npm test`, from the files in vitest's JSON report and its exit status. A file that fails outside
 * its tests counts as one failure, and so does a run that fails outside its files.
 */
export function summarize(files, status) {
  const count = (tests, wanted) => tests.filter((test) => test.status === wanted).length;
  const tests = files.flatMap((file) => file.assertionResults);
  const broken = files.filter((file) => file.status === "failed" && count(file.assertionResults, "failed") === 0);
  const [passed, failed] = [count(tests, "passed"), count(tests, "failed")];
  const skipped = tests.length - passed - failed;
  const failures = Math.max(failed + broken.length, status === 0 ? 0 : 1);
  return `${passed} passed, ${failures} failed${skipped > 0 ? `, ${skipped} skipped` : ""}`;
}
