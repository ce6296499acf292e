import { isClusterLocation } from "../cluster/location.ts";
import { refuseGiven } from "../core/checks.ts";
import { InputError } from "../core/errors.ts";
import type { BasketSource } from "../core/source.ts";
import type { SparkEngine } from "../engines/spark/engine.ts";
import { type OpenOptions, openBaskets } from "../library/open-baskets.ts";
import type { Context, Values } from "./command.ts";
import type { sparkFlags } from "./flags/mining.ts";

type SparkValues = Values<typeof sparkFlags>;

export function wantsSpark({ spark, remote }: SparkValues): boolean {
  return spark === true || remote !== undefined;
}

/** The Spark session that the flags ask for, if any. It is released when the command ends. */
export async function openEngine(values: SparkValues, context: Context): Promise<SparkEngine | undefined> {
  const { remote, runtime, executorNode } = values;
  if (!wantsSpark(values)) {
    refuseGiven(values, ["runtime", "executorNode"], "applies only on Spark. Add --spark.");
    return undefined;
  }
  if (remote !== undefined) refuseGiven(values, ["runtime"], "is for a local server, so it does not go with --remote.");
  const { connectSpark } = await import("../engines/spark/engine.ts");
  const { signal, onProgress } = context;
  const spark = await connectSpark(remote, { runtime, executorNode, signal, onProgress });
  context.defer(() => spark.close());
  return spark;
}

/** The baskets in the command's files, read here or by Spark, and the engine to mine them on. */
export async function openInput(
  values: SparkValues & OpenOptions,
  context: Context,
): Promise<{ source: BasketSource; engine: SparkEngine | undefined }> {
  const { operands: files, signal, onProgress } = context;
  if (files.length === 0) throw new InputError("Name a file to read, or - for standard input. --help has examples.");
  // A local file comes first, so that a mistake in it is not reported only after Spark has started.
  const reader = files.some(isClusterLocation) ? await openEngine(values, context) : undefined;
  const source = await openBaskets(files, { ...values, engine: reader, signal, onProgress });
  return { source, engine: reader ?? (await openEngine(values, context)) };
}
