import { type Column, call } from "../connect/column.ts";
import { NOT_IN_TITLE } from "../core/names.ts";
import type { ReadOptions } from "../input/options.ts";
import { CLITIC, WORD } from "../input/words.ts";
import { cleaned, composed, isAscii, matchesOf, replaced, using, when } from "./sql.ts";

/** A cell as an item. It is blank where nothing is left of it. */
export function itemOf(cell: Column, { normalize }: ReadOptions): Column {
  const name = cleaned(call("coalesce", cell, ""));
  return normalize ? using(replaced(call("lower", name), NOT_IN_TITLE, ""), cleaned) : name;
}

/** The distinct items among an array of cells. */
export function itemsOf(cells: Column, options: ReadOptions): Column {
  const names = call("transform", cells, (cell) => itemOf(cell, options));
  return call("array_distinct", call("array_remove", names, ""));
}

/** The distinct words of a text, as `wordsOf` finds them, without the stop words. */
export function wordsIn(text: Column, stopWords: ReadonlySet<string>): Column {
  const withoutClitic = (word: Column): Column =>
    when([[call("contains", word, "'"), replaced(word, CLITIC, "")]], word);
  // Beyond ASCII, the lower case of a letter can depend on where its word ends.
  const lowered = (word: Column): Column =>
    when([[isAscii(word), call("lower", word)]], call("replace", composed(call("lower", word)), "’", "'"));
  const words = when(
    [[isAscii(text), matchesOf(call("lower", text), WORD)]],
    call("transform", matchesOf(text, WORD), lowered),
  );
  const isItem = (word: Column): Column => call("in", word, "", ...stopWords).not();
  return call("array_distinct", call("filter", call("transform", words, withoutClitic), isItem));
}
