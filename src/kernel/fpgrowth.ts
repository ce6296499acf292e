import { atLeast, identity, sortRange } from "./arrays.ts";
import { Branch } from "./branch.ts";
import { Database } from "./database.ts";
import { COUNT, FpTree, ITEM, LINK, PARENT } from "./fp-tree.ts";
import type { Findings, Miner } from "./miner.ts";
import type { Sink } from "./sinks.ts";

/** FP-Growth: an item's branch is a conditional tree, made of the paths above that item's nodes. */
export const fpgrowth: Miner = {
  *prepare(blocks, items) {
    // Merging equal baskets first bounds the number of nodes far better than the raw size does.
    const database = yield* Database.of(blocks, items);
    const path = new Int32Array(items);
    const tree = new FpTree();
    let nodes = 0;
    for (let i = 0; i < database.rowCount; i++) nodes += database.itemsOf(i, path);
    tree.reset(items, nodes);
    for (let i = 0; i < database.rowCount; i++) {
      tree.insert(path, 0, database.itemsOf(i, path), database.weightOf(i));
      if (i % 4096 === 0) yield;
    }
    return tree.pack();
  },

  *mine(prepared, items, sink) {
    const root = FpTree.unpack(prepared, identity(sink.core.length));
    yield* new Growth(sink).grow(root, items, 0);
  },
};

class Growth {
  readonly #sink: Sink;
  readonly #branch: Branch;
  /** The conditional tree at each depth. */
  readonly #trees: FpTree[] = [];
  /** An item's number in the next tree, plus 1, or 0 if it is dropped. */
  readonly #renumbered: Int32Array;
  readonly #path: Int32Array;
  /** The nodes on the paths last counted, which bounds the size of the conditional tree. */
  #visited = 0;

  constructor(sink: Sink) {
    this.#sink = sink;
    this.#branch = new Branch(sink.core.length);
    this.#renumbered = new Int32Array(sink.core.length);
    this.#path = new Int32Array(sink.core.length + 1);
  }

  *grow(tree: FpTree, items: Iterable<number>, depth: number): Findings {
    const sink = this.#sink;
    const { coreSize, optionalSize } = sink;
    if (depth === this.#trees.length) this.#trees.push(new FpTree());
    const conditional = this.#trees[depth];
    for (const item of items) {
      if (this.#enter(tree, item, conditional))
        yield* this.grow(conditional, Array(conditional.itemCount).keys(), depth + 1);
      sink.coreSize = coreSize;
      sink.optionalSize = optionalSize;
      if (sink.due) yield sink.pause();
    }
  }

  /** Adds an item to the sink's set and reports it. Returns true if it built a conditional tree to go on with. */
  #enter(tree: FpTree, item: number, conditional: FpTree): boolean {
    const sink = this.#sink;
    const branch = this.#branch;
    const support = this.#countPaths(tree, item);
    sink.work += 1 + (this.#visited >> 2);
    const goesOn =
      support >= sink.minCount &&
      branch.choose(item, support, tree.names, sink) &&
      branch.report(support, tree.names, sink);
    if (goesOn) this.#insertPaths(tree, item, conditional);
    branch.clear();
    return goesOn;
  }

  #countPaths({ nodes, heads }: FpTree, item: number): number {
    let support = 0;
    let visited = 0;
    for (let node = heads[item]; node !== 0; node = nodes[node + LINK]) {
      const count = nodes[node + COUNT];
      support += count;
      for (let above = nodes[node + PARENT]; above !== 0; above = nodes[above + PARENT], visited++) {
        this.#branch.add(nodes[above + ITEM], count);
      }
    }
    this.#visited = visited;
    return support;
  }

  #insertPaths({ nodes, heads, names }: FpTree, item: number, conditional: FpTree): void {
    const { seen, kept } = this.#branch;
    const renumbered = this.#renumbered;
    const path = this.#path;
    conditional.reset(kept, kept < 30 ? Math.min(this.#visited, 1 << kept) : this.#visited);
    conditional.names = atLeast(conditional.names, kept);
    for (let i = 0; i < kept; i++) {
      renumbered[seen[i]] = i + 1;
      conditional.names[i] = names[seen[i]];
    }
    for (let node = heads[item]; node !== 0; node = nodes[node + LINK]) {
      // Filled from the back, so that it is nearly sorted already.
      let start = path.length;
      for (let above = nodes[node + PARENT]; above !== 0; above = nodes[above + PARENT]) {
        const number = renumbered[nodes[above + ITEM]];
        path[start - 1] = number - 1;
        start -= -number >>> 31;
      }
      sortRange(path, start, path.length);
      conditional.insert(path, start, path.length, nodes[node + COUNT]);
    }
    for (let i = 0; i < kept; i++) renumbered[seen[i]] = 0;
  }
}
