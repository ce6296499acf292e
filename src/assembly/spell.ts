/* Writes rows of text, each a sequence of parts that are made of pieces encoded once (see output/text.ts). */
import { create, List } from "./memory";

const MINUS = 45;
const ZERO = 48;
/** A sign and ten digits. */
const LONGEST_NUMBER = 11;

@unmanaged
class Part {
  next: Part | null;
  text: List;
  /** For each piece: where it starts in the text, and its length, in bytes. */
  spans: List;
  /** Row i has the pieces from `offsets[i] - offsets[0]` on. With no offsets, it has a number between pieces 0 and 1. */
  values: List;
  offsets: List;
  /** The length of the separator that ends each piece, which the last in a row drops. */
  trim: i32;
}

/** A part that comes before `next`. */
export function newPart(next: Part | null, text: List, spans: List, values: List, offsets: List, trim: i32): Part {
  const part = create<Part>();
  part.next = next;
  part.text = text;
  part.spans = spans;
  part.values = values;
  part.offsets = offsets;
  part.trim = trim;
  return part;
}

/** Adds rows to the first `filled` bytes of the page, and returns how many it then holds. */
export function spellRows(first: Part, rows: i32, page: List, filled: i32): i32 {
  let at = filled;
  for (let row = 0; row < rows; row++) {
    for (let part: Part | null = first; part; part = part.next) {
      if (part.offsets.length > 0) at = spellList(part, row, page, at);
      else at = spellPiece(part, 1, page, spellNumber(part.values.data[row], page, spellPiece(part, 0, page, at)));
    }
  }
  page.length = (at + 3) >> 2;
  return at;
}

function spellList(part: Part, row: i32, page: List, filled: i32): i32 {
  const offsets = part.offsets.data;
  const pieces = part.values.data.from(-offsets[0]);
  const end = offsets[row + 1];
  let at = filled;
  for (let i = offsets[row]; i < end; i++) at = spellPiece(part, pieces[i], page, at);
  return at > filled ? at - part.trim : at;
}

/** A copy may run past its piece. The next one writes over that. */
function spellPiece(part: Part, piece: i32, page: List, at: i32): i32 {
  const span = part.spans.data.from(2 * piece);
  const length = span[1];
  const from = part.text.data.address(0) + span[0];
  const to = roomAt(page, at, length);
  if (ASC_FEATURE_SIMD) {
    v128.store(to, v128.load(from));
    for (let done = 16; done < length; done += 16) v128.store(to + done, v128.load(from + done));
  } else for (let done = 0; done < length; done++) store<u8>(to + done, load<u8>(from + done));
  return at + length;
}

function spellNumber(value: i32, page: List, at: i32): i32 {
  const to = roomAt(page, at, LONGEST_NUMBER);
  const size = u32(abs(value));
  let length = 1 + i32(value < 0) + i32(size >= 10) + i32(size >= 100) + i32(size >= 1000);
  for (let left = size / 10000; left > 0; left /= 10) length++;
  for (let place = length - 1, left = size; place >= 0; place--, left /= 10) store<u8>(to + place, ZERO + (left % 10));
  if (value < 0) store<u8>(to, MINUS);
  return at + length;
}

function roomAt(page: List, at: i32, bytes: i32): usize {
  if ((at + bytes) >> 2 >= page.capacity) {
    page.length = (at + 3) >> 2;
    page.grow(page.length + (bytes >> 2) + 1);
  }
  return page.data.address(0) + at;
}
