#!/usr/bin/env node
import {Command, Option} from "commander";
import {version} from "../host/node/package.js";
import {tableNames} from "../engine/tables/schema.js";
import {reportFailure} from "../host/node/messages.js";
import {cacheOption, jobsOption, listOf, oneOf, studyArgument, wholeNumber} from "./options.js";
import {simulateOptions} from "./simulate/options.js";

// Each command imports its code only when it runs, so that none pays for the start-up of another.
const program = new Command("netcohort")
  .description("Turns a cohort of weighted networks into an interactive static report.")
  .version(version)
  .showHelpAfterError("Add --help to see the options.")
  .exitOverride();

program
  .command("init")
  .description("look at a folder of data, and write a commented study.yaml there")
  .argument("[folder]", "the folder that holds the data", ".")
  .action(async (folder) => (await import("./init.js")).init(folder));

program
  .command("check")
  .description("read everything, and say what was understood or all that is wrong")
  .addArgument(studyArgument())
  .action(async (study) => (await import("./check.js")).check(study));

program
  .command("build")
  .description("write the report, as a static site or as one file")
  .addArgument(studyArgument())
  .requiredOption("--out <path>", "the folder to write, or with --single-file the HTML file")
  .option("--single-file", "write one HTML file that works from disk")
  .option("--identify", "show participant ids in place of neutral labels")
  .addOption(
    new Option("--key <file>", "where to write the key to the labels (default: OUT.key.tsv)").conflicts("identify")
  )
  .addOption(jobsOption())
  .addOption(cacheOption())
  .action(async (study, options) => (await import("./build.js")).build(study, options));

program
  .command("preview")
  .description("serve the report on this computer, and remake it when the study changes")
  .addArgument(studyArgument())
  .option("--port <n>", "the port (default: the first free one from 3000)", wholeNumber(0, 65535))
  .addOption(jobsOption())
  .addOption(cacheOption())
  .action(async (study, options) => (await import("./preview.js")).preview(study, options));

program
  .command("new")
  .description("write an Observable Framework project of your own, with every page and loader")
  .argument("<dir>", "a new or empty folder")
  .option("--study <study>", "a study file, or the folder that holds study.yaml (default: the example)")
  .action(async (dir, options) => (await import("./new.js")).newWorkbook(dir, options));

program
  .command("app")
  .description("write a web page that makes reports in a browser, with no install and no upload")
  .requiredOption("--out <file>", "the HTML file to write")
  .action(async (options) => (await import("./app.js")).app(options));

program
  .command("verify")
  .description("recompute a report, and name what does not follow from the study")
  .argument("<report>", "a site's folder, a single file, or a folder that analyze wrote")
  .addArgument(studyArgument())
  .addOption(jobsOption())
  .action(async (report, study, options) => (await import("./verify.js")).verify(report, study, options));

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
  .action(async (options) => (await import("./simulate/command.js")).simulate(options));

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = reportFailure(error);
}
