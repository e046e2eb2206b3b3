import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { InputError } from "../../base/input-error.ts";
import { didYouMean } from "../../base/nearest-word.ts";
import { quote } from "../../base/wording.ts";
import { BUILT_IN_NAMES } from "../../render/layouts/built-in.ts";
import { builtInOutput } from "../../render/synthesis/built-in-output.ts";
import { binauralOutput, loudspeakerOutput, type Output, type PanningOptions } from "../../render/synthesis/output.ts";
import { readInput } from "../files/read-input.ts";

export interface OutputSettings extends PanningOptions {
  /** A built-in name, or the path of a layout file. */
  layout: string;
  /** The path of a SOFA file. It is read only for the `binaural` layout. */
  hrtf?: string;
  /** 48 kHz by default. */
  sampleRateHz?: number;
}

export type LoadedOutput = Output & {
  /** Every file that was read. */
  files: { path: string; sha256: string }[];
  warnings?: string[];
};

const MAX_SOFA_BYTES = 2 ** 30;

/** The output that the settings describe. Their paths are relative to `baseFolder`. */
export async function loadOutput(settings: OutputSettings, baseFolder = "."): Promise<LoadedOutput> {
  const { layout, hrtf, sampleRateHz = 48_000 } = settings;
  const locate = (path: string): string => (isAbsolute(path) ? path : join(baseFolder, path));

  if (hrtf !== undefined && layout.toLowerCase() === "binaural") {
    const { readSofaHead } = await import("../../render/sofa/read-head.ts");
    const { bytes, files } = await readAndHash(locate(hrtf), MAX_SOFA_BYTES);
    const { warnings, ...head } = await readSofaHead(bytes, locate(hrtf), sampleRateHz);
    return { ...binauralOutput(head, sampleRateHz), files, warnings: warnings.map((warning) => `${hrtf}: ${warning}`) };
  }
  const builtIn = await builtInOutput(layout, sampleRateHz, settings);
  if (builtIn) return { ...builtIn, files: [] };

  if (!/[/\\]|\.json$/i.test(layout) && (layout === "" || !existsSync(locate(layout)))) {
    throw new InputError(
      `there is no layout ${quote(layout)}.${didYouMean(layout, BUILT_IN_NAMES)} ` +
        `Give one of ${BUILT_IN_NAMES.join(", ")}, or the path of a layout file.`,
    );
  }
  const { readLayout } = await import("../../render/layouts/layout-file.ts");
  const { bytes, files } = await readAndHash(locate(layout));
  return { ...loudspeakerOutput(readLayout(bytes, locate(layout)), sampleRateHz, settings), files };
}

async function readAndHash(
  path: string,
  maxBytes?: number,
): Promise<{ bytes: Uint8Array } & Pick<LoadedOutput, "files">> {
  const bytes = await readInput(path, maxBytes);
  return { bytes, files: [{ path, sha256: createHash("sha256").update(bytes).digest("hex") }] };
}
