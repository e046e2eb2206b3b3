import { unpack } from "../../base/packed.ts";

/** Asks our own server. A failure is thrown as an `Error` whose message can be shown as it is. */
export async function request(path: string, options: RequestInit = {}): Promise<Response> {
  const response = await fetch(path, options).catch((error: unknown) => {
    if (options.signal?.aborted) throw error;
    throw new Error("auralize is not answering. Check that its command is still running, then reload this page.");
  });
  if (response.ok) return response;
  const refusal: { error?: string } = await response.json().catch(() => ({}));
  throw new Error(refusal.error ?? `The server answered with status ${response.status}.`);
}

export async function getJson<Value>(path: string, signal?: AbortSignal): Promise<Value> {
  return (await request(path, { signal })).json();
}

export async function getBytes(path: string, signal?: AbortSignal): Promise<ArrayBuffer> {
  return (await request(path, { signal })).arrayBuffer();
}

export async function postJson<Value>(path: string, body: unknown): Promise<Value> {
  const headers = { "Content-Type": "application/json" };
  return (await request(path, { method: "POST", headers, body: JSON.stringify(body) })).json();
}

/** Asks the server for packed data. */
export async function getPacked<Value>(name: string, query: Record<string, string> = {}): Promise<Value> {
  return unpack(new Uint8Array(await getBytes(`/api/${name}?${new URLSearchParams(query)}`)), name);
}
