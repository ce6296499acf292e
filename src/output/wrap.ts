/** The number of terminal columns that a text takes. */
export type Measure = (text: string) => number;

const INDENT = "  ";
const isAscii = (text: string): boolean => /^[ -~]*$/.test(text);

/** The tables of wide characters are slow to load, so they are left alone while every cell is ASCII. */
export async function measureFor(rows: readonly string[][]): Promise<Measure> {
  if (rows.every((cells) => cells.every(isAscii))) return (text) => text.length;
  const { default: stringWidth } = await import("string-width");
  return (text) => (isAscii(text) ? text.length : stringWidth(text));
}

/** Breaks a text into lines of at most `width`: between items, else between words, else between characters. */
export function wrap(text: string, width: number, measure: Measure): string[] {
  if (measure(text) <= width) return [text];
  const fits = (part: string): boolean => measure(part.trimEnd()) <= width - INDENT.length;
  const parts = text
    .split(/(?<=, )/)
    .flatMap((item) => (fits(item) ? item : item.split(/(?<= )/)))
    .flatMap((word) => (fits(word) ? word : characters(word)));
  const lines = [""];
  for (const part of parts) {
    const longer = lines[lines.length - 1] + part;
    if (measure(longer.trimEnd()) <= width) lines[lines.length - 1] = longer;
    else lines.push(INDENT + part);
  }
  return lines.map((line) => line.trimEnd());
}

function characters(word: string): string[] {
  return isAscii(word) ? [...word] : Array.from(new Intl.Segmenter().segment(word), ({ segment }) => segment);
}
