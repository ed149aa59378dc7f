import {spawn} from "node:child_process";
import {once} from "node:events";
import {readFileSync, readdirSync} from "node:fs";
import {extent, median, range, sum} from "d3-array";

// Each of these slows one side only: the first two pin OpenBLAS to a kernel, and the third makes Node parse certificates.
const env = {...process.env, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined, NODE_EXTRA_CA_CERTS: undefined};

/** Runs `[program, ...arguments]` to its end. `watch` is called with its process id meanwhile. */
export async function run([program, ...args], {watch, cwd} = {}) {
  const [start, spent] = [performance.now(), childSeconds()];
  const child = spawn(program, args, {cwd, env, stdio: ["ignore", "pipe", "pipe"]});
  const output = {stdout: "", stderr: ""};
  for (const stream of Object.keys(output)) child[stream].on("data", (text) => (output[stream] += text));
  const timer = watch && setInterval(watch, 20, child.pid);
  const [status] = await once(child, "close");
  clearInterval(timer);
  if (status !== 0) throw new Error(`${[program, ...args].join(" ")} failed:\n${output.stderr}`);
  return {seconds: (performance.now() - start) / 1000, processor: childSeconds() - spent, ...output};
}

/** The median time of each command. They take turns, so that a slow spell of the machine falls on them all. */
export async function race(commands, rounds) {
  const runs = commands.map(() => []);
  for (const turn of range(rounds * commands.length)) {
    const command = commands[turn % commands.length];
    runs[turn % commands.length].push(await run(typeof command === "function" ? command() : command));
  }
  return runs.map((own) => ({
    seconds: median(own, ({seconds}) => seconds),
    range: extent(own, ({seconds}) => seconds),
    processor: median(own, ({processor}) => processor)
  }));
}

/** The peak over a command's processes. Watching them takes time, so it has a run of its own. */
export async function peakMemory(command) {
  let megabytes = 0;
  await run(command, {watch: (pid) => (megabytes = Math.max(megabytes, treeMemory(pid) / 1e6))});
  return megabytes;
}

/** One run of a single process, for work too long to repeat. Linux keeps its peak memory, so asking costs nothing. */
export async function runOnce(command) {
  let megabytes = 0;
  const watch = (pid) => (megabytes = Math.max(megabytes, bytesOf(pid, "status", "VmHWM") / 1e6));
  const result = await run(command, {watch});
  return {...result, megabytes};
}

/** The processor time of every child that has ended, which Linux counts in hundredths of a second. */
function childSeconds() {
  const fields = readFileSync("/proc/self/stat", "utf8").split(") ").at(-1).split(" ");
  return (+fields[13] + +fields[14]) / 100;
}

/** The proportional set size of a process and its descendants, which counts a shared page once. It needs Linux. */
function treeMemory(pid) {
  try {
    const children = readdirSync(`/proc/${pid}/task`).flatMap(
      (task) => readFileSync(`/proc/${pid}/task/${task}/children`, "utf8").match(/\d+/g) ?? []
    );
    return bytesOf(pid, "smaps_rollup", "Pss") + sum(children, treeMemory);
  } catch {
    return 0; // It has just ended.
  }
}

function bytesOf(pid, file, field) {
  try {
    return 1024 * new RegExp(`^${field}:\\s+(\\d+)`, "m").exec(readFileSync(`/proc/${pid}/${file}`, "utf8"))[1];
  } catch {
    return 0;
  }
}
