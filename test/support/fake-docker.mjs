// A `docker` command for the launcher's tests: fake-docker.mjs FOLDER FAILING-COMMAND ARGS...
// Its "container" is the image's own command, run here with only the variables that `--env` names.
import { spawn } from "node:child_process";
import { appendFileSync, existsSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const [folder, failing, ...args] = process.argv.slice(2);
const file = (name) => join(folder, `docker-${name}`);
const valuesOf = (flag) => args.filter((_, i) => args[i - 1] === flag);
const containerPid = () => Number(readFileSync(file(args.at(-1)), "utf8"));
const fail = (message) => {
  console.error(message);
  process.exit(1);
};

const commands = {
  version: () => console.log("linux"),
  image: () => existsSync(file("context")) || fail("Error: No such image"),
  build: () => writeFileSync(file("context"), args.at(-1)),
  run() {
    const [, port] = valuesOf("--publish")[0].split(":");
    const env = Object.fromEntries(valuesOf("--env").map((name) => [name, process.env[name]]));
    const { PATH, JAVA_HOME, FAKE_IMAGE_SPARK_HOME: SPARK_HOME } = process.env;
    env.COBASKET_SPARK_CONF += `\nspark.connect.grpc.binding.port=${port}`;
    const log = openSync(file("log"), "w");
    const child = spawn(process.execPath, [join(readFileSync(file("context"), "utf8"), "start.mjs")], {
      cwd: folder,
      env: { ...env, PATH, JAVA_HOME, SPARK_HOME, SPARK_LOCAL_IP: "127.0.0.1" },
      stdio: ["ignore", log, log],
      detached: true,
    });
    child.unref();
    writeFileSync(file(valuesOf("--name")[0]), String(child.pid));
  },
  inspect: () => console.log(process.kill(containerPid(), 0)),
  logs: () => console.log(readFileSync(file("log"), "utf8")),
  rm() {
    process.kill(-containerPid(), "SIGKILL");
    rmSync(file(args.at(-1)));
  },
};

appendFileSync(file("calls"), `${args.join(" ")}\n`);
if (args[0] === failing) fail(`ERROR: ${failing} went wrong`);
try {
  commands[args[0]]();
} catch {
  fail("Error: No such container");
}
