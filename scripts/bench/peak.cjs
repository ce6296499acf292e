// Preloaded into a run, to report its peak memory in kB on descriptor 3.
const { existsSync, readFileSync, writeSync } = require("node:fs");

// On Linux, maxRSS starts from the size of the parent, and VmHWM does not.
const STATUS = "/proc/self/status";
const peak = () =>
  existsSync(STATUS) ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8"))[1] : process.resourceUsage().maxRSS;

if (require("node:worker_threads").isMainThread) process.on("exit", () => writeSync(3, String(peak())));
