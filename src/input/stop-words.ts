import { readText } from "./bytes/decode.ts";
import type { ReadOptions } from "./options.ts";
import { wordsOf } from "./words.ts";

/**
 * Function words only. Common words that carry meaning, such as "one", "like", "would" and "just", are items.
 * The lone endings are what is left of contractions with a mistyped apostrophe.
 */
export const ENGLISH_STOP_WORDS: readonly string[] = `
  a an the this that these those each every either neither some any no all both few more most other such own same
  i me my mine myself we us our ours ourselves you your yours yourself yourselves
  he him his himself she her hers herself it its itself they them their theirs themselves
  who whom whose which what when where why how there here then
  am is are was were be been being have has had having do does did doing will shall should can cannot
  isn't aren't wasn't weren't ain't haven't hasn't hadn't don't doesn't didn't
  won't wouldn't shan't shouldn't can't couldn't mustn't mightn't needn't
  isnt arent wasnt werent havent hasnt dont doesnt didnt wouldnt shouldnt couldnt im ive
  s t d m ll re ve
  and or nor but so if because as than while until although though whether unless
  of to in on at by for with without within from into onto upon about above below over under up down out off
  through during before after between among against
  not only too very again further once`
  .trim()
  .split(/\s+/);

/** The words that the `stopwords` option names. */
export async function stopWordsOf({ stopwords = "en", signal }: ReadOptions): Promise<ReadonlySet<string>> {
  if (stopwords === "none") return new Set();
  return new Set(stopwords === "en" ? ENGLISH_STOP_WORDS : wordsOf(await readText(stopwords, { signal })));
}
