import {existsSync} from "node:fs";
import {delimiter, join} from "node:path";
import {run} from "./setup.js";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"];

/** The browser that tests drive: the one in CHROME_PATH, or else Chromium or Chrome wherever they are usually put. */
export function findChromium(env = process.env) {
  if (env.CHROME_PATH) return existsSync(env.CHROME_PATH) ? env.CHROME_PATH : undefined;
  const windows = [env.PROGRAMFILES, env["PROGRAMFILES(X86)"], env.LOCALAPPDATA].filter(Boolean);
  return [
    ...NAMES.flatMap((name) => (env.PATH ?? "").split(delimiter).map((folder) => join(folder, name))),
    ...["Chromium", "Google Chrome"].map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`),
    ...windows.map((folder) => join(folder, "Google", "Chrome", "Application", "chrome.exe"))
  ].find((path) => existsSync(path));
}

/** Installs Debian's package, where there is apt and that needs no password. Returns whether there is a browser now. */
export function installChromium() {
  if (process.env.CHROME_PATH || !existsSync("/etc/debian_version")) return false;
  const sudo = process.getuid() === 0 ? [] : ["sudo", "-n"];
  const apt = (...args) => {
    const [command, ...rest] = [...sudo, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", ...args];
    return run(command, rest) === 0;
  };
  console.error("The tests need a browser. Installing Debian's chromium.");
  apt("update");
  return (
    apt("install", "-y", "--no-install-recommends", "chromium", "fonts-liberation") && findChromium() !== undefined
  );
}
