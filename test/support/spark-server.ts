import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startLocalSpark, stopLocalSpark } from "../../src/engines/spark/launcher/launcher.ts";

/**
 * Starts a native server on a free port, with a state folder of its own, so that a user's server is never touched.
 * `remote` is the URL with the token, `pid` is the server's Java, and with `env` the flag --spark finds this server.
 */
export async function startServer({ master = "local[2,4]", conf = {}, memory = "1g", ...options } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "cobasket-spark-"));
  const settings = { "spark.master": master, "spark.sql.shuffle.partitions": 4, ...conf };
  const { url, token, port } = await startLocalSpark({
    runtime: "native",
    port: 0,
    folder,
    memory,
    conf: Object.entries(settings).map(([key, value]) => `${key}=${value}`),
    // A test run that is killed leaves no server for good.
    idleMinutes: 15,
    onProgress: ({ message }) => message.startsWith("Installing") && console.error(message),
    ...options,
  });
  return {
    url,
    token,
    port,
    remote: `${url}/;token=${token}`,
    pid: Number(readFileSync(join(folder, "server-files", "java.pid"), "utf8")),
    env: { COBASKET_SPARK_STATE: folder, COBASKET_SPARK_RUNTIME: "native", SPARK_REMOTE: "" },
    async stop() {
      await stopLocalSpark({ folder });
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
