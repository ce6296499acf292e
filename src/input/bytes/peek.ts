/** The start of a stream, and the whole of it. Whoever opened the stream still has to close it. */
interface Peeked<T> {
  head: T[];
  /** Whether the head is all there is. */
  isWhole: boolean;
  all: AsyncGenerator<T>;
}

/** Reads ahead until the pieces' sizes add up to `wanted`. `keep` copies a piece that the next would spoil. */
export async function peek<T>(
  stream: AsyncIterable<T> | Iterable<T>,
  wanted: number,
  sizeOf: (piece: T) => number,
  keep: (piece: T) => T = (piece) => piece,
): Promise<Peeked<T>> {
  const iterator = (async function* () {
    yield* stream;
  })();
  const head: T[] = [];
  let isWhole = false;
  for (let size = 0; size < wanted && !isWhole; ) {
    const next = await iterator.next();
    if (next.done) isWhole = true;
    else {
      size += sizeOf(next.value);
      head.push(size < wanted ? keep(next.value) : next.value);
    }
  }
  async function* all(): AsyncGenerator<T> {
    yield* head;
    if (!isWhole) yield* iterator;
  }
  return { head, isWhole, all: all() };
}

export interface PeekedBytes {
  /** A copy of the first bytes. */
  head: Buffer;
  isWhole: boolean;
  all: AsyncIterable<Buffer>;
}

export async function peekBytes(chunks: AsyncIterable<Buffer>, wanted: number): Promise<PeekedBytes> {
  const { head, isWhole, all } = await peek(
    chunks,
    wanted,
    (chunk) => chunk.length,
    (chunk) => Buffer.from(chunk),
  );
  const length = head.reduce((sum, chunk) => sum + chunk.length, 0);
  return { head: Buffer.concat(head, Math.min(length, wanted)), isWhole, all };
}
