import { type Control, note } from "../core/control.ts";
import type { Dataset, Engine, Job } from "../core/engine.ts";
import { localEngine } from "../engines/local/engine.ts";

/** Streams the blocks of a plan from the engine, or from this process where the engine cannot run our tasks. */
export async function* runAnywhere(
  engine: Engine,
  control: Control,
  label: string,
  plan: (job: Job) => Promise<Dataset>,
): AsyncGenerator<Int32Array> {
  const job = await engine.startJob(control);
  try {
    if (await job.obstacle()) {
      note(control, `${label} in this process, as Spark's executors cannot run Node.`);
      yield* runAnywhere(localEngine({}), control, label, plan);
    } else {
      for await (const { data } of (await plan(job)).collect(label)) yield data;
    }
  } finally {
    await job.close();
  }
}
