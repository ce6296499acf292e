/** A growing list of 32-bit integers. Hot loops call `reserve` and then write to `data` themselves. */
export class IntList {
  data: Int32Array;
  length = 0;

  constructor(capacity = 256) {
    this.data = new Int32Array(capacity);
  }

  /** Makes room for `extra` more values and returns the array to write them to. */
  reserve(extra: number): Int32Array {
    if (this.length + extra > this.data.length) {
      const larger = new Int32Array(Math.max(this.length + extra, this.data.length * 2));
      larger.set(this.view());
      this.data = larger;
    }
    return this.data;
  }

  push(value: number): void {
    this.reserve(1)[this.length++] = value;
  }

  /** Appends `values[start..end)`. */
  append(values: Int32Array, start: number, end: number): void {
    const data = this.reserve(end - start);
    let at = this.length;
    for (let i = start; i < end; i++) data[at++] = values[i];
    this.length = at;
  }

  /** The values so far, valid until the next change. */
  view(): Int32Array {
    return this.data.subarray(0, this.length);
  }

  /** Hands over a copy of the values and starts again. */
  take(): Int32Array {
    const values = this.data.slice(0, this.length);
    this.length = 0;
    return values;
  }
}
