import { InputError } from "../core/errors.ts";

/** A whole number as Arrow and Parquet hold it. */
export function toInt64(value: number): bigint {
  if (Math.abs(value) >= 2 ** 63) throw new InputError(`${value} is too large for Arrow or Parquet. Use csv or json.`);
  return BigInt(Math.round(value));
}
