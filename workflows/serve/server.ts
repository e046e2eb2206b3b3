import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { type AddressInfo, isIPv6 } from "node:net";
import { networkInterfaces } from "node:os";
import { pipeline } from "node:stream/promises";
import { inspect } from "node:util";
import { InputError } from "../../base/input-error.ts";
import { errorCode, explainFileError } from "../../pipeline/files/file-errors.ts";
import { assetRoute } from "./files.ts";
import { PROTECTIVE_HEADERS, refuseStrangers } from "./guards.ts";
import { jsonReply, Refusal, type Reply, type Route, type Routes, readBody, readJsonBody } from "./messages.ts";

export interface ServerOptions {
  routes: Routes;
  /** The address to listen on; by default loopback, which no other machine can reach. */
  host?: string;
  /** By default any free port. */
  port?: number;
}

export interface RunningServer {
  /** The address to open, ending in a slash. */
  url: string;
  close(): Promise<void>;
}

/** Serves `routes`, and the pages' assets, to this server's own pages only. */
export async function startServer({ routes, host = "127.0.0.1", port = 0 }: ServerOptions): Promise<RunningServer> {
  const allRoutes = { "GET /assets/*": assetRoute, ...routes };
  const server = createServer((incoming, outgoing) => void respond(incoming, outgoing, allRoutes, host));
  await once(server.listen(port, host), "listening").catch((error: unknown) => {
    throw explainListenError(error, host, port);
  });
  return {
    url: `http://${reachableName(host)}:${(server.address() as AddressInfo).port}/`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve()).closeAllConnections();
      }),
  };
}

/** A server on every interface is best reached by the address that other machines know. */
function reachableName(host: string): string {
  if (host !== "0.0.0.0" && host !== "::") return isIPv6(host) ? `[${host}]` : host;
  const addresses = Object.values(networkInterfaces()).flat();
  return addresses.find((address) => address?.family === "IPv4" && !address.internal)?.address ?? "127.0.0.1";
}

function explainListenError(error: unknown, host: string, port: number): unknown {
  switch (errorCode(error)) {
    case "EADDRINUSE":
      return new InputError(`port ${port} is in use. Stop the program that has it, or choose another with --port.`);
    case "EACCES":
      return new InputError(`port ${port} is reserved for the system. Choose one above 1023 with --port.`);
    case "EADDRNOTAVAIL":
    case "EAFNOSUPPORT":
    case "EAI_AGAIN":
    case "EINVAL":
    case "ENOTFOUND":
      return new InputError(`"${host}" is not an address of this machine. Give one that is, or 0.0.0.0 for all.`);
    default:
      return error;
  }
}

async function respond(
  incoming: IncomingMessage,
  outgoing: ServerResponse,
  routes: Routes,
  host: string,
): Promise<void> {
  const closing = new AbortController();
  outgoing.on("close", () => closing.abort());
  try {
    const method = incoming.method ?? "GET";
    refuseStrangers(method, incoming.headers, host);
    const [path, ...query] = (incoming.url ?? "/").split("?");
    const { route, rest } = findRoute(routes, method, decodePath(path));
    const reply = await route({
      rest,
      query: new URLSearchParams(query.join("?")),
      signal: closing.signal,
      readJson: (maxBytes) => readJsonBody(incoming, maxBytes),
      readBytes: (maxBytes) => readBody(incoming, "application/octet-stream", maxBytes),
    });
    await send(outgoing, 200, reply);
  } catch (error) {
    if (outgoing.headersSent || closing.signal.aborted) return void outgoing.destroy();
    const { status, message } = asRefusal(error);
    // The rest of a refused body is never read, so the connection cannot carry another request.
    await send(outgoing, status, { ...jsonReply({ error: message }), headers: { Connection: "close" } });
  }
}

function decodePath(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    throw new Refusal(400, "The address is not properly encoded.");
  }
}

function findRoute(routes: Routes, method: string, path: string): { route: Route; rest: string } {
  const wanted = `${method} ${path}`;
  for (const [pattern, route] of Object.entries(routes)) {
    const matches = pattern.endsWith("*") ? wanted.startsWith(pattern.slice(0, -1)) : wanted === pattern;
    if (matches) return { route, rest: pattern.endsWith("*") ? wanted.slice(pattern.length - 1) : "" };
  }
  throw new Refusal(404, "There is nothing at this address.");
}

async function send(outgoing: ServerResponse, status: number, { contentType, headers, body }: Reply): Promise<void> {
  outgoing.writeHead(status, { ...PROTECTIVE_HEADERS, "Content-Type": contentType, ...headers });
  if (typeof body === "string" || body instanceof Uint8Array) outgoing.end(body);
  else await pipeline(body, outgoing);
}

/** What to tell a page about a failure. A fault of our own goes to the terminal in full. */
export function asRefusal(error: unknown): Refusal {
  const explained = explainFileError(error);
  if (explained instanceof Refusal) return explained;
  if (explained instanceof InputError) return new Refusal(400, explained.message);
  process.emitWarning(inspect(error));
  return new Refusal(500, "auralize failed on this request. Its terminal has the details.");
}
