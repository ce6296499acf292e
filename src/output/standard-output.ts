import type { Control } from "../core/control.ts";
import { type Chunks, pump } from "./pump.ts";

export function isStandardOutput(path: string | undefined): boolean {
  return path === undefined || path === "-" || path === "/dev/stdout" || path === "/dev/fd/1";
}

export async function writeStandardOutput(chunks: Chunks, { signal }: Control = {}): Promise<void> {
  // A failed write reaches its callback. The stream emits it as well, which with no listener would end the process.
  process.stdout.off("error", ignore).on("error", ignore);
  await pump(chunks, write, signal);
}

function ignore(): void {}

function write(bytes: Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => {
    // Writes to files and terminals complete at once. Waiting a turn of the event loop lets Ctrl-C through.
    process.stdout.write(bytes, (error) => (error ? reject(error) : setImmediate(resolve)));
  });
}
