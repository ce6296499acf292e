import type { Session } from "../../connect/session.ts";
import type { Control } from "../../core/control.ts";
import type { Engine, Job } from "../../core/engine.ts";
import { InputError } from "../../core/errors.ts";
import type { Executors } from "./executors.ts";
import type { RuntimeName } from "./launcher/options.ts";

export interface SparkOptions extends Control {
  /** The path of Node on the executors. By default it is `node`, from their PATH. */
  executorNode?: string;
  /** Used when the URL has none. The default is SPARK_CONNECT_AUTHENTICATE_TOKEN. */
  token?: string;
  /** How to start the local server, when no URL is given. */
  runtime?: RuntimeName;
}

/** A Spark session to mine on. gRPC and Arrow are loaded only once one is made. */
export class SparkEngine implements Engine {
  readonly name = "spark";
  /** Makes DataFrames, which can be mined where they lie. */
  readonly session: Session;
  readonly #executorNode: string;
  #executors: Executors | undefined;

  /** @internal */
  constructor(session: Session, executorNode = "node") {
    this.session = session;
    this.#executorNode = executorNode;
  }

  /** @internal */
  async startJob(control: Control): Promise<Job> {
    const [{ prepareExecutors }, { SparkJob }] = await Promise.all([import("./executors.ts"), import("./job.ts")]);
    this.#executors ??= await prepareExecutors(this.session, this.#executorNode, control);
    return new SparkJob(this.session, this.#executors, control);
  }

  /** Ends the session, and frees all that the server holds for it. */
  close(): Promise<void> {
    return this.session.close();
  }
}

/** Connects to the server at an `sc://` URL. Without one: to SPARK_REMOTE, or else to a local server, started on demand. */
export async function connectSpark(url?: string, options: SparkOptions = {}): Promise<SparkEngine> {
  const { executorNode, runtime, signal, onProgress } = options;
  const remote = url ?? (process.env.SPARK_REMOTE || undefined);
  if (executorNode !== undefined && !/^[^\0-][^\0]*$/.test(executorNode)) {
    throw new InputError("--executor-node is the path of Node on the executors, such as /opt/node/bin/node.");
  }
  if (remote !== undefined && runtime) {
    throw new InputError("--runtime is for the local server, so it cannot apply with --remote or SPARK_REMOTE.");
  }
  const server =
    remote === undefined
      ? await (await import("./launcher/launcher.ts")).ensureLocalSpark({ runtime, signal, onProgress })
      : { url: remote, token: options.token };
  const { Session } = await import("../../connect/session.ts");
  return new SparkEngine(await Session.open(server.url, { token: server.token, signal }), executorNode);
}
