import { loadChunks } from "../algorithms/chunks.ts";
import { countSets } from "../algorithms/counting.ts";
import type { Control } from "../core/control.ts";
import { withJob } from "../core/engine.ts";
import { TooManyResults } from "../core/errors.ts";
import type { Ids, ItemsetTable, Mined, SetList } from "../core/itemsets.ts";
import { breathe, finish } from "../core/pace.ts";
import type { BasketSource } from "../core/source.ts";
import { DEFAULT_MAX_RESULTS, resultLimit } from "../host/memory.ts";
import { batchesOf, narrowTableOf, tableOf } from "../kernel/expansion.ts";
import { itemsInAll, sum } from "../kernel/families.ts";
import { explainEmpty } from "./explain.ts";
import { engineOf, Inquiry } from "./inquiry.ts";
import { vocabularyOf } from "./items.ts";
import { Itemsets, type RunFacts } from "./itemsets.ts";
import { checkMineOptions, type MineOptions } from "./options.ts";
import { Run, tooMany } from "./run.ts";

/** Baskets that were read, or baskets as lists of items. */
export type MineInput = BasketSource | Iterable<Iterable<string | number>> | AsyncIterable<Iterable<string | number>>;

export interface ItemsetCounts extends RunFacts {
  readonly total: number;
  /** The number of itemsets of each size that occurs. */
  readonly bySize: Record<number, number>;
}

/** Finds the frequent itemsets, exactly. Every algorithm on every engine gives the same result. */
export async function mine(input: MineInput, options: MineOptions = {}): Promise<Itemsets> {
  const run = await startRun(input, options);
  const held: Int32Array[] = [];
  try {
    for await (const block of run.families(options.maxResults ?? DEFAULT_MAX_RESULTS)) {
      checkFits(run.bySize());
      held.push(block);
    }
  } finally {
    await run.close();
  }
  const { codes, minedOf } = describe(run, options);
  const table = await finish(narrowTableOf(held, codes, run.plan, run.bySize()), options.signal);
  const { kind = "all", minSize = 1, include = [] } = options;
  const holdsAllSubsets = kind === "all" && minSize === 1 && include.length === 0;
  return new Itemsets(minedOf(table, holdsAllSubsets), await factsOf(run, options), options.sort);
}

/** The same itemsets unsorted, a batch at a time, in flat memory. An empty result is one empty batch. */
export function mineBatches(input: MineInput, options: Omit<MineOptions, "sort"> = {}): AsyncIterable<Itemsets> {
  return streamItemsets(input, options, ({ length, offsets, items, counts }) => ({
    length,
    offsets: offsets.slice(),
    items: items.slice(),
    counts: counts.slice(),
  }));
}

/** Unless `keep` copies it, a batch is valid only until the next is asked for. */
export async function* streamItemsets(
  input: MineInput,
  options: MineOptions,
  keep = (table: ItemsetTable): ItemsetTable => table,
): AsyncIterable<Itemsets> {
  const run = await startRun(input, options);
  try {
    const { codes, minedOf } = describe(run, options);
    const { baskets, minCount } = run.plan;
    const facts = { baskets, minCount, algorithm: run.algorithm, passes: run.passes };
    for await (const block of run.families(options.maxResults ?? DEFAULT_MAX_RESULTS, { isSlowlyRead: true })) {
      for (const table of batchesOf(block, codes, run.plan)) {
        yield new Itemsets(minedOf(keep(table), false), facts, "none");
        await breathe();
        options.signal?.throwIfAborted();
      }
    }
    if (sum(run.bySize()) > 0) return;
    yield new Itemsets(minedOf(await finish(tableOf([], codes, run.plan)), false), await factsOf(run, options), "none");
  } finally {
    await run.close();
  }
}

/** How many itemsets there are, without listing them. `maxResults` does not apply. */
export async function countItemsets(input: MineInput, options: MineOptions = {}): Promise<ItemsetCounts> {
  const run = await startRun(input, options);
  try {
    await run.count();
  } finally {
    await run.close();
  }
  const total = sum(run.bySize());
  if (!Number.isSafeInteger(total)) {
    const many = Number.isFinite(total) ? `about ${total.toExponential(2)}` : "over 1e308";
    throw new TooManyResults(`There are ${many} itemsets, too many to count exactly. Use --max-size or --kind closed.`);
  }
  const bySize = Object.fromEntries([...run.bySize().entries()].filter(([, sets]) => sets > 0));
  return { ...(await factsOf(run, options)), total, bySize };
}

/** The count of the `top`-th most frequent itemset. It is never below the threshold given, or 1. */
export async function findTopCount(source: BasketSource, options: MineOptions & { top: number }): Promise<number> {
  checkMineOptions(options);
  return withJob(engineOf(options), options, async (job) => (await Inquiry.open(job, source, options)).threshold());
}

export async function sourceOf(input: MineInput, control: Control): Promise<BasketSource> {
  if (typeof input === "object" && input !== null && "itemCounts" in input) return input;
  return (await import("../input/read-baskets.ts")).readBaskets(input, {
    signal: control.signal,
    onProgress: control.onProgress,
  });
}

async function startRun(input: MineInput, options: MineOptions): Promise<Run> {
  checkMineOptions(options);
  return Run.start(await sourceOf(input, options), options);
}

/** A held itemset is its items twice, as a family and in the table, and 48 bytes for counts, places and sorting. */
function checkFits(bySize: readonly number[]): void {
  const [sets, items] = [sum(bySize), itemsInAll(bySize)];
  const meanSize = items / Math.max(1, sets);
  const limit = Math.min(resultLimit(sets, 48 + 8 * meanSize), Math.floor(2 ** 31 / meanSize));
  if (sets > limit) throw tooMany(limit, "fit in memory unless they are streamed with --sort none");
}

async function factsOf(run: Run, options: MineOptions): Promise<RunFacts> {
  const { source, baskets, minCount } = run.plan;
  const whyEmpty = sum(run.bySize()) === 0 ? await explainEmpty(source, options, minCount) : undefined;
  return { baskets, minCount, algorithm: run.algorithm, passes: run.passes, whyEmpty };
}

interface Description {
  codes: Int32Array;
  minedOf(table: ItemsetTable<Ids>, holdsAllSubsets: boolean): Mined;
}

function describe({ plan }: Run, options: MineOptions): Description {
  const { source, baskets, minCount, names } = plan;
  const { vocabulary, codes } = vocabularyOf(plan, source.facts);
  const engine = engineOf(options);
  const count = (sets: SetList, control: Control): Promise<Int32Array> =>
    withJob(engine, control, async (job) => {
      const ranks = new Int32Array(codes.length);
      for (const [rank, code] of codes.entries()) ranks[code] = rank;
      const again = { ...plan, job, load: (chunks: number) => source.load(job, { names, chunks }) };
      return countSets(again, await loadChunks(again), { ...sets, items: sets.items.map((code) => ranks[code]) });
    });
  const { maxSize } = options;
  return {
    codes,
    minedOf: (table, holdsAllSubsets) => ({
      source,
      engine,
      baskets,
      minCount,
      maxSize,
      vocabulary,
      table,
      holdsAllSubsets,
      count,
    }),
  };
}
