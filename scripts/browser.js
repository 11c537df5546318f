import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { attempt } from "./run.js";

const NAMES = [
  "chromium-headless-shell",
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "chrome.exe",
];

export function findOnPath(names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** Installs Debian packages, where that needs no password. */
export function aptInstall(packages) {
  if (process.getuid?.() !== 0 || !findOnPath(["apt-get"])) return;
  attempt(`apt-get update -qq && apt-get install -y -qq ${packages}`, {
    env: { DEBIAN_FRONTEND: "noninteractive" },
  });
}

export async function findChromium() {
  const { CHROMIUM_PATH } = process.env;
  if (CHROMIUM_PATH && !existsSync(CHROMIUM_PATH))
    throw new Error(`CHROMIUM_PATH names no file: ${CHROMIUM_PATH}`);
  const { chromium } = await import("@playwright/test");
  return CHROMIUM_PATH || findOnPath(NAMES) || [chromium.executablePath()].find(existsSync);
}

export async function ensureChromium() {
  if (!(await findChromium()))
    attempt("npx playwright install --no-shell chromium", { minutes: 3 });
  if (!(await findChromium())) {
    aptInstall("chromium");
    // It runs the flows in two thirds of the time, but not every release has it.
    aptInstall("chromium-headless-shell");
  }
  if (!(await findChromium())) {
    throw new Error(
      "No browser was found or could be installed. Install Chromium or Chrome, then put it on PATH or set CHROMIUM_PATH.",
    );
  }
}
