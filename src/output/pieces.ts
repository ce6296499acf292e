/** Texts are copied eight bytes at a time, as doubles. That keeps every bit: no eight bytes of UTF-8 spell a NaN. */
export const WORD = 8;

/** Numbered texts, each encoded once as UTF-8 and starting at a word. */
export class Pieces {
  size = 0;
  /** Two for each text: its first word and its length in bytes. */
  spans = new Int32Array(256);
  words = new Float64Array(256);
  #bytes = Buffer.from(this.words.buffer);
  #usedWords = 0;

  add(text: string): number {
    const start = this.#usedWords * WORD;
    this.#reserve(this.#usedWords + Math.ceil((3 * text.length) / WORD) + 1);
    const bytes = this.#bytes;
    // Most texts are ASCII, and too short to repay a call to the encoder.
    let length = 0;
    for (; length < text.length && text.charCodeAt(length) < 128; length++)
      bytes[start + length] = text.charCodeAt(length);
    if (length < text.length) length = bytes.write(text, start);
    this.spans[2 * this.size] = this.#usedWords;
    this.spans[2 * this.size + 1] = length;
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
      const grown = new Float64Array(2 * words);
      this.#bytes = Buffer.from(grown.buffer);
      grown.set(this.words);
      this.words = grown;
    }
    if (2 * this.size === this.spans.length) {
      const grown = new Int32Array(2 * this.spans.length);
      grown.set(this.spans);
      this.spans = grown;
    }
  }
}
