// Baskets that Spark reads and the client never sees: ten times as many should take at most twelve times as long,
// with the client under 300 MB. It starts a native server of its own, with the default settings.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { against, cobasket, expectEqual, generated, measure, printTable, scratch, smoke } from "./harness.mjs";

const SIZES = smoke ? [2000, 20_000] : [1_000_000, 10_000_000];
const CLIENT_MEGABYTES = 300;
const env = {
  ...process.env,
  COBASKET_SPARK_STATE: join(scratch, "server"),
  COBASKET_SPARK_RUNTIME: "native",
  SPARK_REMOTE: "",
};
const mine = (input, ...flags) =>
  cobasket(["itemsets", input, "--min-support", "0.5%", "--format", "fimi", ...flags], { env, peak: true });

cobasket(["spark", "start", "--port", 0, "--idle-minutes", 15], { env });
try {
  const rows = [];
  for (const baskets of SIZES) {
    const file = generated("quest", baskets, "dat");
    const peaks = [];
    const onSpark = () => {
      const { stdout, megabytes } = mine(pathToFileURL(file).href, "--spark");
      peaks.push(megabytes);
      return stdout;
    };
    const { seconds, result } = await measure(onSpark, { repeats: 3, warmUps: rows.length === 0 ? 1 : 0 });
    expectEqual(result === mine(file).stdout, true, `${baskets} baskets, on Spark and in Node`);
    const peak = Math.round(Math.max(...peaks));
    rows.push({
      baskets,
      itemsets: result.split("\n").length - 1,
      seconds,
      "growth (at most 12×)": rows.length === 0 ? "" : against(seconds / rows[0].seconds, { most: 12 }),
      [`client MB (under ${CLIENT_MEGABYTES})`]: peak < CLIENT_MEGABYTES ? peak : `${peak} (missed)`,
    });
  }
  printTable("Quest baskets read by Spark, at a support of 0.5%: the whole command on a running server", rows);
} finally {
  cobasket(["spark", "stop"], { env });
}
