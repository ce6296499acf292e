import type { Channel } from "./channel.ts";
import { execute, type RunOptions } from "./execute.ts";
import type { ExecuteResponse, Message, MethodName } from "./protocol.ts";
import { Settings } from "./settings.ts";

/** What a session shares with its DataFrames and models: the channel, and the list of what the server holds for them. */
export class Runner {
  readonly channel: Channel;
  readonly settings: Settings;
  readonly #held = new Map<object, [MethodName, Message]>();

  constructor(channel: Channel) {
    this.channel = channel;
    this.settings = new Settings(channel);
  }

  async *run(plan: Message, options: RunOptions): AsyncGenerator<ExecuteResponse> {
    await this.settings.prepare(options.settings ?? {}, options);
    yield* execute(this.channel, plan, options);
  }

  /** Runs a command to its end, and returns its responses merged into one. */
  async command(command: Message, options: RunOptions): Promise<Partial<ExecuteResponse>> {
    const result = {};
    for await (const response of this.run({ command }, options)) Object.assign(result, response);
    return result;
  }

  /** Notes the call that frees what the server holds for `owner`. */
  hold(owner: object, name: MethodName, request: Message): void {
    this.#held.set(owner, [name, request]);
  }

  async release(owner: object): Promise<void> {
    const call = this.#held.get(owner);
    this.#held.delete(owner);
    if (call) await this.channel.cleanUp(...call);
  }

  /** Caches belong to the whole server, so they would outlive the session. */
  async close(): Promise<void> {
    await Promise.all([...this.#held.keys()].map((owner) => this.release(owner)));
    if (this.channel.endpoint.sessionId) await this.settings.restore();
    await this.channel.close();
  }
}
