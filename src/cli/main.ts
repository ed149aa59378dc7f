#!/usr/bin/env node
import {Command} from "commander";
import {version} from "../package.js";

await new Command("netcohort").version(version).parseAsync();
