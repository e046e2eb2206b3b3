import type { View } from "../view.ts";
import type { Walk } from "./walk.ts";

let loading: Promise<Walk> | undefined;

/** The walk's code, with the tracer, is loaded when it is first wanted. */
export async function showWalk(view: View): Promise<void> {
  if (view.choices.isWalking) loading ??= import("./walk.ts").then(({ Walk }) => new Walk());
  (await loading)?.show(view);
}

export async function reportInWalk(error: unknown): Promise<void> {
  (await loading?.catch(() => undefined))?.report(error);
}
