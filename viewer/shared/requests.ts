import { unpack } from "../../base/packed.ts";
import type { Upload } from "../../workflows/browser/types.ts";

const JSON_HEADERS = { "Content-Type": "application/json" };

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
  return (await request(path, { method: "POST", headers: JSON_HEADERS, body: JSON.stringify(body) })).json();
}

/** Asks the server for packed data. */
export async function getPacked<Value>(name: string, query: Record<string, string> = {}): Promise<Value> {
  return unpack(new Uint8Array(await getBytes(`/api/${name}?${new URLSearchParams(query)}`)), name);
}

export async function postForPacked<Value>(name: string, body: unknown): Promise<Value> {
  const response = await request(`/api/${name}`, { method: "POST", headers: JSON_HEADERS, body: JSON.stringify(body) });
  return unpack(new Uint8Array(await response.arrayBuffer()), name);
}

/** Copies a file into the job's folder, or beside the open scene. */
export async function uploadFile(file: File, beside: "scene" | "job" = "job"): Promise<Upload> {
  const path = `/api/upload?${new URLSearchParams({ name: file.name, bytes: String(file.size), beside })}`;
  const headers = { "Content-Type": "application/octet-stream" };
  // A browser tells nothing of a refusal that comes while it is still sending, so the server is asked first.
  await request(path);
  return (await request(path, { method: "POST", headers, body: file })).json();
}
