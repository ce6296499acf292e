import { isUtf8 } from "node:buffer";
import chardet from "chardet";
// Node's own TextDecoder takes Windows-1252 for Latin-1, and lacks code pages in small builds.
import iconv from "iconv-lite";
import { InputError } from "../../core/errors.ts";

export async function* transcode(
  chunks: AsyncIterable<Buffer>,
  encoding: string,
  name: string,
): AsyncGenerator<Buffer> {
  if (!iconv.encodingExists(encoding) || /^(?:hex|base64)$/i.test(encoding)) {
    throw new InputError(`--encoding ${encoding} is not known. Try utf-8, utf-16, windows-1252, gbk or shift_jis.`);
  }
  const decoder = iconv.getDecoder(encoding);
  const isUnicode = /^(?:utf|ucs)/i.test(encoding);
  const encoded = (text = ""): Buffer => {
    if (text.includes("\0") || (!isUnicode && text.includes("\ufffd"))) {
      throw new InputError(`${name} holds bytes that are not ${encoding} text. Name its encoding with --encoding.`);
    }
    return Buffer.from(text);
  };
  for await (const chunk of chunks) yield encoded(decoder.write(chunk));
  yield encoded(decoder.end());
}

/** What words look like in each code page. On a tie the earlier one wins. */
const WESTERN = /^(?:[a-zà-öø-ÿœß]+|[A-ZÀ-ÖØ-ÞŒ][a-zà-öø-ÿœß]*|[A-ZÀ-ÖØ-ÞŒß]+)$/;
const CYRILLIC = /^(?:[А-ЯЁІЇЄ]?[а-яёіїєґў]+|[А-ЯЁІЇЄ]+)$/;
const CODE_PAGES: readonly (readonly [string, RegExp])[] = [
  ["windows-1252", WESTERN],
  ["windows-1250", /^\p{Lu}?\p{Ll}*$|^\p{Lu}+$/u],
  ["macintosh", WESTERN],
  ["cp850", WESTERN],
  ["windows-1251", CYRILLIC],
  ["koi8-r", CYRILLIC],
  ["cp866", CYRILLIC],
  ["shift_jis", /^[\p{sc=Han}ぁ-ヿ]+$/u],
  ["euc-kr", /^\p{sc=Hangul}+$/u],
  ["gb18030", /^\p{sc=Han}+$/u],
  ["big5", /^\p{sc=Han}+$/u],
  ["euc-jp", /^[\p{sc=Han}ぁ-ヿ]+$/u],
];

/**
 * The likeliest code page, and a word as it reads there. Undefined for damaged UTF-8. chardet knows languages by
 * their running text, which lists of products are not, so it only decides among code pages that give sound words.
 */
export function guessEncoding(bytes: Buffer): { encoding: string; example: string } | undefined {
  const runs = bytes.toString("latin1").match(/[@-\xff]+/g) ?? [];
  const words = [...new Set(runs.filter((run) => /[\x80-\xff]/.test(run)))]
    .slice(0, 2000)
    .map((run) => Buffer.from(run, "latin1"));
  if (words.filter((word) => isUtf8(word)).length >= words.length / 2) return undefined;
  const ranking = chardet.analyse(Buffer.concat(words.flatMap((word) => [word, Buffer.from(" ")])));
  let best = { encoding: "", example: "", score: Number.NEGATIVE_INFINITY };
  for (const [order, [encoding, shape]] of CODE_PAGES.entries()) {
    const decoded = words.map((word) => iconv.decode(word, encoding));
    const sound = decoded.filter((word) => isSound(word, shape)).length / words.length;
    const confidence = ranking.find(({ name }) => isSameEncoding(name, encoding))?.confidence ?? 0;
    // Cyrillic code pages turn each other's text into other Cyrillic letters, but rarer ones.
    const usual = shape === CYRILLIC ? usualLetterShare(decoded.join("")) - 0.55 : 0;
    const score = sound + usual / 2 + (confidence > 25 ? confidence / 400 : 0) - order / 100;
    if (score > best.score) best = { encoding, example: decoded[0].slice(0, 40), score };
  }
  return best;
}

function usualLetterShare(text: string): number {
  return (text.match(/[оеаинтсрлк]/gi)?.length ?? 0) / text.length;
}

function isSameEncoding(detected: string, encoding: string): boolean {
  return (
    detected.toLowerCase().replace("iso-8859-1", "windows-1252").replace("iso-8859-2", "windows-1250") === encoding
  );
}

function isSound(word: string, shape: RegExp): boolean {
  // Alphabets built on Latin do not put many accents in a row.
  if (/(?:(?=\p{sc=Latin})[^a-z]){3}/iu.test(word)) return false;
  const parts = word.replace(/^[£€¥©°±«¿¡‘“„]+|[£€®™°²³»’”“…]+$/g, "").split(/[@[-`{-~’–—\u00a0×、。，・（）]/);
  return parts.every((part) => /^[a-z]*$/i.test(part) || shape.test(part));
}

export function brokenUtf8(name: string, bytes: Buffer): InputError {
  const lines = bytes.toString("latin1").split(/[\r\n]/);
  const line = Buffer.from(lines.find((text) => !isUtf8(Buffer.from(text, "latin1"))) ?? "", "latin1").toString();
  const at = line.indexOf("\ufffd");
  return new InputError(
    `${name} has bytes that are not UTF-8 in "${line.slice(Math.max(0, at - 30), at + 30)}".\n` +
      "Mend that line, or name the file's encoding, such as --encoding windows-1252.",
  );
}
