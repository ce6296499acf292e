const CHUNK_BYTES = 1 << 20;
/** No generator writes a row longer than this. */
const LONGEST_ROW = 1 << 17;

/** Bytes on their way out. A generator writes whole rows, and takes the chunk when it is full. */
export class Chunk {
  readonly bytes = new Uint8Array(CHUNK_BYTES + LONGEST_ROW);
  readonly view = new DataView(this.bytes.buffer);
  length = 0;

  get isFull(): boolean {
    return this.length >= CHUNK_BYTES;
  }

  /** The text may hold characters up to U+07FF. */
  text(text: string): this {
    const { bytes } = this;
    let at = this.length;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code >= 0x80) bytes[at++] = 0xc0 | (code >> 6);
      bytes[at++] = code < 0x80 ? code : 0x80 | (code & 0x3f);
    }
    this.length = at;
    return this;
  }

  /** Writes a number from 0 to 2³¹ - 1, with zeros in front up to `width` digits. */
  integer(value: number, width = 1): this {
    let digits = width;
    for (let limit = width === 1 ? 10 : 10 ** width; value >= limit; limit *= 10) digits++;
    for (let at = this.length + digits - 1, rest = value | 0; at >= this.length; at--, rest = (rest / 10) | 0) {
      this.bytes[at] = 48 + (rest % 10);
    }
    this.length += digits;
    return this;
  }

  take(): Uint8Array {
    const taken = this.bytes.slice(0, this.length);
    this.length = 0;
    return taken;
  }
}
