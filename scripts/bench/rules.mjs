// Rules against mlxtend, the recommender against a scan, and recommendations on Spark against MLlib.
// The last uses the server in SPARK_REMOTE, or else the local one. --no-spark leaves it out.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { connectSpark, mine, mineRules, readBaskets, recommend } from "../../dist/index.js";
import {
  against,
  cobasket,
  dataFile,
  expectEqual,
  measure,
  printTable,
  python,
  run,
  scratch,
  smoke,
} from "./harness.mjs";

const repeats = smoke ? 1 : 3;

function peer(script, packages, args, options) {
  return JSON.parse(run(python(...packages), [join(import.meta.dirname, "peers", script), ...args], options).stdout);
}

/** From itemsets in memory to sorted rules with their measures as columns, which is what mlxtend gives. */
async function ruleGeneration(file, minCount, minConfidence) {
  const itemsets = await mine(await readBaskets(dataFile(file)), { minCount });
  const path = join(scratch, "itemsets.jsonl");
  writeFileSync(path, Array.from(itemsets, (itemset) => JSON.stringify(itemset)).join("\n"));
  const theirs = peer("mlxtend_rules.py", ["mlxtend"], [path, itemsets.baskets, minConfidence, repeats]);

  const measures = ["leverage", "conviction", "zhang", "jaccard", "certainty", "kulczynski"];
  const work = async () => {
    const rules = await itemsets.rules({ minConfidence, measures });
    return [...rules.rows().batches].reduce((sum, { length }) => sum + length, 0);
  };
  const ours = await measure(work, { repeats: 9, warmUps: 5 });
  expectEqual(ours.result, theirs.rules, file);
  return {
    workload: `${file} at ${minCount}, confidence ${minConfidence}`,
    rules: ours.result,
    "cobasket, s": ours.seconds,
    "mlxtend, s": theirs.seconds,
    "faster by": against(theirs.seconds / ours.seconds, { least: 10 }),
  };
}

/** The confidences of the ten best items, from a look at every rule. */
function scan(rules, basket) {
  const held = new Set(basket);
  const best = new Map();
  for (const { antecedent, consequent, confidence } of rules) {
    if (!antecedent.every((item) => held.has(item)) || held.has(consequent[0])) continue;
    best.set(consequent[0], Math.max(best.get(consequent[0]) ?? 0, confidence));
  }
  return [...best.values()].sort((a, b) => b - a).slice(0, 10);
}

async function topTen(file, minCount, minConfidence) {
  const baskets = await readBaskets(dataFile(file));
  const { rules } = await mineRules(baskets, { minCount, minConfidence, maxConsequent: 1 });
  const plain = [...rules];
  const queries = Array.from(baskets, ({ items }) => items).slice(0, smoke ? 20 : 1000);
  const ours = await measure(() => queries.map((basket) => rules.recommend(basket)), { warmUps: 3 });
  const theirs = await measure(() => queries.map((basket) => scan(plain, basket)), { repeats });
  const confidences = ours.result.map((list) => list.map(({ confidence }) => confidence));
  expectEqual(JSON.stringify(confidences), JSON.stringify(theirs.result), "the top ten");
  return {
    baskets: file,
    rules: rules.size,
    "index, µs a basket": (ours.seconds * 1e6) / queries.length,
    "scan, µs a basket": (theirs.seconds * 1e6) / queries.length,
    "faster by": against(theirs.seconds / ours.seconds, { least: 50 }),
  };
}

function localRemote() {
  const [, url, stateFile] = /(sc:\/\/[^\s/]+).*Token: in ([^\n]+)/s.exec(cobasket(["spark", "status"]).stdout);
  return `${url}/;token=${JSON.parse(readFileSync(stateFile, "utf8")).token}`;
}

/** Ours also uploads the baskets, builds its index and ranks each list; MLlib starts from cached baskets. */
async function onSpark(file, minSupport, minConfidence) {
  const baskets = await readBaskets(dataFile(file));
  const { rules } = await mineRules(baskets, { minSupport, minConfidence, maxConsequent: 1 });
  const engine = await connectSpark();
  const work = () => recommend(baskets, { rules, engine, limit: Number.POSITIVE_INFINITY });
  const ours = await measure(work, { repeats }).finally(() => engine.close());
  const env = { ...process.env, SPARK_REMOTE: process.env.SPARK_REMOTE || localRemote() };
  const args = [dataFile(file), minSupport, minConfidence, repeats];
  const theirs = peer("mllib_transform.py", ["pyspark-client"], args, { env });
  expectEqual(ours.result.recommendations.size, theirs.recommendations, "the recommendations");
  return {
    baskets: file,
    rules: rules.size,
    recommendations: theirs.recommendations,
    "cobasket, s": ours.seconds,
    "MLlib, s": theirs.seconds,
    "faster by": against(theirs.seconds / ours.seconds, { least: 1 }),
  };
}

printTable("Rules from itemsets", [
  await ruleGeneration("groceries.csv", smoke ? 60 : 10, 0.5),
  await ruleGeneration("chess.dat", smoke ? 3100 : 2557, 0.9),
]);
printTable("A top ten for one basket", [await topTen("retail.dat", smoke ? 500 : 16, 0.2)]);
if (!process.argv.includes("--no-spark")) {
  printTable("Recommendations for all baskets on Spark", [await onSpark("retail.dat", smoke ? 0.05 : 0.001, 0.5)]);
}
