import { randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Control, note } from "../../../core/control.ts";
import { isRunning, pause } from "./processes.ts";

/** A holder renews its claim every second, so an older claim was left by a process whose id is in use again. */
const STALE_MS = 60_000;

/**
 * Runs `work` while no other process holds the lock. Each contender files a claim of its own and wins if it
 * then sees no other, so clearing away the claim of a dead process can never remove a live one.
 */
export async function withLock<T>(folder: string, control: Control, work: () => Promise<T>): Promise<T> {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const mine = `${process.pid}-${randomUUID()}`;
  const claim = (): void => writeFileSync(join(folder, mine), "");
  const withdraw = (): void => rmSync(join(folder, mine), { force: true });
  for (let tries = 1; ; tries++) {
    claim();
    if (!readdirSync(folder).some((name) => name !== mine && isHeld(folder, name))) break;
    withdraw();
    if (tries === 10) note(control, "Waiting for another run that is setting up Spark.");
    await pause(50 + Math.random() * 200, control);
  }
  const renewal = setInterval(claim, 1000);
  try {
    return await work();
  } finally {
    clearInterval(renewal);
    withdraw();
  }
}

function isHeld(folder: string, name: string): boolean {
  const stats = statSync(join(folder, name), { throwIfNoEntry: false });
  if (!stats) return false;
  if (isRunning(Number.parseInt(name, 10)) && Date.now() - stats.mtimeMs < STALE_MS) return true;
  rmSync(join(folder, name), { force: true });
  return false;
}
