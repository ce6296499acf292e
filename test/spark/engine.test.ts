import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { call, col } from "../../src/connect/column.ts";
import { withJob } from "../../src/core/engine.ts";
import { TooManyResults } from "../../src/core/errors.ts";
import { connectSpark, type SparkEngine } from "../../src/engines/spark/engine.ts";
import { loadFrame } from "../../src/engines/spark/frames.ts";
import { shuffleByKey } from "../../src/engines/spark/placement.ts";
import { executorScript, executorWithTestTasks } from "../support/executor-node.ts";
import { tasks } from "../support/executor-tasks.ts";
import { hasSpark, testServer } from "../support/spark.ts";

const { scatter, total, refuse, spin } = tasks;
const block = (key, ...values) => ({ key, data: Int32Array.from(values) });
const numbers = [block(0, 1, 2, 3), block(1, 4, 5), block(0, 6), block(2, 7, 8, 9)];

async function collect(dataset) {
  const blocks = [];
  for await (const { key, data } of dataset.collect()) blocks.push([key, ...data]);
  return blocks.sort();
}

const sums = async (dataset) => (await collect(dataset)).map(([key, sum]) => [key, sum]);

describe.runIf(hasSpark("the Spark engine's tests"))("the Spark engine", () => {
  const folder = mkdtempSync(join(tmpdir(), "cobasket-engine-"));
  let spark: SparkEngine;
  const run = (work, control = {}) => withJob(spark, control, async (job) => work(await job.distribute(numbers), job));

  beforeAll(async () => {
    const executorNode = await executorWithTestTasks(folder, "it's `a` $(node) \u0024{env:HOME}");
    spark = await connectSpark(testServer().remote, { executorNode });
  });
  afterAll(async () => {
    await spark.close();
    rmSync(folder, { recursive: true });
  });

  test("maps, unites and reduces, with more keys than partitions", () =>
    run(async (data) => {
      const twice = data.union(data.map(scatter, { keys: 1 })).map(scatter, { keys: 5, add: 10 });
      expect(await sums(twice.reduce(total, {}, 5))).toEqual([30, 54, 58, 62, 66].map((sum, key) => [key, sum]));
    }));

  test("reduces an upload, with params too large for a command line", () =>
    run(async (data) => {
      const extra = new Int32Array(100_000).fill(-1);
      expect(await sums(data.reduce(total, { extra }, 3))).toEqual([12, 9, 24].map((sum, key) => [key, sum - 100_000]));
    }));

  test("gives no blocks for none", () =>
    run(async (_, job) => {
      const nothing = await job.distribute([]);
      expect(await collect(nothing.map(scatter, { keys: 2 }).reduce(total, {}, 2))).toEqual([]);
    }));

  test("reduces an upload of several pieces", () =>
    run(async (_, job) => {
      const large = Array.from({ length: 6 }, (_, i) => ({
        key: i % 2,
        data: new Int32Array(1 << 20).fill(-1 - (i % 2)),
      }));
      const sizes = (await job.distribute(large)).reduce(total, {}, 2);
      expect(await sums(sizes)).toEqual([0, 1].map((key) => [key, -(3 << 20) * (key + 1)]));
    }));

  test("puts each key in a partition of its own", async () => {
    const rows = spark.session.range(7).select(col("id").cast("int").as("key"));
    const placed = shuffleByKey(rows, 7, 7).select("key", call("spark_partition_id").as("partition"));
    expect(await placed.collect()).toEqual([0, 1, 2, 3, 4, 5, 6].map((key) => ({ key, partition: key })));
  });

  test("keeps a cache for the job, and releases it after a failure", async () => {
    let cached: unknown;
    let first: unknown;
    const failing = run(async (data) => {
      cached = data.reduce(total, {}, 3).cache();
      first = await collect(cached);
      expect(await collect(cached.map(refuse, { on: -1 }))).toEqual(first);
      await collect(cached.map(refuse, { on: 1 }));
    });
    await expect(failing).rejects.toThrow(TooManyResults);
    expect(await collect(cached)).not.toEqual(first);
  });

  test("an early task's error arrives once, as itself, before any block", () =>
    run(async (data) => {
      const log = join(folder, "attempts");
      const blocks = data.map(refuse, { on: 2, log }).reduce(total, {}, 3).reduce(total, {}, 3).collect();
      await expect(blocks.next()).rejects.toEqual(new TooManyResults("Far too many é."));
      expect(readFileSync(log, "utf8")).toBe("tried\n");
    }));

  test("packs the baskets of a DataFrame into blocks", () =>
    run(async (_, job) => {
      const frame = spark.session.sql("VALUES (0, 'é😀', array(12, 0)), (1, '', array()) AS t(chunk, id, items)");
      const source = { session: spark.session, frame: async () => frame, summary: async () => ({ baskets: 2 }) };
      const load = async (withKeys) => collect(await loadFrame(job, source, { withKeys }));
      expect(await load(false)).toEqual([
        [0, 1, 2, 12, 0],
        [1, 1, 0],
      ]);
      expect(await load(true)).toEqual([
        [0, 3, 0xe9, 0xd83d, 0xde00, 2, 12, 0],
        [1, 0, 0],
      ]);
    }));

  test("an abort frees the cluster's cores and stops the processes", async () => {
    const log = join(folder, "spinning");
    const stop = new AbortController();
    const spinning = run((data) => collect(data.map(spin, { log })), { signal: stop.signal });
    const pids = () => new Set(existsSync(log) ? readFileSync(log, "utf8").trim().split("\n") : []);
    await vi.waitUntil(() => pids().size === 2, { timeout: 60_000 });
    stop.abort();
    await expect(spinning).rejects.toMatchObject({ name: "AbortError" });

    const signal = AbortSignal.timeout(60_000);
    expect(await spark.session.range(5).count({ signal })).toBe(5);
    const isStill = async () => {
      const before = readFileSync(log).length;
      return sleep(500).then(() => readFileSync(log).length === before);
    };
    await vi.waitUntil(isStill, { timeout: 30_000 });
    for (const pid of pids()) process.kill(Number(pid));
  });

  test("a process that ends well but says nothing is noticed", async () => {
    const mute = executorScript(folder, "mute", "cat >/dev/null");
    const other = await connectSpark(testServer().remote, { executorNode: mute });
    onTestFinished(() => other.close());
    const work = async (job) => collect((await job.distribute(numbers)).map(total, {}));
    await expect(withJob(other, {}, work)).rejects.toThrow(/without all of its output/);
  });
});
