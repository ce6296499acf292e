import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdirSync, openSync } from "node:fs";
import { readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { CobasketError } from "../../../core/errors.ts";
import { packageFile } from "../../../host/paths.ts";
import { javaObstacle, sparkHome } from "./install.ts";
import { LOOPBACK } from "./port.ts";
import { commandLineOf, endProcess, pause } from "./processes.ts";
import { type Runtime, type Server, scriptVariables } from "./server.ts";

/** Spark as a process of this machine. */
export const native: Runtime = {
  async prepare(control) {
    const obstacle = await javaObstacle();
    if (obstacle) throw new CobasketError(obstacle);
    const home = await sparkHome(control);
    return (server, conf) => start(home, server, conf);
  },

  isAlive: async (server) => (await processesOf(server)).length > 0,
  log: (server) => readFile(logFile(server), "utf8").catch(() => ""),
  logPlace: logFile,

  async stop(server) {
    for (let waits = 0; waits < 150; waits++) {
      const pids = await processesOf(server);
      if (pids.length === 0) break;
      if (waits % 100 === 0) for (const pid of pids) await endProcess(pid, waits === 0 ? "SIGTERM" : "SIGKILL");
      await pause(100);
    }
    await rm(workFolder(server), { recursive: true, force: true, maxRetries: 3 });
  },
};

function logFile({ folder }: Server): string {
  return join(folder, "server.log");
}

function workFolder({ folder }: Server): string {
  return join(folder, "server-files");
}

async function start(home: string, server: Server, conf: readonly string[]): Promise<Server> {
  const cwd = workFolder(server);
  mkdirSync(cwd, { recursive: true, mode: 0o700 });
  const settings = [
    `spark.connect.grpc.binding.address=${LOOPBACK}`,
    `spark.connect.grpc.binding.port=${server.port}`,
    `spark.driver.host=${LOOPBACK}`,
    // Shuffles can be large, and the system's temporary folder may be in memory.
    "spark.local.dir=scratch",
    ...conf,
  ];
  // With SPARK_REMOTE, spark-submit takes itself for a client.
  const { SPARK_REMOTE: _, ...inherited } = process.env;
  const log = openSync(logFile(server), "w", 0o600);
  const child = spawn(process.execPath, [packageFile("spark", "start.mjs"), server.name], {
    cwd,
    env: { ...inherited, ...scriptVariables(server, settings), SPARK_HOME: home, SPARK_LOCAL_IP: LOOPBACK },
    stdio: ["ignore", log, log],
    detached: true,
    windowsHide: true,
  });
  closeSync(log);
  await once(child, "spawn");
  child.unref();
  return { ...server, pid: child.pid };
}

/** The start script and its Java, each only if its arguments show that the id is still that process's. */
async function processesOf(server: Server): Promise<number[]> {
  const java = await readFile(join(workFolder(server), "java.pid"), "utf8").catch(() => "");
  const pids = [Number(server.pid), Number(java)];
  const commandLines = await Promise.all(pids.map(commandLineOf));
  return pids.filter((_, i) => commandLines[i].includes(server.name));
}
