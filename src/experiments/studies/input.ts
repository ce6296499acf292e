import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { mkdtemp, open, rm, stat } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import type { DataFrame } from "../../connect/dataframe.ts";
import type { Control } from "../../core/control.ts";
import { CobasketError } from "../../core/errors.ts";
import type { SparkEngine } from "../../engines/spark/engine.ts";
import { columnsOf } from "../../input/read-table.ts";
import { writeFileSafely } from "../../output/file.ts";
import { generate } from "../generate/generate.ts";
import type { Original, Study } from "./study.ts";

/** What is known of a file before it is read. */
interface Glance {
  bytes?: number;
  /** Its first line, or more. */
  start: string;
}

export function isOriginal({ name, bytes }: Original, path: string, { bytes: size = 0 }: Glance): boolean {
  if (typeof bytes === "number") return size === bytes;
  return basename(path) === name && size >= bytes.least && size <= bytes.most;
}

/** Says nothing of what is not a file: the reader explains a missing one, and a pipe can be read only once. */
export async function glanceAt(path: string): Promise<Glance> {
  const stats = await stat(path).catch(() => undefined);
  const file = stats?.isFile() ? await open(path).catch(() => undefined) : undefined;
  if (!file) return { start: "" };
  const { buffer, bytesRead } = await file.read().finally(() => file.close());
  // The reader also finds a header that is compressed, quoted or in another encoding.
  const columns = await columnsOf(path).catch(() => []);
  return { bytes: stats?.size, start: columns.join(",") || buffer.toString("utf8", 0, bytesRead) };
}

export async function glanceInCluster({ session }: SparkEngine, url: string, control: Control): Promise<Glance> {
  try {
    if (url.startsWith("table:")) {
      const fields = await session.table(url.slice("table:".length)).schema(control);
      return { start: fields.map(({ name }) => name).join(",") };
    }
    const read = (format: string): DataFrame => session.read({ format, paths: [url] });
    const files = await read("binaryFile").select("length").limit(2).collect<{ length: number }>(control);
    const [line] = await read("text").limit(1).collect<{ value: string }>(control);
    return { bytes: files.length === 1 ? files[0].length : undefined, start: line?.value ?? "" };
  } catch (error) {
    if (error instanceof CobasketError) return { start: "" };
    throw error;
  }
}

export async function sha256Of(path: string, { signal }: Control): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20, signal })) hash.update(chunk);
  return hash.digest("hex");
}

/** Runs the work on a temporary file of generated data. */
export async function withGenerated<Result>(
  { shape, ...model }: Study["generated"],
  options: Control & { seed?: number },
  work: (path: string) => Promise<Result>,
): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), "cobasket-study-"));
  try {
    const path = join(folder, shape === "quest" ? "generated.dat" : "generated.csv");
    await writeFileSafely(path, generate(shape, { ...model, seed: options.seed }), options);
    return await work(path);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
