import {afterEach, expect, test, vi} from "vitest";

afterEach(() => (vi.useRealTimers(), vi.unstubAllGlobals()));

/** A fresh page at this address, in a browser that refuses a change of address whenever `refuses(times)` says so. */
async function pageAt(href, {refuses = () => false, dataset = {}} = {}) {
  vi.resetModules();
  const url = await import("../../src/components/url.ts");
  const [location, times] = [new URL(href), []];
  const replaceState = (state, title, next) => {
    times.push(Date.now());
    if (refuses(times)) throw new DOMException("Refused", "SecurityError");
    location.href = next;
  };
  vi.useFakeTimers();
  vi.stubGlobal("location", location);
  vi.stubGlobal("history", {replaceState});
  vi.stubGlobal("document", {documentElement: {dataset}, querySelectorAll: () => []});
  return {...url, location, times};
}

test("a choice reaches the address at once, beside what was there", async () => {
  const {writeChoice, location} = await pageAt("file:///report.html?page=cells&level=0.1#top");
  writeChoice("rank", "5");
  writeChoice("level", null);
  expect(location.href).toBe("file:///report.html?page=cells&rank=5#top");
});

test("a slider dragged for a minute stays under Safari's limit, and the address ends on its last value", async () => {
  const {writeChoice, readChoice, location, times} = await pageAt("https://lab.example/weights.html");
  for (let step = 1; step <= 3750; ++step) {
    writeChoice("rank", String(step));
    expect(readChoice("rank")).toBe(String(step));
    vi.advanceTimersByTime(16);
  }
  vi.advanceTimersByTime(500);
  expect(location.search).toBe("?rank=3750");
  expect(times.length).toBeGreaterThan(100);
  expect(times.filter((time, k) => time - times[k - 99] <= 30_000)).toEqual([]);
});

test("where the address cannot be written, choices come from the host, hold, and reach links", async () => {
  const options = {refuses: () => true, dataset: {search: "?level=0.01"}};
  const {writeChoice, readChoice, pageHref} = await pageAt("about:srcdoc", options);
  writeChoice("rank", "5");
  expect([readChoice("rank"), readChoice("level")]).toEqual(["5", "0.01"]);
  expect(pageHref("cells")).toBe("cells.html?rank=5&level=0.01");
});
