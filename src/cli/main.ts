#!/usr/bin/env node
import {Command} from "commander";
import {version} from "../package.js";
import {tableNames} from "../tables/schema.js";
import {reportFailure} from "./messages.js";
import {cacheOption, jobsOption, listOf, oneOf, studyArgument} from "./options.js";
import {simulateOptions} from "./simulate-options.js";

// Each command imports its code only when it runs, so that none pays for the start-up of another.
const program = new Command("netcohort")
  .description("Turns a cohort of weighted networks into an interactive static report.")
  .version(version)
  .showHelpAfterError("Add --help to see the options.")
  .exitOverride();

program
  .command("analyze")
  .description("write the tables alone, as Arrow and TSV")
  .addArgument(studyArgument())
  .requiredOption("--out <dir>", "a new or empty folder, or earlier tables")
  .option("--only <tables>", "these tables alone, with commas between them", listOf(oneOf(tableNames)))
  .addOption(jobsOption())
  .addOption(cacheOption())
  .action(async (study, options) => (await import("./analyze.js")).analyze(study, options));

program
  .command("example")
  .description("write a synthetic study in the shape of COBRE, as ordinary files")
  .argument("<dir>", "a new or empty folder")
  .action(async (dir) => (await import("./example.js")).example(dir));

simulateOptions()
  .reduce((command, option) => command.addOption(option), program.command("simulate"))
  .description("run the paper's simulation: by default, both panels of its Figure 1")
  .action(async (options) => (await import("./simulate.js")).simulate(options));

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = reportFailure(error);
}
