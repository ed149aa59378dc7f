import {existsSync, readFileSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {temporaryFolder} from "./reports.js";

/** The npm that runs the tests must not steer the ones that they run. */
export const npmEnv = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle)|prefix$/.test(name))),
  NODE_EXTRA_CA_CERTS: process.env.NETCOHORT_TEST_CERTS || undefined,
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_update_notifier: "false"
};

/** Loaded into every process, it stands in for the network and keeps a log. tsx talks to its parent through a pipe. */
const NO_NETWORK = `
const note = (line) => require("node:fs").appendFileSync(__dirname + "/log", line + "\\n");
const refuse = () => { note("network " + process.argv[1]); throw new Error("no network"); };
const {prototype} = require("node:net").Socket;
const {connect} = prototype;
prototype.connect = function (...args) { return args.flat()[0]?.path ? connect.apply(this, args) : refuse(); };
require("node:dns").lookup = globalThis.fetch = refuse;
if (require("node:worker_threads").isMainThread) note(require("node:path").basename(process.argv[1] ?? ""));
`;

/** An environment in which no process of Node's can connect, and what they were and tried. */
export function withoutNetwork(env = process.env) {
  const folder = temporaryFolder();
  const [spy, log] = [join(folder, "spy.cjs"), join(folder, "log")];
  writeFileSync(spy, NO_NETWORK);
  const lines = () => (existsSync(log) ? readFileSync(log, "utf8").trim().split("\n") : []);
  return {
    env: {...env, NODE_OPTIONS: `--require ${JSON.stringify(spy)}`},
    programs: () => lines().filter((line) => !line.startsWith("network")),
    connections: () => lines().filter((line) => line.startsWith("network"))
  };
}
