import { readFileSync } from "node:fs";
import { join } from "node:path";
import { energyOf } from "../../../acoustics/recorded/envelope.ts";
import { readWav } from "../../../pipeline/audio/read-wav.ts";
import { writeWav } from "../../../pipeline/audio/write-wav.ts";
import { auralize, scratchFolder } from "../../support/command.ts";
import type { Check } from "../check.ts";

/** Tables, recordings and heads that were once misread. The small cases lie beside the data folder. */
export async function run(dataFolder: string): Promise<Check[]> {
  const at = (name: string) =>
    name.startsWith("more/") ? join(dataFolder, name) : join(dataFolder, "..", "cases", name);
  return [...(await tables(at)), ...(await recordings(at)), ...(await heads(at))];
}

type Locate = (name: string) => string;

function near(name: string, found: number[], right: number[], tolerance: number): Check {
  return {
    name,
    found: found.map((value) => Number(value).toFixed(2)).join(", "),
    required: `${right.map((value) => Number(value.toFixed(2))).join(", ")} ± ${tolerance}`,
    passed: right.every((value, index) => Math.abs(found[index] - value) <= tolerance),
  };
}

async function says(name: string, args: string[], status: number, text: string): Promise<Check> {
  const result = await auralize(args);
  const isSaid = result.stderr.includes(text);
  return {
    name,
    found: `exit ${result.status}, ${isSaid ? "said" : result.stderr.slice(0, 80)}`,
    required: `exit ${status}, "${text}"`,
    passed: result.status === status && isSaid,
  };
}

async function jsonOf(...args: string[]) {
  const { stdout, stderr, status } = await auralize([...args, "--json"]);
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

async function tables(at: Locate): Promise<Check[]> {
  const checks: Check[] = [];
  for (const [scene, quantity, right] of [
    ["csv-material-columns/bands.json", "absorption", 0.5],
    ["csv-material-columns/named.json", "absorption", 0.8],
    ["csv-material-columns/scattering.json", "scattering", 0.7],
    ["csv-material-columns/relief.json", "scattering", 0.6],
    ["xlsx-materials/scene.json", "absorption", 0.3],
  ] as const) {
    const { room } = await jsonOf("render", at(scene), "--out", scratchFolder(), "--threads", "1");
    checks.push(near(`${scene}: ${quantity} at 1 kHz`, [room.surfaces[0][quantity][1000]], [right], 0.005));
  }
  const fitted = async (table: string) => {
    const out = join(scratchFolder(), "fitted.json");
    const [scene, path] = ["scene.json", table].map((name) => at(`csv-measured-receiver/${name}`));
    return (await jsonOf("calibrate", scene, path, "--out", out, "--threads", "1")).changes[0].after[500];
  };
  const decoder = ["gains", "--layout", at("iem-decoder-only/decoder.json"), "--direction", "0,0"];
  return [
    ...checks,
    near('"Receiver position": fitted absorption', [await fitted("measured.csv")], [await fitted("control.csv")], 0),
    await says("a decoder with no layout", decoder, 2, "decoder, and no layout"),
  ];
}

async function recordings(at: Locate): Promise<Check[]> {
  const analyse = (name: string, ...options: string[]) => jsonOf("analyze", at(name), ...options);
  const padded = await analyse("analyze-quiet-padding/sox-padded.wav");
  const distorted = await analyse("analyze-not-a-response/distortion-before-direct.wav");
  const looped = await analyse("analyze-second-channel-loopback/loopback.wav");
  const amb = await analyse("analyze-ambisonic-convention/fuma.amb", "--microphone", "ambisonic");
  const fuma = await analyse("more/room_1_bf.wav", "--microphone", "ambisonic");
  const swept = (await analyse("more/room-FC-left.wav", "--sweep", at("more/sweep.wav"))).parameters;
  const sofa = await analyse("more/3DTI_BRIR_medium_44100Hz.sofa");

  const [unit, wet] = ["unit.wav", "wet.wav"].map((name) => join(scratchFolder(), name));
  const flac = readFileSync(at("more/piano_mono.flac"));
  await writeWav(unit, { sampleRateHz: flac.readUIntBE(18, 3) >> 4, channels: [Float32Array.of(1)] });
  await auralize(["convolve", at("more/piano_mono.flac"), unit, wet]);
  return [
    near("padded: T30 at 1 kHz", [padded.parameters.T30[1000]], [0.6], 0.01),
    await says("a recorded sweep", ["analyze", at("analyze-not-a-response/sweep-recording.wav")], 2, "--sweep"),
    near("distortion ahead: C80 at 1 kHz", [distorted.parameters.C80[1000]], [3.7], 0.1),
    near("a loopback: STI", [looped.singleNumbers.STI], [0.59], 0.01),
    near("fuma.amb: LF", [amb.singleNumbers.LF], [0.21], 0.01),
    near("room_1_bf.wav: LF at 500 Hz", [fuma.parameters.LF[500]], [0.19], 0.01),
    near("room-FC-left.wav --sweep: T30 and EDT at 1 kHz", [swept.T30[1000], swept.EDT[1000]], [0.36, 0.31], 0.01),
    {
      name: "3DTI's room in SOFA",
      found: `T30 ${sofa.singleNumbers.T30?.toFixed(2)} s, IACC ${sofa.parameters.IACC[1000]?.toFixed(2)}`,
      required: "both are given",
      passed: sofa.singleNumbers.T30 > 0 && sofa.parameters.IACC[1000] > 0,
    },
    near("piano_mono.flac: frames", [(await readWav(wet)).channels[0].length], [flac.readUInt32BE(22)], 0),
  ];
}

async function heads(at: Locate): Promise<Check[]> {
  const out = join(scratchFolder(), "ears.wav");
  const pan = (head: string, azimuth = 90) => [
    ...["pan", at("sofa-multi-radius/click.wav"), out],
    ...["--layout", "binaural", "--hrtf", at(head), "--direction", `${azimuth},0`],
  ];
  const differencesDb = async (head: string, ...azimuths: number[]) => {
    const found: number[] = [];
    for (const azimuth of azimuths) {
      const { status } = await auralize(pan(head, azimuth));
      const [left, right] = status === 0 ? (await readWav(out)).channels.map(energyOf) : [];
      found.push(10 * Math.log10(left / right));
    }
    return found;
  };
  const [fromLeft] = await differencesDb("more/HRIR_6_points.sofa", 90);
  return [
    await says("a mirrored head", pan("sofa-head-unchecked/mirrored.sofa"), 0, "mirrored"),
    await says("a head in a room", pan("sofa-head-unchecked/reverberant.sofa"), 0, "a room's decay"),
    await says("Surrey's clockwise azimuths", pan("more/UniS_Anechoic_BRIR_48k.sofa"), 0, "clockwise"),
    near(
      "several radii: dB between the ears",
      await differencesDb("sofa-multi-radius/radii.sofa", 45, 60, 75),
      [4.2, 5.2, 5.8],
      0.1,
    ),
    near("ListenerUp: dB between the ears", await differencesDb("sofa-listener-up/up.sofa", 90), [6], 0.1),
    {
      name: "a GeneralFIR head, from the left",
      found: `${fromLeft.toFixed(1)} dB`,
      required: "louder at the left",
      passed: fromLeft > 3,
    },
  ];
}
