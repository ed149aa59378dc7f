import {existsSync} from "node:fs";
import {delimiter, join} from "node:path";
import {run} from "./setup.js";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"];

/** The browser that tests drive: the one in CHROME_PATH, or else Chromium or Chrome wherever they are usually put. */
export function findChromium(env = process.env) {
  if (env.CHROME_PATH) return existsSync(env.CHROME_PATH) ? env.CHROME_PATH : undefined;
  const windows = [env.PROGRAMFILES, env["PROGRAMFILES(X86)"], env.LOCALAPPDATA].filter(Boolean);
  return [
    ...onPath(NAMES, env),
    ...["Chromium", "Google Chrome"].map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`),
    ...windows.map((folder) => join(folder, "Google", "Chrome", "Application", "chrome.exe"))
  ].find((path) => existsSync(path));
}

/** The one in FIREFOX_PATH, or else Firefox wherever it is usually put. */
export function findFirefox(env = process.env) {
  const usual = [
    ...onPath(["firefox-esr", "firefox"], env),
    "/Applications/Firefox.app/Contents/MacOS/firefox",
    join(env.PROGRAMFILES ?? "", "Mozilla Firefox", "firefox.exe")
  ];
  return (env.FIREFOX_PATH ? [env.FIREFOX_PATH] : usual).find((path) => existsSync(path));
}

/** What the tests need besides Node, by the Debian packages that give it. R and Python run the manual's snippets. */
const NEEDS = {
  "chromium fonts-liberation": findChromium,
  "firefox-esr": findFirefox,
  "r-base-core": () => onPath(["Rscript"]).some((path) => existsSync(path)),
  "python3-pandas": () => existsSync("/usr/lib/python3/dist-packages/pandas")
};

/** Installs those that are missing, where there is apt and that needs no password. */
export function installPrograms() {
  const missing = Object.entries(NEEDS).flatMap(([packages, find]) => (find() ? [] : packages.split(" ")));
  if (missing.length === 0 || !existsSync("/etc/debian_version")) return;
  const sudo = process.getuid() === 0 ? [] : ["sudo", "-n"];
  const apt = (...args) => {
    const [command, ...rest] = [...sudo, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", ...args];
    run(command, rest);
  };
  console.error(`The tests need more programs. Installing Debian's ${missing.join(", ")}.`);
  apt("update");
  apt("install", "-y", "--no-install-recommends", ...missing);
}

function onPath(names, env = process.env) {
  return names.flatMap((name) => (env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)));
}
