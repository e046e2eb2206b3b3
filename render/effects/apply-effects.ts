import { InputError } from "../../base/input-error.ts";
import { readFaster, resampleStream } from "../signal/resample.ts";
import { mixStream, mixToMono, type SignalStream } from "../signal/stream.ts";
import { checkEffects } from "./check-effects.ts";
import { EFFECTS, type Effect } from "./effect.ts";
import { stereoPan } from "./stereo-pan.ts";
import { autoPan, haas } from "./widen.ts";

/** A sound through a chain of effects, in order, with no normalising. `name` is the sound's, for messages. */
export function applyEffects(sound: SignalStream, effects: readonly Effect[], name = "The sound"): SignalStream {
  return checkEffects(effects, "effects").reduce((input, effect) => applyEffect(input, effect, name), sound);
}

function applyEffect(input: SignalStream, effect: Effect, name: string): SignalStream {
  const refuse = (wanted: string): InputError => {
    const found = input.channelCount === 1 ? "is mono" : `has ${input.channelCount} channels`;
    return new InputError(`${name}: it ${found} where ${effect.effect} is applied. Give that effect ${wanted} sound.`);
  };
  const stereo = (): SignalStream => {
    if (input.channelCount > 2) throw refuse("mono or stereo");
    return input.channelCount === 2 ? input : bothSides(input);
  };
  switch (effect.effect) {
    case "stereo-pan": {
      const { rotate, width } = EFFECTS[effect.effect].settings;
      return stereoPan(stereo(), effect.rotate ?? rotate.default, effect.width ?? width.default, effect.lowpass);
    }
    case "haas": {
      const { delay, amount } = EFFECTS[effect.effect].settings;
      return haas(stereo(), effect.delay ?? delay.default, effect.amount ?? amount.default);
    }
    case "auto-pan": {
      const { depth, rate } = EFFECTS[effect.effect].settings;
      return autoPan(stereo(), effect.depth ?? depth.default, effect.rate ?? rate.default);
    }
    case "pseudo-stereo":
      // L, R = x(t) ± x(t − delay) is the Haas effect on a mono sound, at its full amount.
      return haas(bothSides(mixToMono(input)), effect.delay ?? EFFECTS[effect.effect].settings.delay.default, 1);
    case "vocal-cancel":
      if (input.channelCount !== 2) throw refuse("stereo");
      return mixStream(input, [[1, -1]]);
    case "pitch":
      return readFaster(input, effect.ratio);
    case "resample":
      return resampleStream(input, effect.rate);
  }
}

function bothSides(mono: SignalStream): SignalStream {
  return mixStream(mono, [[1], [1]]);
}
