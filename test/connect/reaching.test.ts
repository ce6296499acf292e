import { createServer as createHttp2Server } from "node:http2";
import { createServer } from "node:net";
import { Metadata, status } from "@grpc/grpc-js";
import { expect, test } from "vitest";
import { Backoff } from "../../src/connect/retry.ts";
import { connectSpark } from "../../src/engines/spark/engine.ts";
import { listen } from "../support/proxy.ts";

test("a port with no server", async () => {
  const server = createServer();
  const port = await listen(server);
  server.close();
  await expect(connectSpark(`sc://127.0.0.1:${port}/;token=secret`)).rejects.toThrow(
    `The Spark server at 127.0.0.1:${port} is not running: the connection was refused. Start it, or check the port.`,
  );
});

test("a server that accepts and stays silent", async () => {
  await expect(connectSpark(`sc://127.0.0.1:${await listen(createServer())}`)).rejects.toThrow(
    /No Spark server answered/,
  );
});

test("a server that is not Spark gets the URL's headers, and is named as such", async () => {
  const seen = [];
  const port = await listen(
    createHttp2Server((request, response) => {
      seen.push(request.headers);
      response.writeHead(404).end();
    }),
  );
  const connecting = connectSpark(`sc://127.0.0.1:${port}/;x-team=7`, { token: "secret" });
  await expect(connecting).rejects.toThrow(/is not a Spark Connect server/);
  expect(seen).toMatchObject([{ "x-team": "7", authorization: "Bearer secret" }]);
});

test("only passing failures are tried again", async () => {
  const after = (code, details, trailer) => {
    const metadata = new Metadata();
    if (trailer) metadata.set("grpc-status-details-bin", trailer);
    return new Backoff({ address: "spark:1" }, {}).after(
      Object.assign(new Error(details), { code, details, metadata }),
    );
  };
  // google.rpc.Status with one detail: a RetryInfo of 5 nanoseconds.
  const retryInfo = Buffer.from("\x1a\x30\x0a\x28type.googleapis.com/google.rpc.RetryInfo\x12\x04\x0a\x02\x10\x05");
  await after(status.UNAVAILABLE, "dropped");
  await after(status.INTERNAL, "[INVALID_CURSOR.DISCONNECTED]");
  await after(status.RESOURCE_EXHAUSTED, "busy", retryInfo);
  await expect(after(status.RESOURCE_EXHAUSTED, "busy")).rejects.toThrow("busy");
});
