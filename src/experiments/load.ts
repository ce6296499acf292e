import { isClusterLocation } from "../cluster/location.ts";
import { InputError } from "../core/errors.ts";
import type { BasketSource } from "../core/source.ts";
import type { SparkEngine } from "../engines/spark/engine.ts";
import type { ReadOptions } from "../input/options.ts";
import { readBaskets } from "../input/read-baskets.ts";

/** Reads files here, or URLs in the cluster, and counts the items, so that none of it is left for a timed run. */
export async function load(paths: string[], options: ReadOptions, engine?: SparkEngine): Promise<BasketSource> {
  const url = paths.find(isClusterLocation);
  if (url && !engine) throw new InputError(`Only Spark can read ${url}. Add --spark or --remote.`);
  const source: BasketSource =
    url && engine
      ? await (await import("../cluster/read.ts")).readInCluster(engine, paths, options)
      : await readBaskets(paths, options);
  await source.summary(options);
  return source;
}
