import { isIP } from "node:net";
import { Redis, type RedisOptions } from "ioredis";
import { InputError } from "../../../base/input-error.ts";
import { QUEUE_TIMING, type QueueTiming } from "./timing.ts";

const DEFAULT_PORT = 6379;
/** Longer than any command of ours or of BullMQ's blocks. A link that is silent for this long is made afresh. */
const SILENCE_MILLISECONDS = 30_000;

type Fault = readonly [pattern: RegExp, cause: string, wayOut: string];

const FAULTS: readonly Fault[] = [
  [
    /WRONGPASS|NOAUTH|password/i,
    "refuses the password",
    "Give it as in redis://:PASSWORD@host, or in AURALIZE_QUEUE_PASSWORD.",
  ],
  [/NOPERM/, "refuses a command", "Let this user run scripts, and use the keys that begin with auralize:."],
  [
    /cert/i,
    "has a certificate that is not trusted",
    "Check the host name, and name its authority's file in NODE_EXTRA_CA_CERTS.",
  ],
  [/OOM/, "is out of memory", "Raise its maxmemory, or free some."],
  [/MISCONF|READONLY/, "cannot be written to", "Check its disk, and that it is not a replica."],
  [/DB index/, "has no such database", "Check the number at the end of the URL."],
];
const UNREACHABLE: Fault = [
  /./,
  "cannot be reached",
  "Check that it is running, the host and the port, and that the URL begins with rediss:// if it uses TLS.",
];

/** A Redis server. The URL may hold a password, so messages have only `name`, and no error of the client's is shown whole. */
export class Server {
  readonly name: string;
  readonly #options: RedisOptions;

  constructor(
    url: string,
    readonly timing: QueueTiming = QUEUE_TIMING,
  ) {
    this.#options = parseUrl(url);
    const { host = "", port } = this.#options;
    this.name = `Redis at ${isIP(host) === 6 ? `[${host}]` : host}:${port}`;
  }

  /** Fails at once if the server cannot be used. After that, commands wait for as long as it is away. */
  async connect(): Promise<Redis> {
    const client = new Redis({
      ...this.#options,
      lazyConnect: true,
      maxRetriesPerRequest: null,
      retryStrategy: () => this.timing.reconnect,
      socketTimeout: SILENCE_MILLISECONDS,
      disconnectTimeout: 0,
    });
    let timer: NodeJS.Timeout | undefined;
    const fault = new Promise<never>((_, reject) => {
      client.on("error", reject);
      timer = setTimeout(() => reject(new Error("it does not answer")), this.timing.firstAnswer);
    });
    try {
      await Promise.race([fault, client.connect().then(() => client.ping())]);
      return client;
    } catch (error) {
      client.disconnect();
      throw this.explain(error);
    } finally {
      clearTimeout(timer);
    }
  }

  explain(error: unknown): InputError {
    const text = this.describe(error);
    const [, cause, wayOut] = FAULTS.find(([pattern]) => pattern.test(text)) ?? UNREACHABLE;
    return new InputError(`${this.name} ${cause} (${text}). ${wayOut}`);
  }

  /** A server may quote a command that it does not know, password and all. */
  describe(error: unknown): string {
    const first = error instanceof AggregateError ? error.errors[0] : error;
    const text = (first instanceof Error ? first.message : String(first)).replace(/,? with args.*|\n.*/s, "");
    const { password } = this.#options;
    return (password ? text.replaceAll(password, "…") : text).replace(/\.$/, "");
  }
}

function parseUrl(text: string): RedisOptions {
  try {
    const { protocol, hostname, port, pathname, username, password, search, hash } = new URL(text);
    if (/^rediss?:$/.test(protocol) && hostname !== "" && /^\/?\d*$/.test(pathname) && search + hash === "") {
      const host = hostname.replace(/^\[|\]$/g, "");
      return {
        host,
        port: Number(port || DEFAULT_PORT),
        db: Number(pathname.slice(1)),
        username: decodeURIComponent(username) || undefined,
        password: decodeURIComponent(password) || process.env.AURALIZE_QUEUE_PASSWORD,
        tls: protocol === "rediss:" ? { servername: isIP(host) ? undefined : host } : undefined,
      };
    }
  } catch {
    // The error holds the URL.
  }
  throw new InputError(
    "--queue is not a Redis URL. Write redis://host:6379, or rediss://user:password@host:6379/0 in full. " +
      "In a password, write / as %2F, # as %23, ? as %3F and % as %25.",
  );
}
