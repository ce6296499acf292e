import { Chunk } from "./chunk.ts";
import { Random } from "./random.ts";
import { personName } from "./words.ts";

export const CAST_HEADER = "id,name";

const ROWS_PER_ACTOR = 3;
const ROWS_PER_TROUPE = 1500;
const LARGEST_TROUPE = 7;

/** A row for each part in a film. Some films are made by a troupe, most of whose members appear each time. */
export function* cast(rows: number, seed: number): Generator<Uint8Array> {
  const chunk = new Chunk().text(`${CAST_HEADER}\n`);
  const random = new Random(seed);
  const actors = Math.ceil(rows / ROWS_PER_ACTOR);
  const troupes = Math.ceil(rows / ROWS_PER_TROUPE);

  for (let film = 1, written = 0; written < rows; film++) {
    const parts = new Set<number>();
    if (random.chance(0.06)) {
      const troupe = random.rank(troupes, 0.6);
      const members = 2 + (troupe % (LARGEST_TROUPE - 1));
      for (let member = 0; member < members; member++) {
        if (random.chance(0.85)) parts.add(actors + troupe * LARGEST_TROUPE + member);
      }
    }
    for (let others = Math.min(200, random.logNormal(6, 0.8)); others > 0; others--)
      parts.add(random.rank(actors, 0.45));
    for (const actor of parts) {
      if (written++ < rows) chunk.integer(film).text(`,${personName(actor)}\n`);
    }
    if (chunk.isFull) yield chunk.take();
  }
  yield chunk.take();
}
