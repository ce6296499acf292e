import { expect, test } from "vitest";
import { parseUrl } from "../../src/connect/url.ts";
import { InputError } from "../../src/core/errors.ts";

test("reads every part of a URL", () => {
  expect(parseUrl("sc://spark.example:443/;use_ssl=true;token=a%3Bb==;user_id=ann;user_agent=ci;X-Team=7")).toEqual({
    address: "spark.example:443",
    loopback: false,
    tls: true,
    token: "a;b==",
    userId: "ann",
    userAgent: "ci",
    headers: { "x-team": "7" },
  });
});

test.each([
  ["sc://spark", undefined, { address: "spark:15002", tls: false, token: undefined }],
  ["sc://spark/", "t", { tls: true, token: "t" }],
  ["sc://spark/;token=mine", "t", { tls: true, token: "mine" }],
  ["sc://spark/;authorization=Basic%20x", undefined, { tls: true }],
  ["sc://localhost:1/;token=t", undefined, { tls: false }],
  ["sc://[::1]:1/;token=t", undefined, { address: "[::1]:1", tls: false }],
  ["sc://127.0.0.1/;use_ssl=TRUE", "t", { tls: true }],
  ["sc://127.0.0.1.example", "t", { tls: true }],
])("%s with the fallback token %s", (url, token, endpoint) => {
  expect(parseUrl(url, token)).toMatchObject(endpoint);
});

test.each([
  ["spark://host:7077/;token=secret", /looks like sc:\/\/host:15002/],
  ["sc://host:99999/;token=secret", /looks like/],
  ["sc://host/path;token=secret", /looks like/],
  ["sc://secret@host", /looks like/],
  ["sc://host/;secret", /name=value/],
  ["sc://host/;token=secret%", /stray %/],
  ["sc://host/;token=secret%0A", /line break/],
  ["sc://host/;use_ssl=secret", /true or false/],
  ["sc://host/;use_ssl=false;token=secret", /never sent in the clear/],
])("refuses %s without repeating it", (url, message) => {
  expect(() => parseUrl(url)).toThrow(InputError);
  expect(() => parseUrl(url)).toThrow(message);
  expect(() => parseUrl(url)).not.toThrow(/secret/);
});
