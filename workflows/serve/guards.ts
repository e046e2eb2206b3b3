import type { IncomingHttpHeaders } from "node:http";
import { isIP } from "node:net";
import { hostname } from "node:os";
import { Refusal } from "./messages.ts";

/** No page may ask for a device, but for the one in which users hear their own voice. */
export function permissionsPolicy({ hasMicrophone }: { hasMicrophone: boolean }): string {
  return `camera=(), display-capture=(), geolocation=(), microphone=(${hasMicrophone ? "self" : ""})`;
}

/** A page may load only what this server gives it, runs no inline script, and cannot be framed. */
export const PROTECTIVE_HEADERS = {
  "Content-Security-Policy": [
    "default-src 'none'",
    "script-src 'self' 'wasm-unsafe-eval'",
    "style-src 'self'",
    "img-src 'self' data: blob:",
    "media-src 'self' blob:",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join("; "),
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Permissions-Policy": permissionsPolicy({ hasMicrophone: false }),
  "Referrer-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
  "Cache-Control": "no-store",
};

const LOOPBACK_NAMES = ["localhost", "127.0.0.1", "::1"];

/**
 * Whether a server that listens on `boundHost` goes by `name`. Another site can point a name of its own at this
 * machine (DNS rebinding), so names must be known. It cannot do that with an address.
 */
export function answersTo(boundHost: string, name: string): boolean {
  const bound = boundHost.toLowerCase();
  if (LOOPBACK_NAMES.includes(name) || name === bound) return true;
  if (LOOPBACK_NAMES.includes(bound)) return false;
  const machine = hostname().toLowerCase();
  return isIP(name) !== 0 || name === machine || name === `${machine}.local`;
}

/** Refuses a request that is meant for another host, or that a page from another origin made. */
export function refuseStrangers(method: string, headers: IncomingHttpHeaders, boundHost: string): void {
  // The port is left unchecked, because a tunnel may change it.
  const host = (headers.host ?? "").toLowerCase();
  const [, bracketed, plain] = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/.exec(host) ?? [];
  if (!answersTo(boundHost, bracketed ?? plain ?? "")) {
    throw new Refusal(403, "This server does not go by that name. Open the address that the command printed.");
  }
  const followsLink = method === "GET" && headers["sec-fetch-dest"] === "document";
  const fromOtherSite = /^(cross|same)-site$/.test(String(headers["sec-fetch-site"])) && !followsLink;
  const fromOtherOrigin = headers.origin !== undefined && headers.origin.toLowerCase() !== `http://${host}`;
  if (fromOtherSite || fromOtherOrigin) throw new Refusal(403, "This server answers its own pages only.");
}
