// Runs a Spark Connect server from SPARK_HOME in the working directory, natively and in the container.
//
//   node start.mjs [NAME]
//
// SPARK_CONNECT_AUTHENTICATE_TOKEN   the token that clients must send
// COBASKET_SPARK_CONF                lines of key=value that override server.properties
// COBASKET_SPARK_ADDRESS             where to listen, if not on loopback; only the image sets it
// COBASKET_SPARK_IDLE_MINUTES        ends the server once it has had no session for that long
import { spawn } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

const here = dirname(fileURLToPath(import.meta.url));
const { SPARK_HOME, SPARK_CONNECT_AUTHENTICATE_TOKEN: token, COBASKET_SPARK_CONF = "" } = process.env;
const idleMs = Number(process.env.COBASKET_SPARK_IDLE_MINUTES) * 60_000;
const windows = process.platform === "win32";

/** Later lines win. They go in a file because any user can read a process's arguments. */
function writeSettings() {
  // Two thirds of the memory are left to the Node workers and the client.
  const memory = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY) / 3;
  const lines = [
    `spark.driver.memory=${Math.min(16_384, Math.max(1024, Math.floor(memory / 2 ** 20)))}m`,
    `spark.sql.shuffle.partitions=${2 * availableParallelism()}`,
    readFileSync(join(here, "server.properties"), "utf8"),
    `spark.connect.grpc.binding.address=${process.env.COBASKET_SPARK_ADDRESS || "127.0.0.1"}`,
    COBASKET_SPARK_CONF.replaceAll("\\", "\\\\"),
  ];
  writeFileSync("spark.properties", lines.join("\n"), { mode: 0o600 });
}

function startJava() {
  const name = (process.argv[2] ?? "cobasket").replace(/[^\w-]/g, "");
  const args = ["--class", "org.apache.spark.sql.connect.service.SparkConnectServer", "--name", name];
  args.push("--properties-file", "spark.properties", "--load-spark-defaults", "spark-internal");
  const options = {
    stdio: ["ignore", "inherit", "pipe"],
    windowsHide: true,
    env: {
      ...process.env,
      // Tasks run `node`, which should be the Node that runs this script.
      PATH: `${dirname(process.execPath)}${delimiter}${process.env.PATH}`,
      LOG4J_CONFIGURATION_FILE: join(here, "log4j2.properties"),
      SPARK_SCALA_VERSION: "2.13",
    },
  };
  return windows
    ? spawn(`"%SPARK_HOME%\\bin\\spark-submit.cmd" ${args.join(" ")}`, { ...options, shell: true })
    : spawn(join(SPARK_HOME, "bin", "spark-submit"), args, options);
}

function stopJava() {
  if (windows) spawn("taskkill", ["/pid", String(java.pid), "/t", "/f"], { windowsHide: true });
  else java.kill();
  setTimeout(() => java.kill("SIGKILL"), 8000);
}

const sessions = new Set();
let idleTimer;

/** Spark logs each use of a session and its end, whoever the client is. It ends abandoned sessions itself. */
function onLogLine(line) {
  const [, message] = / INFO SessionHolder: (.*)/.exec(line) ?? [];
  if (message === undefined) return console.log(line.replaceAll(token, "[token]"));
  const [id] = message.match(/[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}/gi)?.slice(-1) ?? [];
  if (message.startsWith("Closing session")) sessions.delete(id);
  else if (id && message.includes("accessed")) sessions.add(id);
  restartIdleTimer(idleMs);
}

function restartIdleTimer(delay) {
  clearTimeout(idleTimer);
  if (!(idleMs > 0) || sessions.size > 0) return;
  idleTimer = setTimeout(
    () => {
      console.log("Stopping: the server is idle.");
      stopJava();
    },
    Math.min(delay, 2 ** 31 - 1),
  );
}

if (!token || !SPARK_HOME) {
  console.error("Set SPARK_HOME and SPARK_CONNECT_AUTHENTICATE_TOKEN: without a token, any client can run commands.");
  process.exit(2);
}
writeSettings();
const java = startJava();
writeFileSync("java.pid", String(java.pid));
createInterface({ input: java.stderr }).on("line", onLogLine);
// Starting is not idling.
restartIdleTimer(Math.max(idleMs, 300_000));
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, stopJava);
java.on("error", (error) => {
  console.error(`Error: ${error.message}`);
  process.exit(1);
});
// The pause lets the last lines arrive. Waiting for the pipe to close could wait on a stray child.
java.on("exit", (status) => setTimeout(() => process.exit(status ?? 1), 100));
