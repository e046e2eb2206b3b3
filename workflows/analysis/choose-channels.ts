import { toAmbix } from "../../acoustics/recorded/ambisonic-convention.ts";
import { doubtEars } from "../../acoustics/recorded/channel-roles.ts";
import {
  type AmbisonicConvention,
  MICROPHONE_CHANNELS,
  type Microphone,
} from "../../acoustics/recorded/microphones.ts";
import { InputError } from "../../base/input-error.ts";
import { peakOf } from "../../render/signal/signal.ts";
import type { GivenSound } from "./read-sound.ts";

export interface ChannelOptions {
  microphone?: Microphone;
  /** Of an ambisonic recording. By default the file's own, or else the one that its levels suggest. */
  convention?: AmbisonicConvention;
  /** Counted from 1. */
  channel?: number;
}

export interface ChosenChannels {
  microphone: Microphone;
  channels: Float32Array[];
  warnings: string[];
}

/** The channels to analyse, and what they are: as the options say, or else as the file does, or else as they seem. */
export function chooseChannels(sound: GivenSound, path: string, options: ChannelOptions): ChosenChannels {
  const { channels: all, sampleRateHz } = sound;
  const { channel, convention } = options;
  const microphone = options.microphone ?? (convention ? "ambisonic" : sound.microphone);
  if (convention && microphone !== "ambisonic") {
    throw new InputError("--convention works only with --microphone ambisonic. Give that, or leave it out.");
  }
  const needed = channel ?? MICROPHONE_CHANNELS[microphone ?? "omni"];
  if (all.length < needed) {
    const option = channel ? `--channel ${channel}` : `--microphone ${microphone}`;
    throw new InputError(
      `${path}: ${option} needs ${needed} channels, and it has ${all.length}. Leave the option out.`,
    );
  }
  const alone = (index: number, ...warnings: string[]): ChosenChannels => {
    if (peakOf([all[index]]) > 0) return { microphone: "omni", channels: [all[index]], warnings };
    throw new InputError(`${path}: channel ${index + 1} is silent. Choose another with --channel.`);
  };
  if (channel) return alone(channel - 1);
  if (microphone === "omni" || all.length === 1) return alone(0);
  if (microphone === "ambisonic") return { microphone, ...toAmbix(all, sampleRateHz, convention ?? sound.convention) };
  if (microphone === "figure-of-eight") return { microphone, channels: all.slice(0, 2), warnings: [] };
  if (!microphone && all.length > 2) {
    return alone(0, `only the first of ${all.length} channels was used. See --channel and --microphone.`);
  }

  const ears = all.slice(0, 2);
  const doubt = doubtEars(ears, sampleRateHz);
  if (doubt && !microphone) {
    return alone(
      doubt.channel,
      `${doubt.cause}. Only channel ${doubt.channel + 1} was used: see --channel and --microphone.`,
    );
  }
  return { microphone: "binaural", channels: ears, warnings: doubt ? [`${doubt.cause}. Are they two ears?`] : [] };
}
