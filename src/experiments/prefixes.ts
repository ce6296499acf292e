import { Baskets } from "../core/baskets.ts";
import { type Control, note } from "../core/control.ts";
import { type Engine, withJob } from "../core/engine.ts";
import { IntList } from "../core/int-list.ts";
import { compareNames } from "../core/names.ts";
import type { BasketSource } from "../core/source.ts";
import { localEngine } from "../engines/local/engine.ts";

/** Returns a function that gives the first baskets in order of id, so that each size holds the ones before it. */
export function prefixesOf(baskets: Baskets): (size: number) => Baskets {
  const { keyOf } = baskets.parts;
  if (!keyOf) return (size) => baskets.filter((position) => position < size);
  const keys = Array.from({ length: baskets.size }, (_, position) => keyOf(position));
  const numbers = keys.map(Number);
  const order = Int32Array.from(keys.keys());
  if (numbers.some(Number.isNaN)) order.sort((a, b) => compareNames(keys[a], keys[b]));
  else order.sort((a, b) => numbers[a] - numbers[b] || compareNames(keys[a], keys[b]));
  const places = new Int32Array(order.length);
  for (const [place, position] of order.entries()) places[position] = place;
  return (size) => baskets.filter((position) => places[position] < size);
}

/** Only baskets in memory can be put in order and cut, so those of any other source are fetched. */
export async function inMemory(source: BasketSource, options: Control & { engine?: Engine }): Promise<Baskets> {
  if (source instanceof Baskets) return source;
  note(options, "Fetching the baskets, to put them in order of id.");
  const { names } = await source.itemCounts(1, options);
  const keys: string[] = [];
  const [offsets, items] = [new IntList(), new IntList()];
  offsets.push(0);
  await withJob(options.engine ?? localEngine(), options, async (job) => {
    const blocks = await source.load(job, { names, chunks: job.slots, withKeys: true });
    for await (const { data } of blocks.collect("Fetching")) {
      for (let at = 0; at < data.length; at += 1 + data[at]) {
        keys.push(data.subarray(at + 1, at + 1 + data[at]).reduce((key, unit) => key + String.fromCharCode(unit), ""));
        at += 1 + data[at];
        items.append(data, at + 1, at + 1 + data[at]);
        offsets.push(items.length);
      }
    }
  });
  const ids = new Map(names.map((name, id) => [name, id]));
  return new Baskets({
    segments: [{ offsets: offsets.take(), items: items.take() }],
    items: { size: names.length, name: (id) => names[id], find: (name) => ids.get(name) ?? -1 },
    keyOf: (position) => keys[position],
    facts: source.facts,
  });
}
