import * as z from "zod";
import { NORMAL_SPEECH_LEVEL_DB } from "../acoustics/parameters/speech-transmission.ts";
import type { SoundSystem } from "../acoustics/systems/system.ts";
import { InputError } from "../base/input-error.ts";
import { name } from "../base/json/values.ts";
import { didYouMean } from "../base/nearest-word.ts";
import { quote, quoteSome } from "../base/wording.ts";
import type { PreparedSource } from "./prepare-sources.ts";

export const systemSchema = z.strictObject({
  name,
  sources: z.array(name).min(1).describe("Their names, with the main loudspeaker first."),
});

export const deskLineSchema = z.strictObject({
  name,
  source: name.describe("The name of the talker."),
  receivers: z.array(name).min(2).optional().describe("The names of the desks. By default, all the receivers."),
});

/** The parts of a scene that its systems and lines of desks are made from. */
interface Grouped {
  sources: readonly { name: string; gainDb: number; delay: number }[];
  receivers: readonly { name: string }[];
  systems?: z.output<typeof systemSchema>[];
  deskLines?: z.output<typeof deskLineSchema>[];
}

/** Sound travels 1.7 km in this time. */
const MAX_DELAY_SPREAD_SECONDS = 5;

export function checkGroups({ sources, receivers, systems = [], deskLines = [] }: Grouped, label: string): void {
  for (const system of systems) {
    const place = `${label}: system ${quote(system.name)}`;
    checkMembers(system.sources, sources, "source", place);
    const delays = sources.filter(({ name }) => system.sources.includes(name)).map(({ delay }) => delay);
    const spreadSeconds = Math.max(...delays) - Math.min(...delays);
    if (spreadSeconds > MAX_DELAY_SPREAD_SECONDS) {
      throw new InputError(
        `${place} has delays ${spreadSeconds} s apart, over the limit of ${MAX_DELAY_SPREAD_SECONDS} s. ` +
          "A delay is in seconds, so write 40 ms as 0.04.",
      );
    }
  }
  for (const line of deskLines) {
    const place = `${label}: the line of desks ${quote(line.name)}`;
    checkMembers([line.source], sources, "source", place);
    checkMembers(line.receivers ?? [], receivers, "receiver", place);
    if (receivers.length < 2) throw new InputError(`${place} needs at least two receivers. Add one at each desk.`);
  }
}

function checkMembers(
  members: readonly string[],
  items: readonly { name: string }[],
  kind: string,
  place: string,
): void {
  const names = items.map((item) => item.name);
  for (const [index, member] of members.entries()) {
    if (!names.includes(member)) {
      throw new InputError(
        `${place} names ${quote(member)}, which is not a ${kind}. There are ${quoteSome(names) || "none"}.${didYouMean(member, names)}`,
      );
    }
    if (members.indexOf(member) < index) throw new InputError(`${place} names ${quote(member)} twice. Delete one.`);
  }
}

export function prepareSystems(scene: Grouped, sources: readonly PreparedSource[]): SoundSystem[] {
  return (scene.systems ?? []).map((system) => {
    const members = system.sources.map((member) => {
      const source = sources.findIndex(({ name }) => name === member);
      const [{ gainDb, delay }, { levelDb, speech }] = [scene.sources[source], sources[source]];
      return {
        source,
        delay,
        speech,
        levelDb: (levelDb ?? NORMAL_SPEECH_LEVEL_DB) + gainDb,
        speechLevelDb: (speech?.speechLevelDb ?? NORMAL_SPEECH_LEVEL_DB) + gainDb,
      };
    });
    const loudest = members.reduce((a, b) => (b.levelDb > a.levelDb ? b : a));
    const earliestSeconds = Math.min(...members.map(({ delay }) => delay));
    const speech = members.find((member) => member.speech)?.speech;
    return {
      name: system.name,
      members: members.map(({ source, levelDb, delay }) => ({
        source,
        gain: 10 ** ((levelDb - loudest.levelDb) / 10),
        delaySeconds: delay - earliestSeconds,
      })),
      levelDb: loudest.levelDb,
      ...(speech && { speech: { ...speech, speechLevelDb: loudest.speechLevelDb } }),
    };
  });
}

export function systemWarnings(systems: readonly SoundSystem[], sources: readonly PreparedSource[]): string[] {
  return systems.flatMap(({ name, members }) => {
    const unset = members.map(({ source }) => sources[source]).filter(({ levelDb }) => levelDb === undefined);
    if (unset.length === 0 || unset.length === members.length) return [];
    return (
      `In system ${quote(name)}, no level is given for ${quoteSome(unset.map((source) => source.name))}, so ` +
      `${NORMAL_SPEECH_LEVEL_DB} dB at 1 m is taken. Give each source a levelDb or a powerWatts.`
    );
  });
}
