import { identity } from "./arrays.ts";
import { Database } from "./database.ts";
import { lcm } from "./lcm.ts";
import type { Miner } from "./miner.ts";
import { Projection } from "./projection.ts";

/**
 * Counts all pairs directly, one row of the triangular matrix at a time. The whole matrix for 100,000 items
 * would take 20 GB.
 */
export const pairCounter: Miner = {
  prepare: lcm.prepare,

  *mine(prepared, items, sink) {
    const database = Database.unpack(prepared, identity(sink.core.length));
    const partners = new Projection(database.itemCount);
    sink.coreSize = 1;
    for (const item of items) {
      sink.core[0] = item;
      partners.count(database, item, item);
      for (let i = 0; i < partners.seenCount; i++) {
        const count = partners.counts[partners.seen[i]];
        if (count >= sink.minCount) sink.reportWith(partners.seen[i], count);
      }
      partners.clear();
      sink.work += partners.rowCount;
      if (sink.due) yield sink.pause();
    }
  },
};
