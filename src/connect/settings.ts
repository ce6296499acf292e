import type { Control } from "../core/control.ts";
import type { Channel } from "./channel.ts";
import { SparkError } from "./errors.ts";
import type { Message } from "./protocol.ts";

type Values = Readonly<Record<string, string>>;

/** A session's settings on the server. */
export class Settings {
  readonly #channel: Channel;
  /** What the keys that queries have overridden hold otherwise. */
  readonly #usual: Record<string, string> = {};
  readonly #current: Record<string, string> = {};

  constructor(channel: Channel) {
    this.#channel = channel;
  }

  async set(values: Values, control: Control): Promise<void> {
    await this.#send(values, control);
    Object.assign(this.#usual, values);
  }

  /** Puts a query's settings in place of those of the query before. It makes no call when they are the same. */
  async prepare(overrides: Values, control: Control): Promise<void> {
    try {
      await this.#override(overrides, control);
    } catch (error) {
      // A server may fix any setting, and the query is right without them.
      if (!(error instanceof SparkError && error.answered)) throw error;
    }
  }

  /** Leaves a session that goes on without us as we found it. */
  async restore(): Promise<void> {
    await this.#channel.cleanUp("Config", requestToSet(this.#usual));
  }

  async #override(overrides: Values, control: Control): Promise<void> {
    const keys = Object.keys(overrides).filter((key) => !(key in this.#usual));
    if (keys.length > 0) {
      const { pairs } = await this.#channel.call("Config", { operation: { get: { keys } } }, control);
      for (const { key, value = "" } of pairs) this.#usual[key] ??= value;
    }
    const changed = Object.entries({ ...this.#usual, ...overrides }).filter(
      ([key, value]) => this.#current[key] !== value,
    );
    if (changed.length > 0) await this.#send(Object.fromEntries(changed), control);
  }

  async #send(values: Values, control: Control): Promise<void> {
    await this.#channel.call("Config", requestToSet(values), control);
    Object.assign(this.#current, values);
  }
}

function requestToSet(values: Values): Message {
  return { operation: { set: { pairs: Object.entries(values).map(([key, value]) => ({ key, value })) } } };
}
