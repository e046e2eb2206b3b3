import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { hostname } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { InputError } from "../../../base/input-error.ts";
import { fileReply } from "../../../workflows/serve/files.ts";
import { answersTo } from "../../../workflows/serve/guards.ts";
import { jsonReply } from "../../../workflows/serve/messages.ts";
import { type RunningServer, startServer } from "../../../workflows/serve/server.ts";
import { scratchFolder } from "../../support/command.ts";

let server: RunningServer;

/** Unlike `fetch`, this sends the path and the Host header as they are written. */
function ask(path: string, headers = {}, body?: string) {
  return new Promise<{ status?: number; headers: Record<string, unknown>; text: string }>((resolve, reject) => {
    request(server.url, { path, headers, method: body === undefined ? "GET" : "POST" }, async (response) => {
      const text = Buffer.concat(await response.toArray()).toString();
      resolve({ status: response.statusCode, headers: response.headers, text });
    })
      .on("error", reject)
      .end(body);
  });
}

beforeAll(async () => {
  const outer = scratchFolder();
  const served = join(outer, "served");
  mkdirSync(join(served, "seat 1"), { recursive: true });
  mkdirSync(join(outer, "served-too"));
  writeFileSync(join(served, "seat 1", "..a.csv"), "inside");
  writeFileSync(join(served, "page.html"), "<p>");
  writeFileSync(join(outer, "other.txt"), "outside");
  writeFileSync(join(outer, "served-too", "other.txt"), "outside");
  symlinkSync(join(outer, "other.txt"), join(served, "link.txt"));
  symlinkSync(outer, join(served, "up"));
  server = await startServer({
    routes: {
      "GET /files/*": ({ rest }) => fileReply(served, rest),
      "POST /echo": async ({ readJson }) => jsonReply(await readJson(100)),
      "GET /fault": () => Promise.reject(new InputError("hall.json: no such seat.")),
    },
  });
});
afterAll(() => server.close());

describe("the server", () => {
  it("serves a file on loopback, under a content security policy", async () => {
    const reply = await ask("/files/seat%201/..a.csv");
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    expect(reply).toMatchObject({ status: 200, text: "inside" });
    expect(reply.headers["content-security-policy"]).toContain("default-src 'none'");
  });

  it("never offers a user's file as a page", async () => {
    expect((await ask("/files/page.html")).headers["content-type"]).toBe("application/octet-stream");
  });

  it.each([
    "../other.txt",
    "%2e%2e%2fother.txt",
    "..%5cother.txt",
    "../served-too/other.txt",
    "link.txt",
    "up/other.txt",
    "seat%201",
    "page.html%00",
    "",
  ])("refuses the path %j", async (path) => {
    const reply = await ask(`/files/${path}`);
    expect(reply.status).toBe(404);
    expect(reply.text).not.toContain("outside");
  });

  it.each([
    { host: "other.example" },
    { host: "localhost.other.example" },
    { host: "other.example@localhost" },
    { origin: "http://other.example" },
    { origin: "http://127.0.0.1:1" },
    { origin: "null" },
    { "sec-fetch-site": "cross-site", "sec-fetch-dest": "audio" },
  ])("refuses a request with %j", async (headers) => {
    expect((await ask("/files/page.html", headers)).status).toBe(403);
  });

  it("accepts its own origin, a tunnel's port and a link from elsewhere", async () => {
    for (const headers of [
      { origin: new URL(server.url).origin },
      { host: "localhost:9000", origin: "http://localhost:9000" },
      { "sec-fetch-site": "cross-site", "sec-fetch-dest": "document" },
    ]) {
      expect((await ask("/files/page.html", headers)).status).toBe(200);
    }
  });

  it("goes by the machine's name and addresses only when it is open to the network", () => {
    const names = [hostname().toLowerCase().concat(".local"), "192.0.2.7", "other.example"];
    expect(names.map((name) => answersTo("0.0.0.0", name))).toEqual([true, true, false]);
    expect(names.map((name) => answersTo("127.0.0.1", name))).toEqual([false, false, false]);
  });

  it("takes only JSON bodies, up to a limit", async () => {
    const json = { "content-type": "application/json" };
    expect((await ask("/echo", json, '{"a":1}')).text).toBe('{"a":1}');
    expect((await ask("/echo", json, "{")).status).toBe(400);
    expect((await ask("/echo", { "content-type": "text/plain" }, "1")).status).toBe(415);
    expect(await ask("/echo", json, "1".repeat(101))).toMatchObject({
      status: 413,
      text: expect.stringContaining("limit of 100 bytes"),
    });
  });

  it("passes faults on in plain words", async () => {
    expect(await ask("/fault")).toMatchObject({ status: 400, text: '{"error":"hall.json: no such seat."}' });
    expect((await ask("/files/%zz")).status).toBe(400);
    expect((await ask("/nothing")).status).toBe(404);
  });

  it("says when its port is in use", async () => {
    const port = Number(new URL(server.url).port);
    await expect(startServer({ routes: {}, port })).rejects.toThrow(
      new InputError(`port ${port} is in use. Stop the program that has it, or choose another with --port.`),
    );
  });
});
