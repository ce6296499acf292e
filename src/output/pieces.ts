/** Texts are copied eight bytes at a time, as doubles. That keeps every bit: no eight bytes of UTF-8 spell a NaN. */
export const WORD = 8;

/** Numbered texts, each encoded once as UTF-8 and starting at a word. */
export class Pieces {
  size = 0;
  words = new Float64Array(256);
  /** By text: where it starts in `words`, its length in bytes, and its first word, which for most is all of it. */
  starts = new Int32Array(128);
  lengths = new Int32Array(128);
  heads = new Float64Array(128);
  #bytes = Buffer.from(this.words.buffer);
  #usedWords = 0;

  add(text: string): number {
    const start = this.#usedWords;
    this.#reserve(start + Math.ceil((3 * text.length) / WORD) + 1);
    const length = encode(text, this.#bytes, start * WORD);
    this.starts[this.size] = start;
    this.lengths[this.size] = length;
    this.heads[this.size] = this.words[start];
    this.#usedWords += Math.ceil(length / WORD);
    return this.size++;
  }

  clear(): void {
    this.words.fill(0, 0, this.#usedWords);
    this.size = 0;
    this.#usedWords = 0;
  }

  #reserve(words: number): void {
    if (words > this.words.length) {
      this.words = filledFrom(this.words, new Float64Array(2 * words));
      this.#bytes = Buffer.from(this.words.buffer);
    }
    if (this.size === this.starts.length) {
      this.starts = filledFrom(this.starts, new Int32Array(4 * this.size));
      this.lengths = filledFrom(this.lengths, new Int32Array(4 * this.size));
      this.heads = filledFrom(this.heads, new Float64Array(4 * this.size));
    }
  }
}

/** Most texts are ASCII, and too short to repay a call to the encoder. */
function encode(text: string, bytes: Buffer, at: number): number {
  for (let i = 0; i < text.length; i++) {
    if (text.charCodeAt(i) > 127) return bytes.write(text, at);
    bytes[at + i] = text.charCodeAt(i);
  }
  return text.length;
}

function filledFrom<Numbers extends Int32Array | Float64Array>(old: Numbers, larger: Numbers): Numbers {
  larger.set(old);
  return larger;
}
