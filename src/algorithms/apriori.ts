import { finish } from "../core/pace.ts";
import { familiesOf, frequentAmong, itemsIn, joinAndPrune, levelOf, singles } from "../kernel/levels.ts";
import { loadChunks } from "./chunks.ts";
import { countEverywhere, ShrinkingChunks } from "./counting.ts";
import type { Plan } from "./plan.ts";
import { splitByItem } from "./split.ts";

/** Agrawal and Srikant: a pass for each size, over the candidates whose subsets are all frequent. */
export async function* apriori(plan: Plan): AsyncGenerator<Int32Array> {
  const { minCount, maxSize, limit } = plan;
  const { signal } = plan.job.control;
  const items = plan.names.length;

  const first = frequentAmong(singles(plan.counts), minCount);
  plan.endPass({ name: "size 1", frequent: first.length });
  yield familiesOf(first);
  if (maxSize < 2) return;

  const pairs: Int32Array[] = [];
  for await (const block of splitByItem(plan, "pairs")) pairs.push(block);
  let level = await finish(levelOf(pairs, items), signal);
  plan.endPass({ name: "size 2", candidates: (first.length * (first.length - 1)) / 2, frequent: level.length });
  yield* pairs;

  let chunks: ShrinkingChunks | undefined;
  for (let size = 3; size <= maxSize; size++) {
    const candidates = await finish(joinAndPrune(level, limit), signal);
    if (candidates.length === 0) return;
    chunks ??= new ShrinkingChunks(await loadChunks(plan));
    await chunks.shrink(itemsIn(candidates, items), size);
    level = frequentAmong(await countEverywhere(plan, chunks, candidates), minCount);
    plan.endPass({ name: `size ${size}`, candidates: candidates.length, frequent: level.length });
    yield familiesOf(level);
  }
}
