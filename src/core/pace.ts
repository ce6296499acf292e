const SLICE_MS = 2;

/** Milliseconds since the start. In Node, the first use of `performance` takes several. */
export function now(): number {
  const seconds: number | undefined = globalThis.process?.uptime?.();
  return seconds === undefined ? performance.now() : 1000 * seconds;
}

/** Lets the event loop turn, so that signals, timers and messages from threads get through. */
export function breathe(): Promise<void> {
  return new Promise((resolve) => (globalThis.setImmediate ?? setTimeout)(resolve));
}

/** Runs kernel work on this thread in short slices. Gives what it yields, bare yields aside, and what it returns. */
export async function* paced<Value, Result>(
  work: Generator<Value | undefined, Result, void>,
  signal?: AbortSignal,
): AsyncGenerator<Value, Result> {
  let sliceEnd = now() + SLICE_MS;
  for (let step = work.next(); ; step = work.next()) {
    if (step.done) return step.value;
    if (step.value !== undefined) yield step.value;
    if (now() < sliceEnd) continue;
    await breathe();
    signal?.throwIfAborted();
    sliceEnd = now() + SLICE_MS;
  }
}

/** The result of kernel work that only pauses. */
export async function finish<Result>(work: Generator<undefined, Result, void>, signal?: AbortSignal): Promise<Result> {
  return (await paced<never, Result>(work, signal).next()).value;
}
