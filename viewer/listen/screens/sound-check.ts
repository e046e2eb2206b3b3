import { seededRandom } from "../../../base/random.ts";
import { amplitudeOfDecibels, silentChannels } from "../../../render/signal/signal.ts";
import type { TestDescription } from "../../../workflows/listening/types.ts";
import { element } from "../../shared/dom.ts";
import { actions, clicked, primaryButton, say, showScreen } from "../screen.ts";
import type { ListeningSession } from "../session.ts";
import { loadWav, playButtons, positionBar, type Sound, stopButton } from "../transport.ts";

const BURST_SECONDS = 0.3;
const BURST_COUNT = 3;
/** Noise is softened above this, so that it is not harsh. */
const NOISE_CORNER_HZ = 1000;
/** How far the noise's mean level lies under the stimuli's loudness. */
const NOISE_MARGIN_DB = 6;

/** Short bursts, whose onsets are easier to place than steady noise. */
function noiseBursts({ sampleRateHz, loudnessLufs }: TestDescription): Float32Array {
  const random = seededRandom(1);
  const smoothing = 1 - Math.exp((-2 * Math.PI * NOISE_CORNER_HZ) / sampleRateHz);
  const burstFrames = BURST_SECONDS * sampleRateHz;
  let smoothed = 0;
  const noise = Float32Array.from({ length: BURST_COUNT * burstFrames }, (_, frame) => {
    smoothed += smoothing * (random() - 0.5 - smoothed);
    return smoothed * Math.sin((Math.PI * frame) / burstFrames) ** 2;
  });
  const rms = Math.sqrt(noise.reduce((total, sample) => total + sample * sample, 0) / noise.length);
  const gain = amplitudeOfDecibels(loudnessLufs - NOISE_MARGIN_DB) / rms;
  return noise.map((sample) => sample * gain);
}

function channelSounds({ test, player }: ListeningSession): Sound[] {
  const noise = noiseBursts(test);
  return test.channels.flatMap(({ name, isSilent }, channel) => {
    if (isSilent) return [];
    const channels = silentChannels(test.channels.length, noise.length).with(channel, noise);
    const buffer = player.load({ sampleRateHz: test.sampleRateHz, channels });
    return { label: test.texts[`channel.${name}`] ?? name, buffer };
  });
}

/** Says so, if the device cannot play the test. Dropping or folding down channels would spoil it unnoticed. */
export function hasEnoughChannels({ test, player }: ListeningSession): boolean {
  const counts = { needed: test.channels.length, available: player.availableChannels };
  if (counts.available >= counts.needed) return true;
  const complaint = element("p", { class: "notice error" }, say(test, "tooFewChannels", counts));
  showScreen("too-few-channels", say(test, "check"), complaint);
  return false;
}

/** Has the listener set the level and hear every channel. */
export async function checkSound(session: ListeningSession): Promise<void> {
  const { test, player, server } = session;
  showScreen("loading", say(test, "check"), element("p", { class: "muted" }, say(test, "loading")));
  const sample = { label: say(test, "playSample"), buffer: loadWav(player, await server.sample()) };
  const sounds = [sample, ...channelSounds(session)];
  const unheard = new Set(sounds.keys());

  const start = primaryButton(say(test, "start"));
  const hint = element("span", { class: "muted", role: "status" });
  const confirmation = element("input", { type: "checkbox", on: { change: () => update() } });
  const update = (): void => {
    start.disabled = unheard.size > 0 || !confirmation.checked;
    hint.textContent = start.disabled ? say(test, "checkFirst") : "";
  };
  const onPlay = (index: number): void => {
    unheard.delete(index);
    update();
  };
  const [sampleButton, ...channelButtons] = playButtons(player, sounds, { onPlay });
  update();

  showScreen(
    "check",
    say(test, "check"),
    element("h3", {}, say(test, "level")),
    element("p", {}, say(test, "levelHelp")),
    element("div", { class: "row" }, sampleButton, stopButton(player, say(test, "stop")), positionBar(player)),
    element("h3", {}, say(test, "channels")),
    element("p", {}, say(test, "channelsHelp")),
    element("div", { class: "row" }, channelButtons),
    element("label", {}, confirmation, say(test, "channelsConfirmed")),
    actions(hint, start),
  );
  await clicked(start);
  player.release();
}
