import type { IncomingMessage } from "node:http";

/** What a route is told of a request. */
export interface Request {
  /** What the `*` at the end of the route stood for, decoded. */
  rest: string;
  query: URLSearchParams;
  /** Aborts once the reply has been sent, or the page has stopped waiting for it. */
  signal: AbortSignal;
  /** The body, which must be JSON of at most `maxBytes`. */
  readJson(maxBytes?: number): Promise<unknown>;
  /** The body in pieces, which must be plain bytes, and at most `maxBytes` of them. */
  readBytes(maxBytes: number): AsyncIterable<Uint8Array>;
}

export interface Reply {
  contentType: string;
  /** A body in pieces is sent as they come. */
  body: string | Uint8Array | AsyncIterable<string | Uint8Array>;
  headers?: Record<string, string | number>;
}

export type Route = (request: Request) => Reply | Promise<Reply>;

/** Routes by method and path, such as `"POST /api/answer"` or `"GET /audio/*"`. */
export type Routes = Record<string, Route>;

/** A request that is turned down. The page gets the status and `{error: message}`; an `InputError` gives 400. */
export class Refusal extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export function jsonReply(value: unknown): Reply {
  return { contentType: "application/json; charset=utf-8", body: JSON.stringify(value) };
}

export function bytesReply(bytes: Uint8Array): Reply {
  return { contentType: "application/octet-stream", body: bytes };
}

const MAX_BODY_BYTES = 2 ** 20;

/** A form on another site can post text without asking first, but neither of these types. */
export async function* readBody(
  incoming: IncomingMessage,
  type: "application/json" | "application/octet-stream",
  maxBytes: number,
): AsyncIterable<Uint8Array> {
  if (incoming.headers["content-type"]?.split(";")[0].trim().toLowerCase() !== type) {
    throw new Refusal(415, `The request must be of type ${type}.`);
  }
  const limit = maxBytes > MAX_BODY_BYTES ? `${maxBytes / 2 ** 20} MB` : `${maxBytes} bytes`;
  const tooLarge = new Refusal(413, `The request is over the limit of ${limit}.`);
  if (Number(incoming.headers["content-length"]) > maxBytes) throw tooLarge;
  let byteCount = 0;
  for await (const piece of incoming.iterator({ destroyOnReturn: false })) {
    byteCount += piece.length;
    if (byteCount > maxBytes) throw tooLarge;
    yield piece;
  }
}

export async function readJsonBody(incoming: IncomingMessage, maxBytes: number = MAX_BODY_BYTES): Promise<unknown> {
  const pieces: Uint8Array[] = [];
  for await (const piece of readBody(incoming, "application/json", maxBytes)) pieces.push(piece);
  try {
    return JSON.parse(Buffer.concat(pieces).toString("utf8"));
  } catch {
    throw new Refusal(400, "The request is not valid JSON.");
  }
}
