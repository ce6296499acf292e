import { createHash } from "node:crypto";
import { crc32 } from "node:zlib";
import type { Control } from "../core/control.ts";
import type { Channel } from "./channel.ts";
import { SparkError } from "./errors.ts";
import type { Message } from "./protocol.ts";

const CHUNK_BYTES = 1 << 20;

export function sha256(data: Uint8Array): string {
  return createHash("sha256").update(data).digest("hex");
}

/** Stores bytes on the server until the session ends. */
export async function addArtifact(channel: Channel, name: string, data: Uint8Array, control: Control): Promise<void> {
  const chunks: Message[] = [];
  for (let at = 0; at === 0 || at < data.length; at += CHUNK_BYTES) {
    const part = data.subarray(at, at + CHUNK_BYTES);
    chunks.push({ data: part, crc: crc32(part) });
  }
  const [first, ...rest] = chunks;
  // Spark refuses a chunked artifact of one chunk.
  const opening =
    rest.length === 0
      ? { batch: { artifacts: [{ name, data: first }] } }
      : { beginChunk: { name, totalBytes: data.length, numChunks: chunks.length, initialChunk: first } };
  const { artifacts } = await channel.addArtifacts([opening, ...rest.map((chunk) => ({ chunk }))], control);
  if (!artifacts[0]?.isCrcSuccessful) throw new SparkError("An upload reached the Spark server damaged. Run again.");
}
