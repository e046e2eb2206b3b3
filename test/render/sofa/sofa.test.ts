import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Dataset } from "h5wasm";
import { describe, expect, test } from "vitest";
import { writeSofaFile } from "../../../pipeline/results/writing/write-sofa.ts";
import { streamOf } from "../../../render/signal/stream.ts";
import { readHdf5 } from "../../../render/sofa/hdf5.ts";
import { readSofaHead } from "../../../render/sofa/read-head.ts";
import { readSofaResponse } from "../../../render/sofa/read-response.ts";
import { ambisonicOutput } from "../../../render/synthesis/output.ts";
import { scratchFolder } from "../../support/command.ts";
import { garble } from "../../support/garble.ts";
import { pulses } from "../../support/signals.ts";
import { earDifferences, magnitudeAt, peakFrame } from "../synthesis/measures.ts";
import { writeHdf5 } from "./sofa-files.ts";

type Variables = Record<string, { values: number[]; shape: number[]; type?: string } | undefined>;

/** A head measured from the left and from the right, whose far ear is 30 samples later and half as loud. */
function headFile(changes: Variables = {}, convention = "SimpleFreeFieldHRIR") {
  const [near, far] = [pulses(200, { 100: 1 }), pulses(200, { 130: 0.5 })];
  const variables: Variables = {
    "Data.IR": { values: [...near, ...far, ...far, ...near], shape: [2, 2, 200] },
    "Data.SamplingRate": { values: [48_000], shape: [1] },
    SourcePosition: { values: [90, 0, 1.5, 270, 0, 1.5], shape: [2, 3], type: "spherical" },
    ...changes,
  };
  return writeHdf5((file) => {
    file.create_attribute("SOFAConventions", convention);
    for (const [name, variable] of Object.entries(variables)) {
      if (!variable) continue;
      const dataset = file.create_dataset({ name, data: Float64Array.from(variable.values), shape: variable.shape });
      if (variable.type) dataset.create_attribute("Type", variable.type);
    }
  });
}

async function fromTheLeft(changes: Variables, rate = 48_000) {
  const head = await readSofaHead(await headFile(changes), "head.sofa", rate);
  return { head, ears: head.responsesFrom([0.6, 0.8, 0]) };
}

describe("a head", () => {
  test.each([48_000, 32_000, 96_000])("keeps its gains and delays at %i Hz", async (rate) => {
    const { head, ears } = await fromTheLeft({}, rate);
    expect(magnitudeAt(ears[0], 1000, rate)).toBeCloseTo(1, 2);
    expect(magnitudeAt(ears[1], 8000, rate)).toBeCloseTo(0.5, 2);
    expect(earDifferences(ears, rate).milliseconds).toBe(0.625);
    expect(Math.abs((peakFrame(ears[0]) + peakFrame(ears[1])) / 2 - head.latencySamples)).toBeLessThan(0.5);
  });

  test.each<[string, Variables, number]>([
    ["Cartesian positions", { SourcePosition: { values: [0, -2, 0, 0, 2, 0], shape: [2, 3], type: "cartesian" } }, -30],
    ["a turned listener", { ListenerView: { values: [-1, 0, 0], shape: [1, 3] } }, -30],
    ["a listener upside down", { ListenerUp: { values: [0, 0, -1], shape: [1, 3] } }, -30],
    [
      "a nearer distance too",
      { SourcePosition: { values: [90, 0, 0.2, 270, 0, 1.5], shape: [2, 3], type: "spherical" } },
      -30,
    ],
    ["a delay for each ear", { "Data.Delay": { values: [2, 8], shape: [1, 2] } }, 36],
    ["a delay for each measurement", { "Data.Delay": { values: [6, 0, 0, 0], shape: [2, 2] } }, 24],
  ])("may have %s", async (_, changes, samples) => {
    expect(earDifferences((await fromTheLeft(changes)).ears, 48_000).milliseconds).toBe(samples / 48);
  });

  test.each<[Variables, string]>([
    [{ SourcePosition: undefined }, "no variable SourcePosition"],
    [{ SourcePosition: { values: [0, 0, 1, 0, 0, 1, 0, 0, 1], shape: [3, 3] } }, "does not have 2 points"],
    [{ "Data.IR": { values: [1, 1], shape: [2, 1, 1] } }, "has the shape [2, 1, 1]"],
    [{ "Data.IR": { values: [1, 1, 1, Number.NaN], shape: [2, 2, 1] } }, "Data.IR has missing"],
    [{ "Data.IR": { values: [0, 0, 0, 0], shape: [2, 2, 1] } }, "is silent"],
    [{ "Data.SamplingRate": { values: [0], shape: [1] } }, "is 0 Hz"],
    [{ "Data.Delay": { values: [0, 1e9], shape: [1, 2] } }, "Data.Delay is longer"],
  ])("with %j is refused", async (changes, cause) => {
    await expect(fromTheLeft(changes)).rejects.toThrow(cause);
  });

  const ring = (sign: number, tail = 0): Variables => {
    const azimuths = [0, 90, 180, 270];
    const ear = (gain: number) => [...pulses(1000, { 10: gain, 900: tail })];
    const values = [0, 1, 0, -1].flatMap((side) => [...ear(1 + (sign * side) / 2), ...ear(1 - (sign * side) / 2)]);
    return {
      "Data.IR": { values, shape: [4, 2, 1000] },
      SourcePosition: { values: azimuths.flatMap((azimuth) => [azimuth, 0, 1]), shape: [4, 3] },
    };
  };

  test.each<[Variables, RegExp[]]>([
    [ring(1), []],
    [ring(-1), [/mirrored/]],
    [ring(1, 0.5), [/a room's decay/]],
    [{}, [/of the front or the back/]],
  ])("is checked: %#", async (changes, warnings) => {
    const head = await readSofaHead(await headFile(changes, "GeneralFIR"), "head.sofa", 48_000);
    expect(head.warnings).toEqual(warnings.map((warning) => expect.stringMatching(warning)));
  });

  test("that is cut or garbled is read or refused", async () => {
    const read = (bytes: Uint8Array) =>
      Promise.all([readSofaHead(bytes, "h", 48_000), readSofaResponse(bytes, "h", 0)]);
    expect((await garble(await headFile(), read, 40)).refused).toBeGreaterThan(10);
  });

  test("of another convention, or cut off, is refused", async () => {
    const read = (bytes: Uint8Array) => readSofaHead(bytes, "head.sofa", 48_000);
    await expect(read(await headFile({}, "GeneralTF"))).rejects.toThrow(
      'head.sofa: its SOFA convention is "GeneralTF"',
    );
    await expect(read((await headFile()).subarray(0, 3000))).rejects.toThrow("head.sofa: it is not a SOFA file");
    await expect(read(new Uint8Array(0))).rejects.toThrow("head.sofa: it is not a SOFA file");
  });
});

test("an export holds each source's responses, padded to one length, and no clock", async () => {
  const channels = (...samples: number[]) => [1, 2, 3, 4].map((gain) => Float32Array.from(samples, (x) => gain * x));
  const response = (...samples: number[]) => streamOf({ sampleRateHz: 44_100, channels: channels(...samples) });
  const path = join(scratchFolder(), "responses.sofa");
  await writeSofaFile(path, {
    title: "Hall",
    output: ambisonicOutput(1, 44_100),
    bounds: { min: [0, 0, 0], max: [9, 8, 7] },
    receiverPosition: [1, 2, 3],
    facing: [0, 2, 0],
    sources: [
      { name: "a", position: [4, 5, 6], response: response(1, 10) },
      { name: "b", position: [6, 5, 4], response: response(5) },
    ],
  });
  const bytes = new Uint8Array(readFileSync(path));
  expect(await readSofaResponse(bytes, "r.sofa", 1)).toEqual({
    sampleRateHz: 44_100,
    channels: channels(5, 0),
    measurementCount: 2,
    isAmbisonic: true,
  });
  await readHdf5(bytes, (file) => {
    const variable = (name: string) => file.get(name) as Dataset;
    expect(file.attrs.SOFAConventions.value).toBe("SingleRoomSRIR");
    expect(variable("Data.IR").json_value).toEqual([1, 10, 2, 20, 3, 30, 4, 40, 5, 0, 10, 0, 15, 0, 20, 0]);
    expect([0, 1, 2].flatMap((axis) => variable("Data.IR").get_attached_scales(axis))).toEqual(["/M", "/R", "/N"]);
    expect(variable("SourcePosition").json_value).toEqual([4, 5, 6, 6, 5, 4]);
    expect(variable("ListenerView").json_value).toEqual([0, 1, 0]);
    expect(variable("Data.SamplingRate").json_value).toEqual([44_100]);
    expect(variable("ReceiverPosition").attrs.Type.value).toBe("spherical harmonics");
  });
  // An object header's four times follow its signature, version and flags.
  const times = Buffer.from(bytes).indexOf("OHDR") + 6;
  expect(bytes.subarray(times, times + 16)).toEqual(new Uint8Array(16));
});
