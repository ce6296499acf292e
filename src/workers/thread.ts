/* A worker thread of the local engine. */
import { parentPort } from "node:worker_threads";
import { packError } from "../core/errors.ts";
import { paced } from "../core/pace.ts";
import { BLOCKS_AHEAD, inputOf, type Opening, type Reply, type Request, type Work } from "../engines/local/messages.ts";
import { taskNamed } from "./tasks.ts";

function serve({ task, params, port }: Opening): void {
  const closing = new AbortController();
  const reply = (message: Reply): void => port.postMessage(message);
  let ahead = 0;
  let resume = (): void => {};

  async function run(work: Work): Promise<void> {
    for await (const block of paced(taskNamed(task).run(inputOf(work), params), closing.signal)) {
      reply(block);
      if (++ahead < BLOCKS_AHEAD) continue;
      await new Promise<void>((resolve) => {
        resume = resolve;
      });
    }
    reply("done");
  }

  port.on("close", () => closing.abort());
  port.on("message", (request: Request) => {
    if (request !== "taken") run(request).catch((error) => reply({ error: packError(error) }));
    else if (--ahead < BLOCKS_AHEAD) resume();
  });
}

parentPort?.on("message", serve).postMessage("ready");
