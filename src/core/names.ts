/** Names by number. */
export interface Names {
  readonly size: number;
  name(id: number): string;
  /** -1 for a name that is not there. */
  find(name: string): number;
}

/** A name as the miner sees it: trimmed and in Unicode form NFC. */
export function cleanName(name: string): string {
  return name.trim().normalize("NFC");
}

export const NOT_IN_TITLE = /[^\p{L}\p{M}\p{N}]+/gu;

/** A title in lower case with only its letters, marks and digits, so that editions of one work are equal. */
export function normalizeTitle(title: string): string {
  return title.toLowerCase().replace(NOT_IN_TITLE, "");
}

/** Orders by code point. `<` compares UTF-16 units, which puts emoji before some letters. */
export function compareNames(a: string, b: string): number {
  const length = Math.min(a.length, b.length);
  for (let i = 0; i < length; i++) {
    if (a.charCodeAt(i) !== b.charCodeAt(i)) return (a.codePointAt(i) ?? 0) - (b.codePointAt(i) ?? 0);
  }
  return a.length - b.length;
}

/** The places of the names, in that order. */
export function orderByName(names: readonly string[]): number[] {
  const places = new Map<string, number>();
  if (names.length < 1 << 20) for (let place = 0; place < names.length; place++) places.set(names[place], place);
  // Sorting with no comparator is several times faster, but it needs distinct names with no surrogates.
  if (places.size === names.length && !/[\ud800-\udfff]/.test(names.join(""))) {
    return names.toSorted().map((name) => places.get(name) as number);
  }
  return [...names.keys()].sort((a, b) => compareNames(names[a], names[b]));
}

/** The candidate that looks most like `wanted`, for "did you mean". */
export function nearestName(wanted: string, candidates: Iterable<string>): string | undefined {
  const target = wanted.toLowerCase();
  let nearest: string | undefined;
  let least = Number.POSITIVE_INFINITY;
  for (const candidate of candidates) {
    const text = candidate.toLowerCase();
    const gap = Math.abs(text.length - target.length);
    // Part of a name, as "milk" is of "whole milk", ranks just behind a single typo.
    const isPart = target.length > 2 && text.includes(target);
    const distance = isPart ? Math.min(gap, 1 + gap / text.length) : gap >= least ? gap : editDistance(target, text);
    if (distance < least) [nearest, least] = [candidate, distance];
  }
  return nearest;
}

function editDistance(a: string, b: string): number {
  const row = Array.from({ length: b.length + 1 }, (_, i) => i);
  for (let i = 0; i < a.length; i++) {
    let diagonal = row[0]++;
    for (let j = 0; j < b.length; j++) {
      const above = row[j + 1];
      row[j + 1] = Math.min(above + 1, row[j] + 1, diagonal + (a[i] === b[j] ? 0 : 1));
      diagonal = above;
    }
  }
  return row[b.length];
}
