import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { timeRuns } from "../../src/experiments/timing.ts";

beforeEach(() => vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] }));
afterEach(() => vi.useRealTimers());

/** Times work whose runs last these seconds on the fake clock, and give their number from 1. */
async function time(durations, options) {
  let run = 0;
  const work = (signal) =>
    new Promise((resolve, reject) => {
      setTimeout(resolve, durations[run] * 1000, ++run);
      signal.addEventListener("abort", () => reject(signal.reason));
    });
  const [timing] = await Promise.all([timeRuns(work, { warmUp: true, ...options }), vi.runAllTimersAsync()]);
  return timing;
}

test("gives the median and range of the runs after the warm-up", async () => {
  expect(await time([9, 4, 1, 2])).toEqual({ result: 4, seconds: 2, fastest: 1, slowest: 4, runs: 3 });
  expect(await time([4, 1], { repeat: 2, warmUp: false })).toMatchObject({ seconds: 2.5, runs: 2 });
});

test("keeps the runs that finished before the time-out", async () => {
  expect(await time([1, 2, 100], { timeout: 10 })).toMatchObject({
    result: 2,
    seconds: 2,
    note: "1 of 3 runs fit in 10 s",
  });
  expect(await time([100], { timeout: 10 })).toEqual({ runs: 0, note: "timed out after 10 s" });
});

test("starts no run that cannot fit, and says when its only time is the cold one", async () => {
  expect(await time([7, 1], { timeout: 10 })).toMatchObject({ seconds: 7, note: "only the warm-up fit in 10 s" });
});

test("the caller's signal is not taken for a time-out", async () => {
  const stop = new AbortController();
  setTimeout(() => stop.abort(new Error("enough")), 1500);
  await expect(time([1, 1, 1, 1], { signal: stop.signal })).rejects.toThrow("enough");
});
