import { promisify } from "node:util";
import yauzl, { type Entry, type Options, type ZipFile } from "yauzl";
import { InputError } from "../../core/errors.ts";
import { damaged } from "../faults.ts";
import type { ReadOptions } from "../options.ts";
import { isByProduct, type Source } from "./sources.ts";
import { wholeOf } from "./whole.ts";

export interface Archive {
  name: string;
  /** Its path, or else its bytes. */
  content: string | Buffer;
  isWorkbook: boolean;
  /** The sizes that the members declare. Reading a member fails if it is larger. */
  unpackedBytes: number;
  /** The members that may hold data, or with `pattern` those whose names match. */
  members(pattern?: RegExp): Source[];
  close(): void;
}

export async function openZip(source: Source, options: ReadOptions): Promise<Archive> {
  const { name } = source;
  const content = source.file?.path ?? (await wholeOf(source, options));
  const { zip, entries } = await listEntries(content).catch((error) => {
    throw damaged(name, "zip", error);
  });
  async function* chunksOf(entry: Entry): AsyncGenerator<Buffer> {
    if (entry.isEncrypted()) throw new InputError(`${name} has a password. Unpack it first.`);
    try {
      yield* await promisify<Entry, AsyncIterable<Buffer>>(zip.openReadStream.bind(zip))(entry);
    } catch (error) {
      throw damaged(name, "zip", error);
    }
  }
  const members = (pattern?: RegExp): Source[] => {
    const chosen = pattern ? entries.filter(({ fileName }) => pattern.test(fileName)) : dataEntries(name, entries);
    return chosen.map((entry) => ({ name: `${name}/${entry.fileName}`, chunks: chunksOf(entry) }));
  };
  return {
    name,
    content,
    isWorkbook: entries.some(({ fileName }) => fileName === "xl/workbook.xml"),
    unpackedBytes: entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0),
    members,
    close: () => zip.close(),
  };
}

function dataEntries(name: string, entries: readonly Entry[]): Entry[] {
  if (entries.some(({ fileName }) => /^(?:mimetype|\[Content_Types\]\.xml|Index\/Document\.iwa)$/.test(fileName))) {
    throw new InputError(
      `${name} is an office document of a kind that cobasket does not read. Save it as xlsx or CSV.`,
    );
  }
  return entries
    .filter(({ fileName }) => !fileName.endsWith("/") && !fileName.split("/").some(isByProduct))
    .sort((a, b) => (a.fileName < b.fileName ? -1 : 1));
}

async function listEntries(content: string | Buffer): Promise<{ zip: ZipFile; entries: Entry[] }> {
  const settings = { autoClose: false };
  const zip = await (typeof content === "string"
    ? promisify<string, Options, ZipFile>(yauzl.open)(content, settings)
    : promisify<Buffer, Options, ZipFile>(yauzl.fromBuffer)(content, settings));
  const entries: Entry[] = [];
  return new Promise((resolve, reject) => {
    zip.on("entry", (entry) => entries.push(entry));
    zip.on("end", () => resolve({ zip, entries }));
    zip.on("error", (error) => {
      zip.close();
      reject(error);
    });
  });
}
