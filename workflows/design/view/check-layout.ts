import * as z from "zod";
import { InputError } from "../../../base/input-error.ts";
import { checkData } from "../../../base/json/check-data.ts";
import { readLayout } from "../../../render/layouts/layout-file.ts";
import type { LayoutOutcome } from "./types.ts";

const sentFile = z.strictObject({ name: z.string(), base64: z.base64() });

/** Reads a layout file that the panner page opens or is about to save. The name is for messages alone. */
export function checkLayout(request: unknown): LayoutOutcome {
  const { name, base64 } = checkData(sentFile, request, "The request");
  try {
    return { layout: readLayout(Buffer.from(base64, "base64"), name) };
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}
