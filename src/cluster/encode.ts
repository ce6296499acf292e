import { crc32 } from "node:zlib";
import { type Column, call } from "../connect/column.ts";

/**
 * The places in `names` of those items that are there. It looks them up in a hash table that travels with the plan,
 * since a join would shuffle every item of every basket, and Spark searches a map from end to end.
 */
export function encoded(items: Column, names: readonly string[]): Column {
  const buckets = Array.from({ length: Math.max(1, names.length) }, (): string[] => []);
  for (const [code, name] of names.entries()) {
    buckets[crc32(name) % buckets.length].push(`${JSON.stringify(name)}:${code}`);
  }
  const json = `[${buckets.map((entries) => `{${entries.join(",")}}`).join(",")}]`;
  const table = call("from_json", json, "array<map<string,int>>");
  const codeOf = (item: Column): Column =>
    call("try_element_at", table.get(call("pmod", call("crc32", item), buckets.length).cast("int")), item);
  return call("array_compact", call("transform", items, codeOf));
}
