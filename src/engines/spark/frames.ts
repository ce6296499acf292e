import { call, col, lit } from "../../connect/column.ts";
import type { DataFrame } from "../../connect/dataframe.ts";
import type { Session } from "../../connect/session.ts";
import type { Control } from "../../core/control.ts";
import type { Dataset, Job } from "../../core/engine.ts";
import { InputError } from "../../core/errors.ts";
import type { BasketSource, Encoding } from "../../core/source.ts";
import { Piped } from "./dataset.ts";
import { SparkJob } from "./job.ts";
import { WORD } from "./wire.ts";

/** Baskets that live in a cluster. Its `load` is `loadFrame`. */
export interface FrameSource extends BasketSource {
  readonly session: Session;
  /** A row for every basket, empty ones too: `chunk INT`, `items ARRAY<INT>`, and with `withKeys` also `id STRING`. */
  frame(encoding: Encoding, control: Control): Promise<DataFrame>;
}

/** Packs the baskets into blocks on the executors, where they stay cached for the job. */
export async function loadFrame(anyJob: Job, source: FrameSource, encoding: Encoding): Promise<Dataset> {
  const job = jobOf(anyJob, source);
  const id = encoding.withKeys ? call("concat", "k", call("hex", call("encode", col("id"), "UTF-16BE"))) : lit("");
  const line = call("concat", WORD.basket, id, ":", call("array_join", col("items").cast("array<string>"), ","));
  const rows = (await source.frame(encoding, job.control)).select(col("chunk").as("key"), line.as("line"));
  const { baskets } = await source.summary(job.control);
  return new Piped(job, baskets, async () => rows, { steps: [], grouped: false }).cache();
}

function jobOf(job: Job, source: FrameSource): SparkJob {
  if (job instanceof SparkJob && job.session === source.session) return job;
  throw new InputError("Baskets that Spark has read can be mined only on that connection. Pass it as `engine`.");
}
