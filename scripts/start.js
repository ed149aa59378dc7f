import {runOrExit, setUp} from "./setup.js";

setUp();
runOrExit(process.execPath, ["dist/netcohort.js", "example", "example"]);

// The preview takes over this process, so that stopping one stops both.
process.argv.splice(2, 0, "preview", "example");
await import("../dist/netcohort.js");
