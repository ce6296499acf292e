import { pushText } from "../core/baskets.ts";
import type { Control } from "../core/control.ts";
import type { Block } from "../core/engine.ts";
import { IntList } from "../core/int-list.ts";
import type { Encoding } from "../core/source.ts";
import type { FrameSource } from "../engines/spark/frames.ts";

/** Brings a cluster's baskets, with their ids, to this process. It is the only way where executors have no Node. */
export async function* fetchBaskets(source: FrameSource, encoding: Encoding, control: Control): AsyncGenerator<Block> {
  const frame = (await source.frame(encoding, control)).select("id", "items");
  for await (const batch of frame.batches(control)) {
    const records = new IntList();
    for (const { id, items } of batch) {
      pushText(records, id);
      records.push(items.length);
      records.append(items.toArray(), 0, items.length);
    }
    yield { key: 0, data: records.take() };
  }
}
