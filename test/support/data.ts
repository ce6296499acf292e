import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { canRun } from "./skip.ts";

export const root = resolve(import.meta.dirname, "../..");
const folder = resolve(root, process.env.COBASKET_DATA ?? "../shared/data");

export const dataFile = (name) => join(folder, name);

/** For `describe.runIf(hasData("the published answers"))`. */
export function hasData(tests) {
  return canRun(tests, existsSync(dataFile("chess.dat")), `no public data in ${folder} (see docs/data.md)`);
}
