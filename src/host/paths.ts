import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** A file that ships with the package, found the same way from src/ and from dist/. */
export function packageFile(...parts: string[]): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, "package.json")) && folder !== dirname(folder)) folder = dirname(folder);
  return join(folder, ...parts);
}

/** A path in the user's cache folder for cobasket, which COBASKET_CACHE can move. */
export function cacheFile(...parts: string[]): string {
  const { COBASKET_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return join(COBASKET_CACHE || join(XDG_CACHE_HOME || platformCache(LOCALAPPDATA), "cobasket"), ...parts);
}

function platformCache(localAppData: string | undefined): string {
  if (process.platform === "win32") return localAppData || join(homedir(), "AppData", "Local");
  return process.platform === "darwin" ? join(homedir(), "Library", "Caches") : join(homedir(), ".cache");
}
