import * as z from "zod";
import { defineFormat, optionalVersion } from "../../base/format.ts";
import { InputError } from "../../base/input-error.ts";
import { checkData, isPlainObject } from "../../base/json/check-data.ts";
import { parseJson } from "../../base/json/parse-json.ts";
import { name, point } from "../../base/json/values.ts";
import { distance, length, scale, type Vector3 } from "../../base/vector.ts";
import { quote } from "../../base/wording.ts";
import { type Channel, type Layout, loudspeakersOf } from "./layout.ts";
import { directionAt } from "./listener-frame.ts";

const LAYOUT_VERSION = 1;
const MAX_CHANNELS = 128;

/** A larger rig is far more likely to have been measured in millimetres. */
const MAX_DISTANCE_METRES = 500;
const MIN_SPACING_METRES = 0.001;

const azimuth = z.number().min(-360).max(360);
const elevation = z.number().min(-90).max(90);

const speaker = z.strictObject({
  name: z.union([name, z.int().transform(String)]).optional(),
  position: point.optional(),
  azimuth: azimuth.optional(),
  elevation: elevation.optional(),
  distance: z.number().positive().optional(),
  weight: z.number().min(0).max(1e6).default(1),
  silent: z.boolean().default(false),
});

const layoutFile = z.strictObject({
  version: optionalVersion(LAYOUT_VERSION),
  name: z.string().optional(),
  description: z.string().optional(),
  speakers: z.array(speaker).max(MAX_CHANNELS),
});

export const LAYOUT_FORMAT = defineFormat({ version: LAYOUT_VERSION, schema: layoutFile });

const iemSpeakers = z
  .array(
    z.object({
      Azimuth: azimuth,
      Elevation: elevation,
      Radius: z.number().positive().default(1),
      IsImaginary: z.boolean().default(false),
      Channel: z.int(),
      Gain: z.number().min(0).max(100).default(1),
    }),
  )
  .max(MAX_CHANNELS + 32);
const iemLayout = z.object({ Loudspeakers: iemSpeakers.optional(), Elements: iemSpeakers.optional() });
const iemFile = z.object({ LoudspeakerLayout: iemLayout.optional(), GenericLayout: iemLayout.optional() });

/** Reads a layout of ours, or one that the IEM AllRADecoder plug-in saved. */
export function readLayout(bytes: Uint8Array, fileName: string): Layout {
  const data = parseJson(bytes, fileName);
  const isIem = isPlainObject(data) && Object.keys(data).some((key) => /^(loudspeaker|generic)layout$/i.test(key));
  if (!isIem && isPlainObject(data) && "Decoder" in data) {
    throw new InputError(
      `${fileName}: it holds an ambisonic decoder, and no layout of loudspeakers. In the IEM AllRADecoder, export it ` +
        'again with "Export Layout" ticked. To use the decoder itself, render to an ambisonic layout and play that through it.',
    );
  }
  const layout = { name: fileName, channelMask: 0, ...(isIem ? fromIem : fromOurs)(data, fileName) };
  checkRig(layout);
  return layout;
}

type Rig = Pick<Layout, "channels" | "virtualDirections">;

function fromOurs(data: unknown, fileName: string): Rig {
  const { speakers } = LAYOUT_FORMAT.decode(data, fileName);
  // A loudspeaker with no distance counts as one of the farthest, which get no delay.
  const distances = speakers.map(({ position, distance }) => (position ? length(position) : (distance ?? 0)));
  const farthestMetres = Math.max(0, ...distances) || 1;
  const channels = speakers.map((entry, index): Channel => {
    const name = entry.name ?? `speaker-${index + 1}`;
    if (entry.silent) return { name };
    const position = placeOf(entry, farthestMetres, `${fileName}: speakers[${index}]`);
    return { name, loudspeaker: { position, weight: entry.weight, gain: 1 } };
  });
  return { channels, virtualDirections: [] };
}

/** A point that is given either as `position` or by its angles. `place` is for messages. */
function placeOf(entry: z.output<typeof speaker>, defaultMetres: number, place: string): Vector3 {
  const { position, azimuth, elevation, distance } = entry;
  if (position) {
    if ((azimuth ?? elevation ?? distance) === undefined) return position;
    throw new InputError(`${place} has both a position and an azimuth, elevation or distance. Delete one of them.`);
  }
  if (azimuth === undefined && Math.abs(elevation ?? 0) !== 90) {
    throw new InputError(`${place} has no place. Give it "position": [x, y, z], or "azimuth" and "elevation".`);
  }
  return scale(directionAt(azimuth ?? 0, elevation ?? 0), distance ?? defaultMetres);
}

function fromIem(data: unknown, fileName: string): Rig {
  const { LoudspeakerLayout, GenericLayout } = checkData(iemFile, data, fileName);
  const { Loudspeakers, Elements } = LoudspeakerLayout ?? GenericLayout ?? {};
  const entries = Loudspeakers ?? Elements;
  if (!entries) throw new InputError(`${fileName}: its layout has no list "Loudspeakers". Export it again.`);
  const numbered: (Channel | undefined)[] = [];
  for (const { Azimuth, Elevation, Radius, IsImaginary, Channel: number, Gain } of entries) {
    if (IsImaginary) continue;
    if (number < 1 || number > MAX_CHANNELS) {
      throw new InputError(
        `${fileName}: there is no channel ${number}. Number them from 1 to at most ${MAX_CHANNELS}.`,
      );
    }
    if (numbered[number - 1]) {
      throw new InputError(`${fileName}: two loudspeakers are on channel ${number}. Give each its own.`);
    }
    const position = scale(directionAt(Azimuth, Elevation), Radius);
    numbered[number - 1] = { name: `speaker-${number}`, loudspeaker: { position, weight: 1, gain: Gain } };
  }
  return {
    channels: Array.from(numbered, (channel, index) => channel ?? { name: `unused-${index + 1}` }),
    virtualDirections: entries.flatMap((entry) =>
      entry.IsImaginary ? [directionAt(entry.Azimuth, entry.Elevation)] : [],
    ),
  };
}

/** What no panner can work with. */
function checkRig(layout: Layout): void {
  const loudspeakers = loudspeakersOf(layout);
  const refuse = (cause: string): never => {
    throw new InputError(`${layout.name}: ${cause}`);
  };
  if (loudspeakers.length < 2) {
    refuse(`too few loudspeakers: it has ${loudspeakers.length}, and panning needs at least 2. Add more.`);
  }
  if (loudspeakers.every(({ weight }) => weight === 0)) refuse("every weight is 0. Give some loudspeaker more.");
  for (const [index, { name, position }] of loudspeakers.entries()) {
    if (length(position) > MAX_DISTANCE_METRES) {
      refuse(
        `loudspeaker ${quote(name)} is ${Math.round(length(position))} m from the listener, over the limit of ` +
          `${MAX_DISTANCE_METRES} m. Give its place in metres.`,
      );
    }
    const twin = loudspeakers.slice(0, index).find((other) => distance(other.position, position) < MIN_SPACING_METRES);
    if (twin) refuse(`loudspeakers ${quote(twin.name)} and ${quote(name)} are in the same place. Move or remove one.`);
  }
}
