import {parentPort, workerData} from "node:worker_threads";
import {answerBatches} from "../../engine/analysis/tasks/index.js";
import {type CachePlace, scanCache} from "./cache.js";
import {diskFiles} from "./files.js";
import {diskSpills} from "./spill.js";

const place: CachePlace | undefined = workerData;
const host = {files: diskFiles, scanCache: place && scanCache(place), spills: diskSpills()};

parentPort!.on(
  "message",
  answerBatches(host, (reply) => parentPort!.postMessage(reply))
);
