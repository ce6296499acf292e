import { InputError } from "../../core/errors.ts";
import { flagOf } from "../../core/wording.ts";
import { RUNTIMES } from "../../engines/spark/launcher/options.ts";
import { defineCommand } from "../command.ts";

export default defineCommand({
  operands: "start|stop|status",
  groups: {
    Start: {
      runtime: { type: "text", choices: RUNTIMES, describe: "Where to run it (default: Docker if an engine answers)" },
      cores: { type: "number", describe: "Tasks at once (default: all cores)" },
      memory: { type: "text", describe: "Java's heap, such as 4g (default: a third of the memory)" },
      port: { type: "number", describe: "On 127.0.0.1 (default: 15002; 0 takes any free port)" },
      conf: { type: "list", describe: "A Spark setting as KEY=VALUE; may be repeated" },
      idleMinutes: { type: "number", describe: "End after this long without a client (default: never)" },
    },
  },
  examples: ["spark start --cores 4 --memory 8g", "spark status", "spark stop"],

  async run(values, { operands, signal, onProgress }) {
    const [action] = operands;
    if (operands.length !== 1 || !["start", "stop", "status"].includes(action)) {
      throw new InputError("Give one of start, stop and status, as in `cobasket spark start`.");
    }
    const { runtime, cores, memory, port, conf, idleMinutes } = values;
    const options = { runtime, cores, memory, port, conf, idleMinutes };
    const given = Object.entries(options).find(([, value]) => value !== undefined);
    if (given && action !== "start")
      throw new InputError(`${flagOf(given[0])} applies only to \`cobasket spark start\`.`);

    const launcher = await import("../../engines/spark/launcher/launcher.ts");
    if (action === "stop") {
      const wasRunning = await launcher.stopLocalSpark({ signal, onProgress });
      console.log(wasRunning ? "Stopped the local Spark server." : "No local Spark server is running.");
      return 0;
    }
    if (action === "start") await launcher.startLocalSpark({ ...options, signal, onProgress });
    const server = await launcher.localSparkStatus();
    if (!server) {
      console.log("No local Spark server is running. `cobasket spark start` or --spark starts one.");
      return 0;
    }
    const how = server.runtime === "docker" ? `container ${server.name}` : `native, process ${server.pid}`;
    console.log(`Spark is ${server.ready ? "running" : "starting"} at ${server.url} (${how}).`);
    console.log(launcher.lifetimeOf(server));
    console.log(`Token: in ${server.stateFile}\nLog:   ${server.log}`);
    return 0;
  },
});
