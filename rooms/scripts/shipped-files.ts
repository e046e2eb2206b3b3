import { amplitudeOfDecibels, peakOf, type Signal } from "../../render/signal/signal.ts";
import { encodeWav } from "../../render/wav/encode.ts";
import { clapHands } from "./clap.ts";
import { formatDxf } from "./drawing/format-dxf.ts";
import { stitch } from "./drawing/stitch.ts";
import { drawAnechoicRoom } from "./models/anechoic.ts";
import { drawChurch } from "./models/church.ts";
import { drawOffice } from "./models/office.ts";
import { drawStudio } from "./models/studio.ts";
import { drawSymphonyHall } from "./models/symphony-hall.ts";
import { drawTunnel } from "./models/tunnel.ts";
import { performPiece } from "./music/perform.ts";
import { speakWords } from "./speech.ts";

/** How each model in rooms/ is made, by its file's name. */
export const MODELS: Record<string, () => string> = {
  "symphony-hall.dxf": () => formatDxf(stitch(drawSymphonyHall())),
  "church.dxf": () => formatDxf(stitch(drawChurch())),
  "tunnel.dxf": () => formatDxf(stitch(drawTunnel())),
  "studio.dxf": () => formatDxf(stitch(drawStudio())),
  "anechoic.dxf": () => formatDxf(stitch(drawAnechoicRoom())),
  "office.dxf": () => formatDxf(stitch(drawOffice())),
};

/** How each sound in rooms/ is made, by its file's name. */
export const SOUNDS: Record<string, () => Uint8Array> = {
  "music.wav": () => soundFile(performPiece()),
  "clap.wav": () => soundFile(clapHands()),
  "speech.wav": () => soundFile(speakWords()),
};

const PEAK_DB = -3;

function soundFile({ sampleRateHz, channels }: Signal): Uint8Array {
  const gain = amplitudeOfDecibels(PEAK_DB) / peakOf(channels);
  const scaled = channels.map((samples) => samples.map((sample) => gain * sample));
  return encodeWav({ sampleRateHz, channels: scaled }, { format: "int16" });
}
