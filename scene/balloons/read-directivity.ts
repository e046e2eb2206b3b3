import type { BandValues } from "../../acoustics/bands.ts";
import type { Pattern } from "../../acoustics/directivity.ts";
import { extensionOf } from "../../base/file-names.ts";
import { InputError } from "../../base/input-error.ts";
import { openTable } from "../../base/tables/open-table.ts";
import { decodeText } from "../../base/text.ts";
import { readDirectivityTable } from "../directivity-table.ts";
import { balloonFromSamples } from "./from-samples.ts";
import { type MeasuredBalloon, octaveBalloon, octaveSensitivityDb } from "./measured-balloon.ts";
import { readClf } from "./read-clf.ts";
import { readEase } from "./read-ease.ts";

/** What is known of how a source radiates. */
export interface Radiator {
  pattern: Pattern;
  /** In dB SPL at 1 m on the axis, for 1 W. */
  sensitivityDb?: BandValues;
  maxPowerWatts?: number;
  warnings: string[];
}

const CLOSED_FORMATS = new Map([
  ["cf1", "CF1, the binary form of CLF"],
  ["cf2", "CF2, the binary form of CLF"],
  ["spk", "SPK, EASE's binary loudspeaker file"],
  ["gll", "GLL, EASE's Generic Loudspeaker Library"],
]);

/** Reads a CLF, EASE or SOFA balloon, or a table of levels by angle. The content tells which it is. */
export async function readDirectivity(bytes: Uint8Array, fileName: string): Promise<Radiator> {
  const measured = await readBalloon(bytes, fileName);
  if (!measured) return readDirectivityTable(await openTable(bytes, fileName), fileName);
  const { balloon, warnings } = octaveBalloon(measured, fileName);
  return {
    pattern: { balloon },
    sensitivityDb: octaveSensitivityDb(measured),
    maxPowerWatts: measured.maxPowerWatts,
    warnings: [...measured.warnings, ...warnings],
  };
}

/** Undefined if the file is in no balloon's format. */
export async function readBalloon(bytes: Uint8Array, fileName: string): Promise<MeasuredBalloon | undefined> {
  const extension = extensionOf(fileName);
  if (extension === "sofa" || String.fromCharCode(...bytes.subarray(0, 4)) === "\x89HDF") {
    const { readSofaDirectivity } = await import("../../render/sofa/read-directivity.ts");
    return balloonFromSamples(await readSofaDirectivity(bytes, fileName), fileName);
  }
  const text = decodeText(bytes);
  if (/^[ \t"]*<CLF[12]>/im.test(text)) return readClf(text, fileName);
  if (/^[ \t"]*FileType\W{1,9}Speaker/im.test(text)) return readEase(text, fileName);
  const closed = CLOSED_FORMATS.get(extension);
  if (closed) {
    throw new InputError(
      `${fileName}: it is ${closed}, which is a closed format. Ask the maker for CLF text (.tab), EASE text (.xhn) or ` +
        "SOFA, or copy the polar plots into a CSV of levels by angle.",
    );
  }
  if (["tab", "clf", "xhn"].includes(extension) && !/angle|degrees/i.test(text)) {
    throw new InputError(
      `${fileName}: it has neither CLF's <CLF1> or <CLF2> nor EASE's "FileType". Export it again as text.`,
    );
  }
  return undefined;
}
