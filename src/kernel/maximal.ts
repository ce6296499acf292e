import { IntList } from "../core/int-list.ts";
import { lowestBit } from "./arrays.ts";
import { Database, MASK_ITEMS } from "./database.ts";

/** Tells whether sets are maximal, in a database whose items all fit in the mask. */
export class MaximalTest {
  readonly #minCount: number;
  readonly #counts = new Int32Array(MASK_ITEMS);
  /** Sets known to be frequent. They spare most scans, and cut off whole branches. */
  readonly #witnesses = new IntList();
  #database = new Database();

  constructor(minCount: number) {
    this.#minCount = minCount;
  }

  start(database: Database): void {
    this.#database = database;
    this.#witnesses.length = 0;
  }

  /** Whether the set lies within one that is known to be frequent. */
  covers(set: number): boolean {
    const { data, length } = this.#witnesses;
    for (let i = length - 1; i >= 0; i--) if ((data[i] & set) === set) return true;
    return false;
  }

  isMaximal(set: number): boolean {
    if (this.covers(set)) return false;
    const { data, rows, rowCount } = this.#database;
    const counts = this.#counts.fill(0);
    for (let i = 0; i < rowCount; i++) {
      const mask = data[rows[i] + 1];
      if ((mask & set) !== set) continue;
      for (let bits = mask ^ set; bits !== 0; bits &= (bits - 1) | 0) counts[lowestBit(bits)] += data[rows[i]];
    }
    const known = this.#witnesses.length;
    for (let bit = 0; bit < MASK_ITEMS; bit++)
      if (counts[bit] >= this.#minCount) this.#witnesses.push(set | (1 << bit));
    if (this.#witnesses.length > known) return false;
    this.#witnesses.push(set);
    return true;
  }
}
