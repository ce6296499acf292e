import { extname } from "node:path";
import { InputError } from "../core/errors.ts";
import { checkWritable, isStream } from "./file.ts";
import { isStandardOutput } from "./standard-output.ts";

export const FORMATS = ["table", "csv", "json", "jsonl", "fimi", "arrow", "parquet"] as const;
export type Format = (typeof FORMATS)[number];

export interface OutputOptions {
  /** Without it: by the extension of `output`, and a table on standard output. */
  format?: Format;
  /** A file. Without it, standard output. */
  output?: string;
  /** The most rows to write. */
  limit?: number;
}

const EXTENSIONS: Readonly<Record<string, Format>> = {
  ".csv": "csv",
  ".json": "json",
  ".jsonl": "jsonl",
  ".ndjson": "jsonl",
  ".fimi": "fimi",
  ".dat": "fimi",
  ".arrow": "arrow",
  ".feather": "arrow",
  ".parquet": "parquet",
  ".txt": "table",
};

/** Checks the options, also that the file can be written, and gives the format that they mean. */
export function chooseFormat({ format, output, limit }: OutputOptions): Format {
  checkLimit(limit);
  if (format !== undefined && !FORMATS.includes(format)) {
    throw new InputError(`--format ${format} is unknown. Choose from ${FORMATS.join(", ")}.`);
  }
  if (!isStandardOutput(output)) checkWritable(output as string);
  const chosen = format ?? formatOfPath(output);
  if ((chosen === "arrow" || chosen === "parquet") && isTerminal(output)) {
    throw new InputError(`--format ${chosen} is binary and would garble the terminal. Add -o result.${chosen}.`);
  }
  return chosen;
}

export function checkLimit(limit: number | undefined): void {
  if (limit !== undefined && !(Number.isInteger(limit) && limit >= 0)) {
    throw new InputError(`--limit must be a whole number of rows, not ${limit}.`);
  }
}

function formatOfPath(path: string | undefined): Format {
  if (path === undefined || isStandardOutput(path)) return "table";
  const format = EXTENSIONS[extname(path).toLowerCase()] ?? (isStream(path) ? "table" : undefined);
  if (format) return format;
  const known = Object.keys(EXTENSIONS).join(", ");
  throw new InputError(`Cannot tell the format from the name ${path}.\nAdd --format, or end the name in ${known}.`);
}

function isTerminal(path: string | undefined): boolean {
  if (isStandardOutput(path)) return Boolean(process.stdout.isTTY);
  return path === "/dev/stderr" ? Boolean(process.stderr.isTTY) : /^\/dev\/(tty|pts\/)/.test(path as string);
}

export function isTextFormat(format: Format): boolean {
  return format === "csv" || format === "json" || format === "jsonl" || format === "fimi";
}
