import { readFileSync, readSync, write } from "node:fs";
import type { ParamRecord, Task } from "../../core/engine.ts";
import { runPipeline, type Step } from "./pipeline.ts";
import { decodeParams, WORD } from "./wire.ts";

/*
 * Spark never ends the process of a task that was cancelled, and the task notices only when a row arrives. So
 * silent work sends heartbeats, each large enough to fill the pipe. Once nobody reads them the process stops
 * computing, and after a while it ends.
 */
const HEARTBEAT_MS = 300;
const HEARTBEAT_BYTES = 1 << 16;
const ABANDONED_MS = 60_000;

const FLUSH_BYTES = 1 << 16;

/**
 * An executor's process: rows on standard input and output. The arguments are "map" or "reduce", then for
 * each step the name of its task and its params, in base64 or after an @ as a file.
 */
export async function serve([mode, ...words]: string[], taskNamed: (name: string) => Task): Promise<void> {
  const steps: Step[] = [];
  for (let i = 0; i < words.length; i += 2) {
    const given = words[i + 1];
    const bytes = given.startsWith("@") ? readFileSync(given.slice(1)) : Buffer.from(given, "base64");
    steps.push({ task: taskNamed(words[i]), params: decodeParams<ParamRecord>(bytes) });
  }
  let pending = "";
  let sentAt = Date.now();
  for (const row of runPipeline(inputLines(), { steps, grouped: mode === "reduce" })) {
    if (row) pending += `${row}\n`;
    if (Date.now() - sentAt > HEARTBEAT_MS) pending += `0\t${WORD.heartbeat.repeat(HEARTBEAT_BYTES)}\n`;
    if (pending.length < FLUSH_BYTES) continue;
    await send(pending);
    pending = "";
    sentAt = Date.now();
  }
  await send(pending);
}

function* inputLines(): Generator<string> {
  const buffer = Buffer.allocUnsafe(1 << 16);
  let start = "";
  for (let length = readSync(0, buffer); length > 0; length = readSync(0, buffer)) {
    const text = buffer.toString("latin1", 0, length);
    let from = 0;
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", from)) {
      yield start + text.slice(from, end);
      start = "";
      from = end + 1;
    }
    start += text.slice(from);
  }
}

async function send(text: string): Promise<void> {
  const bytes = Buffer.from(text, "latin1");
  // An ordinary exit would wait for the blocked write.
  const timer = setTimeout(() => process.kill(process.pid, "SIGKILL"), ABANDONED_MS);
  for (let at = 0; at < bytes.length; timer.refresh()) {
    at += await new Promise<number>((resolve, reject) => {
      const length = Math.min(bytes.length - at, 1 << 20);
      write(1, bytes, at, length, (error, written) => (error ? reject(error) : resolve(written)));
    });
  }
  clearTimeout(timer);
}
