import type { Plan } from "../algorithms/plan.ts";
import { type Question, topCount } from "../algorithms/top.ts";
import { note, type Pass } from "../core/control.ts";
import type { Dataset, Engine, Job } from "../core/engine.ts";
import { InputError } from "../core/errors.ts";
import { ceilingOf } from "../core/fraction.ts";
import { now } from "../core/pace.ts";
import type { BasketSource, BasketSummary } from "../core/source.ts";
import { counted, formatCount } from "../core/wording.ts";
import { localEngine } from "../engines/local/engine.ts";
import { resultLimit } from "../host/memory.ts";
import { rankItems, resolveItems } from "./items.ts";
import { bytesOf, type MineOptions, supportOf } from "./options.ts";

const DEFAULT_TOP = 1000;
/** The default threshold steps over a tie that would bring in more itemsets than this. */
const MOST_WITH_TIES = 50_000;
/** An itemset in an algorithm's own tables: a record, an index entry and a copy. */
const BYTES_PER_CANDIDATE = 160;

export function engineOf({ engine, threads, memory }: MineOptions): Engine {
  return engine ?? localEngine({ threads, memory: memory === undefined ? undefined : bytesOf(memory) });
}

/** A caller's options, held against the data: what they ask at any threshold, and which threshold they mean. */
export class Inquiry {
  readonly job: Job;
  readonly source: BasketSource;
  readonly options: MineOptions;
  readonly summary: BasketSummary;
  readonly #included: string[];
  readonly #excluded: string[];

  private constructor(job: Job, source: BasketSource, options: MineOptions, summary: BasketSummary, items: string[][]) {
    this.job = job;
    this.source = source;
    this.options = options;
    this.summary = summary;
    [this.#included, this.#excluded] = items;
  }

  static async open(job: Job, source: BasketSource, options: MineOptions): Promise<Inquiry> {
    const summary = await source.summary(job.control);
    const included = await resolveItems(source, "include", options.include, job.control);
    const excluded = await resolveItems(source, "exclude", options.exclude, job.control);
    const both = included.find((item) => excluded.includes(item));
    if (both) throw new InputError(`"${both}" is given to both --include and --exclude. Drop one of them.`);
    return new Inquiry(job, source, options, summary, [included, excluded]);
  }

  /** The plan at this threshold, and the ranks of the items to include. Its passes go to `onPass`. */
  async at(
    minCount: number,
    changes: MineOptions = {},
    onPass?: (pass: Pass) => void,
  ): Promise<{ plan: Plan; required: Int32Array }> {
    const { job, source } = this;
    const { minSize = 1, maxSize, kind = "all", maxResults, ...options } = { ...this.options, ...changes };
    let passStart = now();
    const frequent = rankItems(await source.itemCounts(minCount, job.control), this.#excluded);
    const isPossible = this.#included.every((item) => frequent.names.includes(item));
    const { names, counts } = isPossible ? frequent : { names: [], counts: new Int32Array(0) };
    const loaded = new Map<number, Promise<Dataset>>();
    const plan: Plan = {
      job,
      source,
      baskets: this.summary.baskets,
      names,
      counts,
      minCount,
      minSize,
      maxSize: Math.min(maxSize ?? names.length, names.length),
      kind,
      // Candidates outnumber results, so a low limit on the results must not hold for them.
      limit: resultLimit(Math.max(maxResults ?? 0, resultLimit(undefined, 1)), BYTES_PER_CANDIDATE),
      partitions: options.partitions,
      localMiner: options.localMiner,
      stages: options.stages,
      buckets: options.buckets,
      load(chunks) {
        const dataset = loaded.get(chunks) ?? source.load(job, { names, chunks });
        loaded.set(chunks, dataset);
        return dataset;
      },
      endPass(pass) {
        onPass?.({ ...pass, seconds: (now() - passStart) / 1000 });
        passStart = now();
      },
    };
    return { plan, required: Int32Array.from(isPossible ? this.#included : [], (item) => names.indexOf(item)) };
  }

  /** The count of the K-th most frequent answer, or undefined if fewer than K reach `floor`. */
  topCount(top: number, floor: number, changes: MineOptions = {}, from?: number): Promise<number | undefined> {
    const question: Question = {
      highestCount: this.summary.highestCount,
      at: (minCount) => this.at(minCount, changes),
    };
    return topCount(question, top, floor, from);
  }

  /** The count that the threshold options give outright, if they do. */
  givenCount(): number | undefined {
    const { minSupport, minCount } = this.options;
    return minSupport === undefined ? minCount : Math.max(1, ceilingOf(supportOf(minSupport), this.summary.baskets));
  }

  async threshold(): Promise<number> {
    const { top, kind } = this.options;
    const given = this.givenCount();
    // Which sets are maximal depends on the threshold, so their ranking cannot set it.
    if (top === undefined || kind === "maximal") return given ?? this.#defaultCount();
    return (await this.topCount(top, given ?? 1)) ?? given ?? 1;
  }

  async #defaultCount(): Promise<number> {
    const { minSize = 1, maxSize } = this.options;
    const changes: MineOptions = { kind: "all", minSize: maxSize === 1 ? 1 : Math.max(2, minSize) };
    const found = await this.topCount(DEFAULT_TOP, 2, changes);
    const isFlood = found && (await this.topCount(MOST_WITH_TIES, found, changes, found));
    const stepsOver = isFlood && (await this.topCount(1, found + 1, changes, found + 1));
    const count = stepsOver ? found + 1 : (found ?? 2);
    const why = found
      ? `which gives about the ${formatCount(DEFAULT_TOP)} most frequent combinations`
      : `all that is in ${counted(2, "basket")} or more`;
    note(
      this.job.control,
      `No threshold given: using --min-count ${count}, ${stepsOver ? "just above a flood of ties" : why}.`,
    );
    return count;
  }
}
