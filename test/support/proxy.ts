import { once } from "node:events";
import { connect, createServer } from "node:net";
import { onTestFinished } from "vitest";

/** Has the server listen on a free loopback port until the test ends, and returns the port. */
export async function listen(server) {
  const sockets = [];
  server.on("connection", (socket) => sockets.push(socket.on("error", () => {})));
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server.address().port;
}

/**
 * A proxy in front of a test's Spark server. Setting `cuts.up` or `cuts.down` to a list of byte counts has it
 * drop the connection after each of them has passed in that direction. `serve` may make it a TLS server.
 */
export async function startProxy({ url, token }, serve = createServer) {
  const cuts = { up: [], down: [] };
  const server = serve((client) => {
    const spark = connect(Number(/:(\d+)/.exec(url)[1]), "127.0.0.1");
    for (const [from, to, direction] of [
      [client, spark, "up"],
      [spark, client, "down"],
    ]) {
      from.setNoDelay(true).pipe(to);
      from.on("error", () => {}).on("close", () => to.destroy());
      from.on("data", ({ length }) => {
        const left = cuts[direction];
        if (left.length === 0) return;
        left[0] -= length;
        if (left[0] > 0) return;
        left.shift();
        to.destroy();
      });
    }
  });
  const proxyUrl = `sc://127.0.0.1:${await listen(server)}`;
  return { cuts, url: proxyUrl, remote: `${proxyUrl}/;token=${token}` };
}
