import { type AlgorithmName, choose, methods } from "../algorithms/choose.ts";
import { bytesInOneTask, fewestChunks } from "../algorithms/chunks.ts";
import type { Plan } from "../algorithms/plan.ts";
import { answer, canFindAny } from "../algorithms/question.ts";
import { Baskets } from "../core/baskets.ts";
import { note, type Pass } from "../core/control.ts";
import { TooManyResults } from "../core/errors.ts";
import type { BasketSource } from "../core/source.ts";
import { formatCount } from "../core/wording.ts";
import { localEngine } from "../engines/local/engine.ts";
import { DEFAULT_MAX_RESULTS } from "../host/memory.ts";
import { filterFamilies, Shapes, sum } from "../kernel/families.ts";
import { Leaderboard } from "../kernel/leaderboard.ts";
import { engineOf, Inquiry } from "./inquiry.ts";
import type { MineOptions } from "./options.ts";

/** How long a method that lists candidates may run before lcm checks whether it has any hope. */
const PATIENCE_MS = { local: 1500, spark: 5000 };
/** The check costs more on a large input, so there it waits longer. */
const BYTES_PER_PATIENT_MS = 100_000;

export function tooMany(limit: number, why = "--max-results allows"): TooManyResults {
  return new TooManyResults(
    `There are over ${formatCount(limit)} itemsets, more than ${why}. ` +
      "Raise the threshold, or use --max-size, --kind closed, --top or --count-only.",
  );
}

/** One run of an algorithm, from the options to the families. It has to be closed. */
export class Run {
  readonly plan: Plan;
  readonly algorithm: AlgorithmName;
  readonly passes: Pass[];
  /** The shapes of the families so far. */
  readonly #shapes = new Shapes();
  readonly #inquiry: Inquiry;
  readonly #required: Int32Array;
  readonly #stop: AbortController;

  private constructor(
    inquiry: Inquiry,
    stop: AbortController,
    passes: Pass[],
    plan: Plan,
    required: Int32Array,
    algorithm: AlgorithmName,
  ) {
    this.#inquiry = inquiry;
    this.#stop = stop;
    this.passes = passes;
    this.plan = plan;
    this.#required = required;
    this.algorithm = algorithm;
  }

  static async start(source: BasketSource, options: MineOptions): Promise<Run> {
    const { algorithm: asked = "auto", onProgress } = options;
    options.signal?.throwIfAborted();
    const stop = new AbortController();
    const signal = options.signal ? AbortSignal.any([options.signal, stop.signal]) : stop.signal;
    const job = await engineOf(options).startJob({ signal, onProgress });
    try {
      const inquiry = await Inquiry.open(job, source, options);
      const passes: Pass[] = [];
      const { plan, required } = await inquiry.at(await inquiry.threshold(), {}, (pass) => {
        passes.push(pass);
        onProgress?.({ type: "pass", pass });
      });
      const { algorithm, reason } = await choose(plan, asked);
      if (reason) note(job.control, `Picked ${algorithm}: ${reason}`);
      return new Run(inquiry, stop, passes, plan, required, algorithm);
    } catch (error) {
      await job.close();
      throw error;
    }
  }

  /** The number of itemsets so far, indexed by size. */
  bySize(): number[] {
    return this.#shapes.bySize(this.plan);
  }

  /** The result in blocks of families. It is refused before the block that would take it past `limit`. */
  async *families(limit: number, { isSlowlyRead = false } = {}): AsyncGenerator<Int32Array> {
    const { plan } = this;
    const method = methods[this.algorithm];
    const { kind, top } = this.#inquiry.options;
    const refuse = (error: unknown): void => this.#stop.abort(error);
    const patience = PATIENCE_MS[plan.job.engine] + bytesInOneTask(plan) / BYTES_PER_PATIENT_MS;
    const watch = method.depthFirst ? undefined : setTimeout(() => this.#lookAhead(limit).catch(refuse), patience);
    let mustLookAhead = isSlowlyRead && plan.kind === "all";
    try {
      const found = answer(plan, method, this.#required);
      for await (const block of top && kind === "maximal" ? mostFrequent(found, top, plan) : found) {
        this.#shapes.addFamilies(block);
        const total = sum(this.bySize());
        if (total > limit) throw tooMany(limit);
        if (mustLookAhead && total > DEFAULT_MAX_RESULTS / 5) {
          mustLookAhead = false;
          await this.#lookAhead(limit);
        }
        yield block;
      }
      this.#endSearch();
    } catch (error) {
      this.#stop.signal.throwIfAborted();
      throw error;
    } finally {
      clearTimeout(watch);
    }
  }

  /** Counts the result, and stops early once it is past `limit`. Where it can, it makes no itemset at all. */
  async count(limit = Number.POSITIVE_INFINITY): Promise<void> {
    const { plan } = this;
    const method = methods[this.algorithm];
    if (!method.depthFirst || plan.kind !== "all" || this.#required.length > 0) {
      for await (const _ of this.families(limit));
    } else if (canFindAny(plan)) {
      for await (const block of method.mine(plan, { shapes: true })) {
        this.#shapes.addShapes(block);
        if (sum(this.bySize()) > limit) throw tooMany(limit);
      }
      this.#endSearch();
    }
  }

  async close(): Promise<void> {
    try {
      await this.plan.job.close();
    } finally {
      this.#stop.abort();
    }
  }

  #endSearch(): void {
    if (this.passes.length === 0) this.plan.endPass({ name: "search", frequent: sum(this.bySize()) });
  }

  /** Counting by lcm takes a small part of the time that listing does, so a hopeless run is refused within seconds. */
  async #lookAhead(limit: number): Promise<void> {
    const { source, job, minCount, kind } = this.plan;
    if (!(source instanceof Baskets) || fewestChunks(this.plan) > 1) return;
    const { minSize, maxSize, include, exclude } = this.#inquiry.options;
    const isListed = methods[this.algorithm].depthFirst;
    const question = { minCount, maxSize, include, exclude, minSize: isListed ? minSize : 1 };
    const most = isListed || (kind === "all" && !minSize) ? limit : this.plan.limit;
    const run = await Run.start(source, { ...question, engine: localEngine(), signal: job.control.signal });
    try {
      // Any other method would look ahead in its turn, without end.
      if (run.algorithm === "lcm") await run.count(isListed ? most : Math.min(most, this.plan.limit));
    } catch (error) {
      if (!(error instanceof TooManyResults) || most === limit) throw error;
      throw new TooManyResults(
        `${this.algorithm} would have to hold over ${formatCount(most)} itemsets. Use --algorithm lcm.`,
      );
    } finally {
      await run.close();
    }
  }
}

/** The `top` most frequent of these plain itemsets, with ties. */
async function* mostFrequent(found: AsyncIterable<Int32Array>, top: number, plan: Plan): AsyncGenerator<Int32Array> {
  const blocks: Int32Array[] = [];
  const board = new Leaderboard(top);
  for await (const block of found) {
    blocks.push(block);
    board.addFamilies(block, plan);
  }
  board.settle();
  for (const block of blocks) yield filterFamilies(block, (at) => block[at] >= board.lastCount);
}
