/* Turns lines of names with white space between them into runs of ids. */
import { idOfName } from "./host";
import { Ints, List, newList } from "./memory";

const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
/** Past this many, further names are always looked up by the host. */
const MOST_KNOWN = 1 << 18;

/** Names of up to seven bytes, as entries of the name in two integers and its id, with open addressing. */
let known = changetype<Ints>(0);
let knownCount = 0;
let slotBits = 0;
/** For each id, the last line that had it. */
let stamps = changetype<List>(0);
let stamp = 0;

export function openScanner(): void {
  knownCount = 0;
  slotBits = 10;
  known = Ints.zeros(3 << slotBits);
  stamps = newList();
  stamp = 1;
}

/** Scans the first `end` bytes, the last of which ends a line. Blank lines, and repeats within a line, are left out. */
export function scanLines(text: List, end: i32, offsets: List, ids: List): void {
  const bytes = text.data.address(0);
  const out = ids.renew(end >> 1);
  let length = 0;
  let isOpen = false;
  offsets.length = 0;
  offsets.push(0);
  for (let at = 0; at < end; ) {
    const eight = load<u64>(bytes + at, 0, 1);
    const bits = i32(ctz((eight - 0x2121212121212121) & ~eight & 0x8080808080808080)) & ~7;
    let stop = at + (bits >> 3);
    let after = i32(load<u8>(bytes + stop));
    const isShort = bits < 64 && isSpace(after);
    if (bits > 0 || !isShort) {
      const name = isShort ? eight & ((u64(1) << bits) - 1) : 0;
      const entry = entryOf(name);
      let id = entry[2];
      if (entry[0] === 0) {
        while (!isSpace(after)) after = load<u8>(bytes + ++stop);
        id = learn(name, at, stop);
      }
      if (id >= 0) {
        out[length] = id;
        length += i32(stamps.data[id] !== stamp);
        stamps.data[id] = stamp;
      }
      isOpen = true;
    }
    if (after < SPACE && isOpen && (after === LF || after === CR)) {
      offsets.push(length);
      stamp++;
      isOpen = false;
    }
    at = stop + 1;
  }
  ids.length = length;
}

function isSpace(byte: i32): bool {
  return byte === SPACE || (byte >= TAB && byte <= CR);
}

/** The name's entry, or the empty one where it belongs. */
function entryOf(name: u64): Ints {
  const low = i32(name);
  const high = i32(name >> 32);
  let slot = ((low + high * 0x2c1b3c6d) * 0x9e3779b1) >>> (32 - slotBits);
  let entry = known.from(3 * slot);
  while ((entry[0] ^ low) | (entry[1] ^ high) && entry[0] !== 0) {
    slot = (slot + 1) & ((1 << slotBits) - 1);
    entry = known.from(3 * slot);
  }
  return entry;
}

/** Asks the host for an id, and remembers it if the name is short, which a long one's 0 is not. */
function learn(name: u64, start: i32, end: i32): i32 {
  const id = idOfName(start, end);
  while (stamps.length <= id) stamps.push(0);
  if (name === 0 || knownCount === MOST_KNOWN) return id;
  if (++knownCount > 1 << (slotBits - 2)) {
    const old = known;
    const oldEnd = 3 << slotBits;
    slotBits += 2;
    known = Ints.zeros(3 << slotBits);
    for (let at = 0; at < oldEnd; at += 3) if (old[at] !== 0) remember(load<u64>(old.address(at), 0, 4), old[at + 2]);
  }
  remember(name, id);
  return id;
}

function remember(name: u64, id: i32): void {
  const entry = entryOf(name);
  store<u64>(entry.address(0), name, 0, 4);
  entry[2] = id;
}
