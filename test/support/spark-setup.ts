import { javaObstacle } from "../../src/engines/spark/launcher/install.ts";
import { startServer } from "./spark-server.ts";

/** Starts the one server that the Spark tests share, unless COBASKET_TEST_SPARK names another. */
export default async function setup({ provide }) {
  const given = process.env.COBASKET_TEST_SPARK;
  if (given) {
    const token = /;token=([^;]*)/.exec(given)?.[1];
    provide("spark", { server: { url: given.replace(/;token=[^;]*/, ""), token, remote: given } });
    return;
  }
  const missing = await javaObstacle();
  if (missing) {
    provide("spark", { missing });
    return;
  }
  const { stop, ...server } = await startServer({ memory: "3g" });
  provide("spark", { server });
  return stop;
}
