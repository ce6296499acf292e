import { readFileSync } from "node:fs";
import { join } from "node:path";
import { dataFile, expectEqual, python, run, scratch, smoke } from "../harness.mjs";

export const WORKLOADS = [
  ["T10I4D100K.dat", 100],
  ["T10I4D100K.dat", 10],
  ["retail.dat", 89],
  ["retail.dat", 9],
  ["mushroom.dat", 813],
  ["chess.dat", 1918],
  ["connect.dat.gz", 54_046],
]
  .slice(smoke ? 4 : 0, smoke ? 5 : undefined)
  .map(([file, count]) => workload(file, count));

export function workload(file, count) {
  return { name: `${file.split(".")[0]}, ${count}`, path: dataFile(file), count };
}

const METHODS = {
  pyfim: ["eclat", "fpgrowth"],
  rusket: ["fpgrowth", "eclat", "negfin"],
  "efficient-apriori": ["apriori"],
};
const script = join(import.meta.dirname, "itemsets.py");
const program = python("pyfim", "numpy", "rusket", "efficient-apriori");
// Some machines set these to work around old builds of OpenBLAS, and they slow a current numpy.
const { OPENBLAS_CORETYPE: _type, OPENBLAS_L2_SIZE: _size, ...env } = process.env;

/** The peer's fastest method for mining loaded baskets. One that takes many times longer than another is stopped. */
export function fastestMethod(peer, { path, count }, kind = "all") {
  let best;
  for (const method of METHODS[peer]) {
    const setting = `${peer}:${method}`;
    const timeout = best && Math.ceil(best.process * 2000);
    try {
      const { stdout, seconds } = run(program, [script, setting, path, count, kind], { env, timeout });
      const result = { setting, process: seconds, ...JSON.parse(stdout) };
      if (!best || result.seconds < best.seconds) best = result;
    } catch (error) {
      if (!error.message.includes("ETIMEDOUT")) throw error;
    }
  }
  return best;
}

/** The peer's whole job, and a check that its output equals a file of ours. */
export function wholeJob(setting, { name, path, count }, kind) {
  const output = join(scratch, `${setting.replace(":", "-")}.txt`);
  return {
    run: () => run(program, [script, setting, path, count, kind, output], { env }),
    check: (ours, baskets) => expectEqual(digest(ours, baskets), digest(output, baskets), `${name} by ${setting}`),
  };
}

/** The same for any order of lines and of items. PyFIM omits the sets that are in every basket, so those are left out. */
function digest(path, baskets) {
  let [sets, total] = [0, 0];
  for (const line of readFileSync(path, "latin1").split("\n")) {
    if (line === "" || line.endsWith(`(${baskets})`)) continue;
    const text = line.split(" ").sort().join();
    let hash = 0x811c9dc5;
    for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
    [sets, total] = [sets + 1, (total + (hash ^ (hash >>> 15))) | 0];
  }
  return `${sets} sets with checksum ${total}`;
}
