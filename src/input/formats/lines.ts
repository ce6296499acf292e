import { StringDecoder } from "node:string_decoder";
import { faultAt } from "../faults.ts";
import { MAX_ROW_BYTES, megabytes } from "../limits.ts";
import type { DecodedText } from "./table.ts";

/** A text's trimmed lines, a chunk at a time, each chunk with the number of its first line. */
export async function* linesOf(text: DecodedText): AsyncGenerator<{ lines: string[]; first: number }> {
  const decoder = new StringDecoder();
  let rest = "";
  let first = 1;
  for await (const chunk of text.chunks) {
    // A last CR waits for the LF that may follow it.
    const lines = (rest + decoder.write(chunk)).split(/\r\n|\n|\r(?!$)/);
    rest = lines.pop() ?? "";
    yield { lines: lines.map((line) => line.trim()), first };
    first += lines.length;
    if (rest.length > MAX_ROW_BYTES) throw faultAt(text, first, `a line runs on for over ${megabytes(MAX_ROW_BYTES)}.`);
  }
  yield { lines: [rest.trim()], first };
}
