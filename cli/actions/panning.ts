import { InputError } from "../../base/input-error.ts";
import { scale, type Vector3 } from "../../base/vector.ts";
import { writeUnscaled } from "../../pipeline/audio/process-files.ts";
import { openWav } from "../../pipeline/audio/read-wav.ts";
import { writeWav } from "../../pipeline/audio/write-wav.ts";
import { loadTable } from "../../pipeline/files/load-table.ts";
import { protectInputs } from "../../pipeline/files/protect-inputs.ts";
import { type LoadedOutput, loadOutput } from "../../pipeline/inputs/load-output.ts";
import { farthestMetres, loudspeakersOf } from "../../render/layouts/layout.ts";
import { anglesOf, directionAt } from "../../render/layouts/listener-frame.ts";
import { rigTestStream, TURN_SECONDS } from "../../render/layouts/rig-test.ts";
import type { HullMode, PanningLaw } from "../../render/panning/panner.ts";
import { type Path, readPath } from "../../render/panning/path-file.ts";
import { applyTrims, isTrimmed } from "../../render/panning/trims.ts";
import { mixToMono } from "../../render/signal/stream.ts";
import type { Output, PanningOptions } from "../../render/synthesis/output.ts";
import { panStream } from "../../render/synthesis/pan-stream.ts";
import { formatTable, print, printJson, printNote, printWarnings } from "../printing/print.ts";

/** The options of `gains`, `pan` and `rig-test`, as they are typed. */
export interface PanningFlags {
  layout: string;
  direction?: [azimuthDegrees: number, elevationDegrees: number];
  position?: Vector3;
  panner?: PanningOptions["panner"];
  law?: PanningLaw;
  rolloff?: number;
  blur?: number;
  hull?: HullMode;
  hrtf?: string;
}

export async function showGains(flags: PanningFlags & { json?: boolean }): Promise<void> {
  const output = await outputFor(flags);
  if (output.kind === "binaural") {
    throw new InputError('the binaural layout has filters, not gains. To hear a direction, use "auralize pan".');
  }
  const place = placeFor(flags, output, "--direction AZ,EL or --position X,Y,Z");
  const gains = output.kind === "loudspeakers" ? output.panner.gains(place) : output.gains(place);
  const trims =
    output.kind === "loudspeakers" && isTrimmed(output.trims)
      ? output.trims.map(({ gain, delaySamples }) => ({ gain, delaySeconds: delaySamples / output.sampleRateHz }))
      : undefined;
  if (flags.json) return printJson({ gains, channels: output.channelNames, trims });

  const rows = gains.map((gain, channel) => [
    `${channel + 1}`,
    output.channelNames[channel],
    gain.toFixed(4),
    levelOf(gain),
    ...(trims ? [levelOf(trims[channel].gain), (1000 * trims[channel].delaySeconds).toFixed(2)] : []),
  ]);
  print(formatTable([["", "channel", "gain", "dB", ...(trims ? ["trim dB", "delay ms"] : [])], ...rows], 2));
}

export async function panFile(inPath: string, outPath: string, flags: PanningFlags & { path?: string }): Promise<void> {
  const input = await openWav(inPath);
  const output = await outputFor(flags, input.sampleRateHz);
  await protectInputs(outPath, [inPath, ...pathsRead(output), ...(flags.path ? [flags.path] : [])]);
  const panned = await panStream(mixToMono(input), output, await pathFor(flags, output));
  const notes = await writeUnscaled(outPath, panned, output.channelMask);
  if (input.channelCount > 1) notes.unshift(`${inPath}: a source is one point, so the sound was mixed to mono.`);
  for (const note of notes) printNote(`note: ${note}`);
}

export async function writeRigTest(outPath: string, flags: PanningFlags & { rate: number }): Promise<void> {
  const output = await outputFor(flags, flags.rate);
  if (output.kind !== "loudspeakers") {
    throw new InputError(
      `the channels of ${flags.layout} are not loudspeakers. Name the rig, or stereo for headphones.`,
    );
  }
  await protectInputs(outPath, pathsRead(output));
  const stream = applyTrims(await rigTestStream(output.layout, output.sampleRateHz), output.trims);
  await writeWav(outPath, stream, { format: "int24", channelMask: output.channelMask });

  const rows = loudspeakersOf(output.layout).map(({ channel, name, position }, turn) => {
    const { azimuthDegrees, elevationDegrees } = anglesOf(position);
    const angles = [azimuthDegrees, elevationDegrees].map((degrees) => `${Math.round(degrees)}°`);
    return [`${channel + 1}`, name, `${(turn * TURN_SECONDS).toFixed(1)} s`, ...angles];
  });
  print(formatTable([["", "channel", "plays at", "azimuth", "elevation"], ...rows], 2));
}

/** An option that would do nothing is refused, since whoever gave it expects something of it. */
async function outputFor(flags: PanningFlags, sampleRateHz?: number): Promise<LoadedOutput> {
  const { layout, panner, law, rolloff, blur, hull, hrtf } = flags;
  const output = await loadOutput({
    layout,
    panner,
    law,
    rolloffDb: rolloff,
    blurMetres: blur,
    hull,
    hrtf,
    sampleRateHz,
  });
  const requirements: [flags: (keyof PanningFlags)[], isMet: boolean, what: string][] = [
    [["panner", "law", "rolloff", "blur", "hull"], output.kind === "loudspeakers", "a layout of loudspeakers"],
    [["rolloff", "blur", "hull"], panner === "dbap", "--panner dbap"],
    [["law"], panner !== "dbap", "--panner vbap"],
    [["hrtf"], output.kind === "binaural", "--layout binaural"],
  ];
  for (const [names, isMet, what] of requirements) {
    const given = names.find((name) => flags[name] !== undefined);
    if (given && !isMet) throw new InputError(`--${given} works only with ${what}. Give that, or leave it out.`);
  }
  printWarnings(output.warnings ?? []);
  return output;
}

async function pathFor(flags: PanningFlags & { path?: string }, output: Output): Promise<Path> {
  if (flags.path !== undefined) {
    const { path, warnings } = readPath(await loadTable(flags.path), flags.path, reachMetres(output));
    printWarnings(warnings);
    return path;
  }
  const place = placeFor(flags, output, "--direction AZ,EL, --position X,Y,Z or --path FILE");
  return () => place;
}

function placeFor({ direction, position }: PanningFlags, output: Output, choices: string): Vector3 {
  if (direction) return scale(directionAt(...direction), reachMetres(output));
  if (position) return position;
  throw new InputError(`the sound has no place. Give ${choices}.`);
}

/** How far away a sound is put that has only a direction. */
function reachMetres(output: Output): number {
  return output.kind === "loudspeakers" ? farthestMetres(output.layout) : 1;
}

function pathsRead({ files }: LoadedOutput): string[] {
  return files.map(({ path }) => path);
}

function levelOf(gain: number): string {
  return Math.abs(gain) < 1e-9 ? "" : (20 * Math.log10(Math.abs(gain))).toFixed(1);
}
