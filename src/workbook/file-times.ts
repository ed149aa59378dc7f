/**
 * Framework writes the time of every attached file into the pages, and into the names of modules that attach one, so
 * no two builds would be equal. It has no option against that, and unpacks archives itself, so the times cannot be set
 * from outside. This is the one reach into its internals, and the reason why its version is pinned.
 */
export async function fixFileTimes(): Promise<void> {
  const {setCurrentDate} = await import("@observablehq/framework/dist/config.js");
  setCurrentDate(new Date(0));
}
