import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { damaged } from "../faults.ts";
import { copied, type Source } from "./sources.ts";

export async function* gunzipped({ name, chunks }: Source): AsyncGenerator<Buffer> {
  try {
    // Errors reach the reader through the last stream.
    yield* pipeline(copied(chunks), createGunzip({ chunkSize: 1 << 19 }), () => {});
  } catch (error) {
    throw damaged(name, "gzip", error);
  }
}
