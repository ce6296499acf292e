import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Int32, Table, Utf8, vectorFromArray } from "apache-arrow";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { call, col, expr, lit } from "../../src/connect/column.ts";
import { Session } from "../../src/connect/session.ts";
import { oddNames } from "../support/oracle.ts";
import { hasSpark, testServer } from "../support/spark.ts";

describe.runIf(hasSpark("the DataFrame tests"))("DataFrames", () => {
  let session: Session;
  const folder = mkdtempSync(join(tmpdir(), "cobasket-frames-"));
  beforeAll(async () => {
    session = await Session.open(testServer().remote);
  });
  afterAll(async () => {
    await session.close();
    rmSync(folder, { recursive: true });
  });

  test("filter, explode, group, join, union and sort", async () => {
    const divisors = session
      .range(7)
      .filter(col("id").gt(3))
      .explode(
        call("filter", call("sequence", 1, col("id")), (n) => call("%", col("id"), n).eq(0)),
        "divisor",
        "id",
      );
    const counts = divisors.groupBy("id").agg(call("sort_array", call("collect_list", col("divisor"))).as("all"));
    const wanted = session.sql("SELECT :n AS id", { n: 4 }).union(session.range(1).select(lit(6n)), session.range(1));
    expect(
      await counts
        .join(wanted, ["id"], "semi")
        .orderBy(call("negative", col("id")))
        .collect(),
    ).toEqual([
      { id: 6, all: [1, 2, 3, 6] },
      { id: 4, all: [1, 2, 4] },
    ]);
    expect(await counts.schema()).toEqual([
      { name: "id", type: "long" },
      { name: "all", type: "array<long>" },
    ]);
  });

  test("odd text stays text as a value, a parameter and a column's name", async () => {
    const names = [...oddNames, "a.b", "*"];
    const named = session.range(1).select(...names.map((name) => lit(name).as(name)));
    const [{ values }] = await named.select(call("array", ...names.map((name) => col(name))).as("values")).collect();
    expect(values).toEqual(names);
    expect(await session.sql("SELECT :x AS x", { x: names.join() }).collect()).toEqual([{ x: names.join() }]);
  });

  test("odd text stays text in the command of mapPartitions", async () => {
    const script = "process.stdin.resume(); console.log(Buffer.from(process.argv[1]).toString('hex'))";
    const text = `${oddNames.join(" ")} \u0024{env:HOME} \\u0027`;
    const rows = await session
      .range(1, 1)
      .mapPartitions([process.execPath, "-e", script, text], "hex STRING")
      .collect();
    expect(rows).toEqual([{ hex: Buffer.from(text).toString("hex") }]);
  });

  test("an upload of several chunks arrives whole", async () => {
    const lines = Array.from({ length: 30 }, (_, i) => String(i % 10).repeat(200_000));
    const table = new Table({
      n: vectorFromArray([...lines.keys()], new Int32()),
      line: vectorFromArray(lines, new Utf8()),
    });
    const rows = await (await session.upload(table)).orderBy("n").collect();
    expect(rows.every(({ line }, i) => line === lines[i])).toBe(true);
    expect(rows).toHaveLength(30);
  });

  test("a cache holds until it is released, also after feeding mapPartitions", async () => {
    const stamp = [process.execPath, "-e", "process.stdin.resume(); console.log(Math.random())"];
    const cached = await session.range(1, 1).mapPartitions(stamp, "stamp STRING").cache();
    const first = await cached.collect();
    expect(await cached.mapPartitions(["cat"], "stamp STRING").collect()).toEqual(first);
    expect(await cached.collect()).toEqual(first);
    await cached.release();
    expect(await cached.collect()).not.toEqual(first);
  });

  test("a checkpoint holds until it is released", async () => {
    const kept = await session.range(3).select(expr("uuid()").as("id")).checkpoint();
    expect(await kept.union(kept).distinct().count()).toBe(3);
    await kept.release();
    await expect(kept.count()).rejects.toThrow(/No DataFrame with id/);
  });

  test("a model holds until it is released", async () => {
    const baskets = session.sql("SELECT array(1, 2) AS items");
    const settings = { "spark.connect.session.connectML.mlCache.memoryControl.enabled": "false" };
    const model = await session.fit("org.apache.spark.ml.fpm.FPGrowth", { minSupport: 0.5 }, baskets, { settings });
    expect(await model.fetch("freqItemsets").count()).toBe(3);
    await model.release();
    await expect(model.fetch("freqItemsets").count()).rejects.toThrow(/^Spark: .*cache/is);
  });

  test("writes, refuses to replace, and reads back", async () => {
    const path = join(folder, "it's $(here)");
    await session.range(5, 1).write(path, { format: "parquet" });
    await expect(session.range(2).write(path, { format: "parquet" })).rejects.toMatchObject({
      errorClass: "PATH_ALREADY_EXISTS",
    });
    expect(await session.read({ format: "parquet", paths: [path] }).count()).toBe(5);
  });

  test("Spark's errors are one short line", async () => {
    await expect(session.range(1).select("nope").collect()).rejects.toThrow(/^Spark: \[UNRESOLVED_COLUMN.*`id`\]\.$/);
    const failing = session.range(1, 1).mapPartitions(["sh", "-c", "cat >/dev/null; echo broke >&2; exit 3"], "x INT");
    await expect(failing.collect()).rejects.toThrow(/^Spark: [^\n]{0,100}status 3[^\n]*broke$/);
  });
});
