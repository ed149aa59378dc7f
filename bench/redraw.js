// Measures how long each control of a built report takes to redraw its page.
//
//     npx netcohort build STUDY --out report
//     npx tsx bench/redraw.js report [PAGE…]
//
// "wall" runs from the input event to the end of the last frame that it changes. "cpu" is the time that the page's own
// thread worked meanwhile, which depends less on what else the machine is doing.

import {existsSync} from "node:fs";
import {join, resolve} from "node:path";
import {max, median} from "d3-array";
import {launchBrowser} from "../test/support/browser.js";

const CHANGES = 7;
const VIEWS = [
  "weights.html",
  "networks.html",
  "networks.html?estimate=truncation",
  "cells.html",
  "cells.html?test=edges",
  "communities.html"
];

const [folder, ...pages] = process.argv.slice(2);
if (!folder) throw new Error("Usage: npx tsx bench/redraw.js REPORT [PAGE…]");
const report = resolve(folder);
const browser = await launchBrowser();
const rows = [];
try {
  for (const view of VIEWS) {
    const [file] = view.split("?");
    if (!existsSync(join(report, file)) || (pages.length > 0 && !pages.includes(file.split(".")[0]))) continue;
    const page = await browser.open(report, view, {width: 1440, height: 900});
    const session = await page.context().newCDPSession(page);
    await session.send("Performance.enable", {timeDomain: "threadTicks"});
    const cpu = async () =>
      1000 * (await session.send("Performance.getMetrics")).metrics.find(({name}) => name === "TaskDuration").value;
    const controls = await page.$$eval("[data-control]:not([hidden])", (all) => all.map((c) => c.dataset.control));
    for (const control of controls) {
      const times = [];
      const start = await page.evaluate(position, control);
      for (let change = 1; change <= CHANGES; ++change) {
        const before = await cpu();
        const wall = await page.evaluate(redraw, [control, start + change]);
        times.push({wall, cpu: (await cpu()) - before});
      }
      await page.evaluate(redraw, [control, start]);
      const summary = (statistic, key) => Math.round(statistic(times, (time) => time[key]));
      rows.push({
        view,
        control,
        "median wall (ms)": summary(median, "wall"),
        "longest wall (ms)": summary(max, "wall"),
        "median cpu (ms)": summary(median, "cpu")
      });
    }
    await page.close();
  }
} finally {
  await browser.close();
}
console.table(rows);

/** Runs in the page: brings a control into view, and gives the position of its value among those that it offers. */
function position(name) {
  const control = document.querySelector(`[data-control=${name}]`);
  control.scrollIntoView({block: "center"});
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

  let changed = false;
  const observer = new MutationObserver(() => (changed = true));
  observer.observe(document.querySelector("main"), {subtree: true, childList: true});
  const start = performance.now();
  let end = start;
  input.dispatchEvent(new Event("input", {bubbles: true}));
  for (let still = 0; still < 8; ++still) {
    // A timer set during a frame runs once that frame is painted.
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    if (changed) [end, still, changed] = [performance.now(), 0, false];
  }
  observer.disconnect();
  return end - start;
}
