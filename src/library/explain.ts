import { withJob } from "../core/engine.ts";
import type { BasketSource } from "../core/source.ts";
import { counted, formatCount } from "../core/wording.ts";
import { engineOf, Inquiry } from "./inquiry.ts";
import type { MineOptions } from "./options.ts";

/** The search for a threshold that works may go down to a count of 1, so it gets only this long. */
const SEARCH_MS = 5000;

/** Why no itemset was found at this count, and what would find one. */
export async function explainEmpty(source: BasketSource, options: MineOptions, minCount: number): Promise<string> {
  const { kind = "all", minSize = 1, include = [] } = options;
  const timeUp = AbortSignal.timeout(SEARCH_MS);
  const signal = options.signal ? AbortSignal.any([options.signal, timeUp]) : timeUp;
  const needed = `${counted(minCount, "basket")} ${minCount === 1 ? "is" : "are"} needed`;
  const isNarrowed = minSize > 1 || include.length > 0;
  try {
    const best = await withJob(engineOf(options), { signal }, async (job) => {
      const inquiry = await Inquiry.open(job, source, options);
      if (isNarrowed || options.exclude?.length) return inquiry.topCount(1, 1, { kind: "all" });
      return inquiry.summary.highestCount;
    });
    if (!best)
      return `No basket holds ${isNarrowed ? "an itemset that fits --min-size, --max-size and --include" : "an item"}.`;
    if (best >= minCount)
      return `Itemsets are frequent, but --kind ${kind} keeps none of the sizes asked for. Try --kind all.`;
    const subject = isNarrowed ? "itemset that qualifies" : "item";
    return `${needed}, and the best ${subject} has ${formatCount(best)}. Try --min-count ${best}.`;
  } catch (error) {
    if (!timeUp.aborted || options.signal?.aborted) throw error;
    return `${needed}, and no itemset that qualifies has so many. Lower the threshold, or try --top 10.`;
  }
}
