import { isIP } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { Redis, type RedisOptions } from "ioredis";
import { InputError } from "../../../base/input-error.ts";
import { runKey } from "./protocol.ts";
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
  [/SELECT .*cluster/, "is a cluster, which has only database 0", "Leave out the number at the end of the URL."],
  [/^(MOVED|ASK) /, "is a node of a cluster, and another node holds the queue", "Name that node in the URL."],
  [/CLUSTERDOWN/, "is a node of a cluster that is down", "Assign all of its slots, or use a Redis that is no cluster."],
  [/unknown command/, "lacks a command", "Use Redis 6.2 or later, with no command renamed."],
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
  /** Whether this user may run INFO, which is among the dangerous commands. Known once it has been connected to. */
  allowsInfo = true;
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
      enableReadyCheck: false,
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
      await Promise.race([fault, this.#open(client)]);
      return client;
    } catch (error) {
      client.disconnect();
      throw this.explain(error);
    } finally {
      clearTimeout(timer);
    }
  }

  async #open(client: Redis): Promise<void> {
    await client.connect();
    this.allowsInfo = await client.info("server").then(
      () => true,
      () => false,
    );
    // The check waits for a restarted server to load its data, and needs INFO.
    client.options.enableReadyCheck = this.allowsInfo;
    // Touching one of our keys shows now whether they are forbidden, or live on another node.
    const isLoading = (error: Error): boolean | Promise<never> =>
      error.message.startsWith("LOADING") || Promise.reject(error);
    while (await client.exists(runKey("probe")).then(() => false, isLoading)) await sleep(this.timing.reconnect);
  }

  /** Whether trying again is in vain until someone changes the server's settings. */
  isLasting(error: unknown): boolean {
    return /NOPERM|^MOVED |unknown command/.test(this.describe(error));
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
