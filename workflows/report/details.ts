import { InputError } from "../../base/input-error.ts";
import type { Results } from "../../pipeline/formats/results.ts";
import { readLogo } from "../../pipeline/inputs/load-logo.ts";
import type { ReportDetails } from "../../scene/report-details.ts";
import { fileWithin } from "../serve/files.ts";
import type { Optional } from "./optional.ts";

/** A result's details, under those that are `given`, with the logo as a data URL. Blank ones are dropped. */
export async function gatherDetails(
  folder: string,
  { scene, files }: Results,
  given: ReportDetails,
  optional: Optional,
): Promise<ReportDetails> {
  const texts = [scene.report ?? {}, given]
    .flatMap((details) => Object.entries(details))
    .flatMap(([key, text]) => (typeof text === "string" ? [[key, text.trim() || undefined]] : []));
  const details: ReportDetails = Object.fromEntries(texts);
  if (given.logo !== undefined) return { ...details, logo: details.logo && (await logoUrl(given.logo)) };
  const copy = files.logo;
  return { ...details, logo: copy && (await optional("The logo", async () => logoUrl(await locate(folder, copy)))) };
}

/** A result may come from anyone, so only its own copy is read, and never the path in its scene. */
function locate(folder: string, path: string): Promise<string> {
  return fileWithin(folder, path).catch(() => {
    throw new InputError(`${folder}: "${path}" is missing, or lies outside the folder. Render the scene again.`);
  });
}

async function logoUrl(path: string): Promise<string> {
  const { mediaType, bytes } = await readLogo(path);
  return `data:${mediaType};base64,${Buffer.from(bytes).toString("base64")}`;
}
