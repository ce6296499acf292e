/**
 * A word: letters and digits with their marks, and apostrophes or zero-width joiners between them.
 * An HTML entity such as &quot; is none. This pattern and CLITIC mean the same in Java, so that Spark finds the same words.
 */
export const WORD =
  /(?<![a-z0-9])(?!(?<=&|&#)(?:quot|amp|lt|gt|nbsp|[0-9]+);)[\p{L}\p{N}][\p{L}\p{M}\p{N}]*(?:['’\u200c\u200d][\p{L}\p{M}\p{N}]+)*/gu;

/** What English hangs on a word: "author's" counts as "author", and "we'll" as "we". */
export const CLITIC = /(?:'(?:s|d|m|ll|re|ve))+$/;

/** Cells that stand for no text at all, as pandas writes them. */
export const NO_TEXT: readonly string[] = ["nan", "NaN"];

/** The words of a text, in lower case, with repeats and stop words. */
export function wordsOf(text: string): string[] {
  return (text.match(WORD) ?? []).map((word) =>
    word.toLowerCase().normalize("NFC").replaceAll("’", "'").replace(CLITIC, ""),
  );
}
