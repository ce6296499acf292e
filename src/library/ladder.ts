import { TooManyResults } from "../core/errors.ts";
import { ceilingOf } from "../core/fraction.ts";
import type { BasketSource } from "../core/source.ts";
import { countItemsets } from "./mine.ts";
import { type MineOptions, supportOf } from "./options.ts";

/** A threshold, and the number of itemsets that it gives: null if they could not be counted in the time allowed. */
export interface Rung {
  /** A round share, as it would be typed. */
  minSupport: string;
  minCount: number;
  itemsets: number | null;
}

const PERCENTS = [100, 99, 98, 95, 90, 80, 70, 60, 50, 40, 30, 20, 15, 10, 7, 5, 3, 2, 1];
const SMALL_PERCENTS = [0, 1, 2, 3, 4, 5].flatMap((zeros) =>
  [5, 2, 1].map((digit) => `0.${"0".repeat(zeros)}${digit}`),
);
/** Nobody needs to know what lies below a threshold that gives this many. */
const PLENTY = 200_000;
const LOCAL_SECONDS = 2.5;
const SPARK_SECONDS = 60;

export type LadderOptions = Pick<MineOptions, "engine" | "threads" | "memory" | "signal">;

/** A few thresholds from high to low, each giving several times as many itemsets as the one before. */
export async function thresholdLadder(
  source: BasketSource,
  { engine, threads, memory, signal }: LadderOptions,
): Promise<Rung[]> {
  const { baskets, highestCount, occurrences } = await source.summary({ signal });
  // Every count passes over the baskets once, so large inputs get longer.
  const seconds = (engine ? SPARK_SECONDS : LOCAL_SECONDS) + occurrences / 1e7;
  const deadline = AbortSignal.timeout(Math.ceil(seconds * 1000));
  const options = { engine, threads, memory, signal: signal ? AbortSignal.any([signal, deadline]) : deadline };
  const rungs: Rung[] = [];
  for (const percent of [...PERCENTS, ...SMALL_PERCENTS]) {
    const minSupport = `${percent}%`;
    const minCount = ceilingOf(supportOf(minSupport), baskets);
    const last = rungs.at(-1);
    if (minCount > highestCount || minCount === last?.minCount) continue;
    if (last && (last.itemsets === null || last.itemsets > PLENTY || minCount < 2)) break;
    const itemsets = await countItemsets(source, { ...options, minCount }).then(
      ({ total }) => total,
      (error) => {
        if (signal?.aborted || !(deadline.aborted || error instanceof TooManyResults)) throw error;
        return null;
      },
    );
    rungs.push({ minSupport, minCount, itemsets });
  }
  return thinned(rungs);
}

/** Works up from the lowest threshold, and leaves out those that add little. */
function thinned(rungs: readonly Rung[]): Rung[] {
  const factor = rungs.length > 8 ? 3 : 1;
  const kept: Rung[] = [];
  for (const rung of rungs.toReversed()) {
    const below = kept[0]?.itemsets ?? Number.POSITIVE_INFINITY;
    if (kept.length === 0 || (kept.length < 8 && (rung.itemsets ?? 0) * factor < below)) kept.unshift(rung);
  }
  return kept;
}
