import type { Control } from "../core/control.ts";
import { TooManyResults } from "../core/errors.ts";
import { type ItemsetTable, type Mined, widened } from "../core/itemsets.ts";
import { finish } from "../core/pace.ts";
import { formatCount } from "../core/wording.ts";
import { Criteria, type RuleFilter } from "./criteria.ts";
import { runAnywhere } from "./run-task.ts";
import { withSubsets } from "./sides.ts";
import { RULE_WIDTH, type RuleContext, type RuleTable, unpackRules } from "./table.ts";
import { LOOKUPS_PER_PAUSE, STRIPE, splitTask } from "./tasks.ts";

/** With fewer possible rules than this, another task would cost more than it saves. */
const SPLITS_PER_PIECE = 200_000;

/** What the sizes and counts of the sets alone say of the number of rules. */
interface Range {
  least: number;
  most: number;
}

/** Turns one result into the rules that pass one filter, on the engine that mined it. */
export class RuleGenerator {
  readonly #mined: Mined;
  readonly #criteria: Criteria;
  readonly #control: Control;
  readonly #range: Range;

  static async create(mined: Mined, filter: RuleFilter, control: Control): Promise<RuleGenerator> {
    const criteria = new Criteria(filter);
    const table = widened(mined.table);
    return new RuleGenerator(
      { ...mined, table },
      criteria,
      control,
      await finish(rangeOf(table, criteria), control.signal),
    );
  }

  private constructor(mined: Mined, criteria: Criteria, control: Control, range: Range) {
    this.#mined = mined;
    this.#criteria = criteria;
    this.#control = control;
    this.#range = range;
  }

  /** All the rules, in no particular order. */
  async collect(limit: number): Promise<RuleTable> {
    refuseAbove(limit, this.#range.least);
    const context = await this.#context(false);
    const blocks: Int32Array[] = [];
    let total = 0;
    for await (const block of this.#run(context.sides, false)) {
      total += block.length / RULE_WIDTH;
      refuseAbove(limit, total);
      blocks.push(block);
    }
    return unpackRules(context, blocks);
  }

  /** The same in batches. Where there could be too many they are counted first, so a refusal comes before any. */
  async *stream(limit: number): AsyncGenerator<RuleTable> {
    refuseAbove(limit, this.#range.least);
    const context = await this.#context(false);
    if (this.#range.most > limit) await this.#tally(context.sides, limit);
    for await (const block of this.#run(context.sides, false)) yield unpackRules(context, [block]);
  }

  /** The number of rules by the number of their items. */
  async count(): Promise<Record<number, number>> {
    return this.#tally((await this.#context(true)).sides, Number.POSITIVE_INFINITY);
  }

  async #tally(sides: ItemsetTable, limit: number): Promise<Record<number, number>> {
    const bySize: Record<number, number> = {};
    let total = 0;
    for await (const block of this.#run(sides, true)) {
      for (const [size, count] of new Float64Array(Int32Array.from(block).buffer).entries()) {
        if (count > 0) bySize[size] = (bySize[size] ?? 0) + count;
        total += count;
      }
      refuseAbove(limit, total);
    }
    return bySize;
  }

  async #context(countOnly: boolean): Promise<RuleContext> {
    const { baskets, vocabulary } = this.#mined;
    return { baskets, vocabulary, sides: await withSubsets(this.#mined, this.#criteria, countOnly, this.#control) };
  }

  async *#run({ length, offsets, items, counts }: ItemsetTable, countOnly: boolean): AsyncGenerator<Int32Array> {
    if (this.#range.most === 0) return;
    const sets = this.#mined.table.length;
    const { filter } = this.#criteria;
    const params = { offsets, items, counts: counts.subarray(0, length), sets, filter, countOnly };
    yield* runAnywhere(this.#mined.engine, this.#control, "Making rules", async (job) => {
      const pieces = Math.ceil(Math.min(this.#range.most / SPLITS_PER_PIECE, sets / STRIPE, job.slots * 16));
      const blocks = Array.from({ length: pieces }, (_, piece) => ({ key: piece, data: Int32Array.of(piece, pieces) }));
      return (await job.distribute(blocks)).map(splitTask, params);
    });
  }
}

function* rangeOf(table: ItemsetTable, criteria: Criteria): Generator<undefined, Range> {
  const range = { least: 0, most: 0 };
  for (let set = 0; set < table.length; set++) {
    const splits = criteria.countSplits(table, set);
    range.most += splits;
    if (splits > 0 && criteria.passesWhole(table, set)) range.least += splits;
    if ((set + 1) % LOOKUPS_PER_PAUSE === 0) yield;
  }
  return range;
}

function refuseAbove(limit: number, atLeast: number): void {
  if (atLeast <= limit) return;
  throw new TooManyResults(
    `There are at least ${formatCount(atLeast)} rules, and the limit is ${formatCount(limit)} (--max-results, or what fits in memory).\n` +
      "Add --max-consequent 1, --max-size or --non-redundant, or raise a threshold. --count-only counts them.",
  );
}
