// Measures how long each control of a report takes to redraw its page, in a window of 1440 × 900.
//
//     npx tsx bench/redraw.js [example | people | nodes | REPORT]…
//
// `example` has 264 nodes, `people` has 10,000 scans and `nodes` has 1,000 nodes; each is written and built first.
// REPORT is the folder of a built report. Times are in milliseconds, from the input event to the end of a frame:
// "in view" to the last one that changes what the window shows, and "whole page" to the last one that changes anything.
// Each is the median of seven changes, and "at worst" is the longest of the first kind.

import {existsSync} from "node:fs";
import {join, resolve} from "node:path";
import {max, median, range} from "d3-array";
import {builtReport, exampleStudy, launchBrowser, temporaryFolder} from "../test/support/browser.js";
import {grid, normals} from "../test/support/matrices.js";
import setUp from "../test/support/run.js";
import {writeStudy} from "../test/support/write-study.js";

const CHANGES = 7;
const SYSTEMS = 14;
const VIEWS = [
  "weights.html",
  "networks.html",
  "networks.html?estimate=truncation",
  "cells.html?weighting=residual",
  "cells.html?test=edges",
  "communities.html"
];
const STUDIES = {example: exampleStudy, people: () => blockStudy(10_000, 56), nodes: () => blockStudy(40, 1000)};

const cleanUp = setUp();
try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(STUDIES)) {
    const report = name in STUDIES ? await builtReport(await STUDIES[name]()) : resolve(name);
    const rows = await measure(report);
    const inView = rows.map((row) => row["in view"]);
    console.table(rows);
    console.log(`${name}: in view, the median control takes ${median(inView)} ms and the slowest ${max(inView)} ms.`);
  }
} finally {
  cleanUp();
}

function blockStudy(scans, nodes) {
  const normal = normals("redraw", nodes);
  const systems = range(nodes).map((node) => `System ${Math.floor((SYSTEMS * node) / nodes) + 1}`);
  function* networks() {
    for (let scan = 0; scan < scans; ++scan) {
      const half = grid(nodes, nodes, (i, j) => (j < i ? (systems[i] === systems[j] ? 0.4 : 0) + 0.2 * normal() : 0));
      yield grid(nodes, nodes, (i, j) => half[i][j] + half[j][i]);
    }
  }
  const people = range(scans).map((scan) => ({group: scan % 2 ? "b" : "a", fd: Math.exp(0.4 * normal() - 2)}));
  const settings = {group: "group", motion: "fd", rank: SYSTEMS, shuffles: 0};
  return writeStudy(temporaryFolder(), {networks: networks(), people, systems, ...settings});
}

async function measure(report) {
  const browser = await launchBrowser();
  const rows = [];
  try {
    for (const view of VIEWS.filter((view) => existsSync(join(report, view.split("?")[0])))) {
      const page = await browser.open(report, view, {width: 1440, height: 900});
      const controls = await page.$$eval("[data-control]:not([hidden])", (all) => all.map((c) => c.dataset.control));
      for (const control of controls) {
        const times = [];
        const start = await page.evaluate(position, control);
        for (let step = 1; step <= CHANGES; ++step) times.push(await page.evaluate(redraw, [control, start + step]));
        await page.evaluate(redraw, [control, start]);
        const summary = (statistic, key) => Math.round(statistic(times, (time) => time[key]));
        rows.push({
          view,
          control,
          "in view": summary(median, "inView"),
          "at worst": summary(max, "inView"),
          "whole page": summary(median, "whole")
        });
      }
      await page.close();
    }
  } finally {
    await browser.close();
  }
  return rows;
}

/** Runs in the page: scrolls to a control, and gives the position of its value among those that it offers. */
async function position(name) {
  const control = document.querySelector(`[data-control=${name}]`);
  if (control.closest(".sticky")) scrollTo(0, 0);
  else control.scrollIntoView({block: "center"});
  await new Promise((resolve) => setTimeout(resolve, 200));
  const input = control.querySelector("select, input");
  if (input.type === "range") return input.value - input.min;
  return input.selectedIndex ?? [...control.querySelectorAll("input")].findIndex(({checked}) => checked);
}

/** Runs in the page: moves a control to a position, wrapping round, and waits until the page is still. */
async function redraw([name, position]) {
  const control = document.querySelector(`[data-control=${name}]`);
  const inputs = control.querySelectorAll("select, input");
  const [input] = inputs;
  if (input.type === "range") input.value = +input.min + (position % (input.max - input.min + 1));
  else if (input.type === "radio") inputs[position % inputs.length].checked = true;
  else input.selectedIndex = position % input.length;

  const changed = [];
  const observer = new MutationObserver((records) => changed.push(...records.map(({target}) => target)));
  observer.observe(document.querySelector("main"), {subtree: true, childList: true});
  const start = performance.now();
  const times = {inView: 0, whole: 0};
  input.dispatchEvent(new Event("input", {bubbles: true}));
  for (let still = 0; still < 8; ++still) {
    await new Promise(requestAnimationFrame);
    const boxes = changed.splice(0).map((element) => element.getBoundingClientRect());
    // A message sent during a frame arrives once that frame is painted, and before the page's own timers.
    const {port1, port2} = new MessageChannel();
    await new Promise((resolve) => ((port1.onmessage = resolve), port2.postMessage(0)));
    if (boxes.length === 0) continue;
    [times.whole, still] = [performance.now() - start, 0];
    if (boxes.some(({top, bottom}) => bottom > 0 && top < innerHeight)) times.inView = times.whole;
  }
  observer.disconnect();
  return times;
}
