import { checkMemory } from "../limits.ts";
import type { ReadOptions } from "../options.ts";
import type { Source } from "./sources.ts";

/** All the bytes of a stream, for the formats that are read from their end. */
export async function wholeOf({ name, chunks }: Source, options: ReadOptions): Promise<Buffer> {
  const parts: Buffer[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    options.signal?.throwIfAborted();
    parts.push(Buffer.from(chunk));
    length += chunk.length;
    checkMemory(2 * length, options, name);
  }
  return Buffer.concat(parts);
}
