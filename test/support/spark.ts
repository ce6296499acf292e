import { inject } from "vitest";
import { canRun } from "./skip.ts";

export { startServer } from "./spark-server.ts";

/** For `describe.runIf(hasSpark("SON on Spark"))`. */
export function hasSpark(tests) {
  const { server, missing } = inject("spark");
  return canRun(tests, server !== undefined, missing);
}

/** The shared server: its `url` and `token`, and `remote`, which is both in one. */
export const testServer = () => inject("spark").server;
