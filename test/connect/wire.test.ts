import fc from "fast-check";
import { expect, test } from "vitest";
import { blockWord, decodeInts, decodeParams, encodeParams } from "../../src/engines/spark/wire.ts";

test("any integers survive the wire, in blocks and in params", () => {
  const survives = (values) => {
    expect(decodeInts(blockWord(values).slice(1))).toEqual(values);
    const params = { sets: [{ values }], plain: [...values], name: "é\t", none: null };
    expect(decodeParams(encodeParams(params))).toEqual(params);
  };
  fc.assert(fc.property(fc.int32Array(), survives), { seed: 1, numRuns: 300 });
});
