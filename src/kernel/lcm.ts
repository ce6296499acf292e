import { identity } from "./arrays.ts";
import { Database, END, MASK_ITEMS } from "./database.ts";
import { MACHINE_ITEMS, runMachine } from "./machine.ts";
import { MaximalTest } from "./maximal.ts";
import type { Findings, Miner } from "./miner.ts";
import { Projection } from "./projection.ts";
import type { Sink } from "./sinks.ts";

/** LCM: each item's branch is the rows that hold it, reduced to the more frequent items that are still frequent there. */
export const lcm: Miner = {
  *prepare(blocks, items) {
    const database = yield* Database.of(blocks, items);
    database.deliver();
    return database.pack();
  },

  *mine(prepared, items, sink) {
    const root = Database.unpack(prepared, identity(sink.core.length));
    const search = new Search(sink);
    for (const item of items) {
      if (search.enter(root, item, 0)) yield* search.descend(0);
      sink.coreSize = sink.optionalSize = 0;
      if (sink.due) yield sink.pause();
    }
  },
};

class Search {
  readonly #sink: Sink;
  readonly #projection: Projection;
  readonly #maximal: MaximalTest | undefined;
  /** The reduced database at each depth. */
  readonly #levels: Database[] = [];

  constructor(sink: Sink) {
    this.#sink = sink;
    this.#projection = new Projection(sink.core.length);
    this.#maximal = sink.maximal ? new MaximalTest(sink.minCount) : undefined;
  }

  /** Adds an item to the sink's set and mines its branch, unless that is too large: then it returns true. */
  enter(parent: Database, item: number, depth: number): boolean {
    const sink = this.#sink;
    const projection = this.#projection;
    // Prefix-preserving closure has to look at the later items too.
    const support = projection.count(parent, item, sink.closed ? END : item);
    sink.work += projection.rowCount;
    const goesOn =
      support >= sink.minCount &&
      projection.choose(item, support, parent.names, sink) &&
      projection.report(support, parent.names, sink);
    if (depth === this.#levels.length) this.#levels.push(new Database());
    const database = this.#levels[depth];
    if (goesOn) projection.reduce(parent.names, database);
    projection.clear();
    if (!goesOn) return false;
    const done = this.#machineItems(database);
    if (done > 0) runMachine(database, done, sink, this.#maximal);
    return done < database.candidates;
  }

  /** Mines the items that `enter` left at this depth. */
  *descend(depth: number): Findings {
    const sink = this.#sink;
    const { coreSize, optionalSize } = sink;
    const database = this.#levels[depth];
    database.deliver();
    for (let item = this.#machineItems(database); item < database.candidates; item++) {
      if (this.enter(database, item, depth + 1)) yield* this.descend(depth + 1);
      sink.coreSize = coreSize;
      sink.optionalSize = optionalSize;
      if (sink.due) yield sink.pause();
    }
  }

  /** The machine sees only masks, so it cannot test closedness where there are tails. */
  #machineItems({ itemCount, candidates }: Database): number {
    return this.#sink.closed && itemCount > MASK_ITEMS ? 0 : Math.min(candidates, MACHINE_ITEMS);
  }
}
