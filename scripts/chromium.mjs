import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];
const folders = (process.env.PATH ?? "").split(delimiter);

/** For playwright-core's `launch`: the Chromium on PATH, if any, kept from calling home. */
export const chromiumOptions = {
  executablePath: NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync),
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
};
