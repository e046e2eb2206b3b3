import { existsSync, mkdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { decibels } from "../../../acoustics/bands.ts";
import { readWav } from "../../../pipeline/audio/read-wav.ts";
import { readField, readMesh, readResults, readSeatMap } from "../../../pipeline/formats/read-result.ts";
import { listFiles } from "../../../pipeline/results/writing/file-plan.ts";
import { renderScene } from "../../../pipeline/run/render-scene.ts";
import { SMALL_SCENE, snapshot, writeScene } from "../../support/scenes.ts";
import { directConvolution, largestDifference, noise, rootMeanSquare } from "../../support/signals.ts";
import { box, toObj } from "../../tracing/shapes.ts";

const [voice] = SMALL_SCENE.sources;
const [seat] = SMALL_SCENE.receivers;
const output = (changes: object) => ({ output: { ...SMALL_SCENE.output, ...changes } });
const ANECHOIC = { materials: { "*": { absorption: 1 } }, air: false };
const channelsOf = async (...path: string[]) => (await readWav(join(...path))).channels;
const neverTracing = { onProgress: (_: number, activity: string) => expect(activity).toMatch(/^Mixing/) };

describe("what is written", () => {
  test("every file is in place and is named in results.json, and the playback is dry ∗ response × gain", async () => {
    const { loaded, out } = writeScene();
    const results = await renderScene(loaded, out);
    const speakers = ["1-front", "2-left", "3-back", "4-right", "5-top"].map((name) => `seat/speakers/${name}.wav`);
    const ofPair = ["arrivals.csv", "edges.csv", "field", "ir.wav", "omni.wav"].map((suffix) => `seat/voice.${suffix}`);
    const expected = [
      "excerpts/voice.excerpt.wav",
      "results.json",
      "room.mesh",
      "seat/playback.wav",
      ...speakers,
      ...ofPair,
    ];
    expect(Object.keys(snapshot(out))).toEqual(expected);
    expect(listFiles(await readResults(out)).sort()).toEqual(expected);
    expect(Object.keys(results.inputs)).toEqual(["room.obj", "dry.wav"]);
    expect(readFileSync(join(out, "results.json"), "utf8")).not.toContain(loaded.folder);
    expect((await readMesh(out, results)).surfaceNames).toEqual(results.room.surfaces.map(({ name }) => name));

    const [response, playback] = [
      await channelsOf(out, "seat/voice.ir.wav"),
      await channelsOf(out, "seat/playback.wav"),
    ];
    const gain = 10 ** (Number(results.playbackGainDb) / 20);
    const wanted = directConvolution(noise(800, 1), response[1]).map((sample) => gain * sample);
    expect(largestDifference(playback[1], wanted)).toBeLessThan(1e-5);
    expect(await channelsOf(out, speakers[1])).toEqual([playback[1]]);

    const [header, direct, ...rest] = readFileSync(join(out, "seat/voice.arrivals.csv"), "utf8").trim().split("\n");
    expect(header).toMatch(/^time_s,x,y,z,order,energy_63,.*,energy_8000,surfaces$/);
    expect(direct.split(",").slice(1, 5).map(Number)).toEqual([...voice.position, 0]);
    expect(rest).toHaveLength(6 + 18);
  });

  test("levels in dB SPL, gains and delays set how sources are mixed, and leave their responses alone", async () => {
    const sources = [
      { ...voice, levelDb: 80 },
      { ...voice, name: "late", levelDb: 70, gainDb: 4, delay: 0.5, effects: [{ effect: "pitch", ratio: 0.5 }] },
    ];
    const { loaded, out } = writeScene({ ...ANECHOIC, sources, ...output({ layout: "ambisonic1" }) });
    const { playbackGainDb } = await renderScene(loaded, out);
    const [omni] = await channelsOf(out, "seat/playback.wav");
    const distanceMetres = Math.hypot(3, 1.7, 0.3);
    const levelAtOneMetreDb = (startSeconds: number, frameCount: number) => {
      const start = Math.round(16_000 * (startSeconds + distanceMetres / 343.2));
      const pascals = distanceMetres * rootMeanSquare(omni.subarray(start, start + frameCount));
      return decibels((pascals / 20e-6) ** 2) - Number(playbackGainDb);
    };
    expect(levelAtOneMetreDb(0, 800)).toBeCloseTo(80, 0);
    expect(levelAtOneMetreDb(0.5, 1600)).toBeCloseTo(74, 0);
    expect(await channelsOf(out, "seat/late.ir.wav")).toEqual(await channelsOf(out, "seat/voice.ir.wav"));
  });

  test("an array turns with the listener, and each microphone hears what a receiver in its place does", async () => {
    const [x, y, z] = seat.position;
    const receivers = [
      {
        ...seat,
        facing: [0, 1, 0],
        array: [
          [0, 0, 0],
          [0.2, 0.1, 0.3],
        ],
      },
      { name: "beside", position: [x - 0.1, y + 0.2, z + 0.3] },
    ];
    const { loaded, out } = writeScene({ ...ANECHOIC, receivers, ...output({ layout: "mono" }) });
    const { pairs } = await renderScene(loaded, out);
    expect(pairs.map(({ files }) => files.array)).toEqual(["seat/voice.array.wav", undefined]);
    const [centre, moved] = await channelsOf(out, "seat/voice.array.wav");
    expect([centre]).toEqual(await channelsOf(out, "seat/voice.ir.wav"));
    const [beside] = await channelsOf(out, "beside/voice.ir.wav");
    expect(largestDifference(moved.subarray(0, 800), beside.subarray(0, 800))).toBeLessThan(1e-6);
  });

  test("a microphone outside the room is refused, and one far from its receiver is warned of", async () => {
    const reaching = (metres: number) => writeScene({ ...ANECHOIC, receivers: [{ ...seat, array: [[metres, 0, 0]] }] });
    const [outside, far] = [reaching(50), reaching(1.5)];
    await expect(renderScene(outside.loaded, outside.out)).rejects.toThrow(
      /microphone 1 of receiver "seat" is .* outside/,
    );
    expect((await renderScene(far.loaded, far.out)).warnings.join()).toContain("reaches 1.5 m");
  });

  test("a figure of eight's back lobe has the opposite sign", async () => {
    const aimed = (name: string, x: number) => ({ ...voice, name, directivity: "figure-of-eight", aim: [x, 0, 0] });
    const { loaded, out } = writeScene({ ...ANECHOIC, sources: [aimed("front", 1), aimed("back", -1)] });
    await renderScene(loaded, out);
    const [[front], [back]] = [
      await channelsOf(out, "seat/front.omni.wav"),
      await channelsOf(out, "seat/back.omni.wav"),
    ];
    expect(Math.max(...front)).toBeGreaterThan(0.1);
    expect(
      largestDifference(
        front,
        back.map((sample) => -sample),
      ),
    ).toBeLessThan(1e-7);
  });

  test("the headphone version is the binaural render, and brings IACC", async () => {
    const { loaded, vary, out, folder } = writeScene(output({ headphones: true }));
    const { pairs } = await renderScene(loaded, out);
    const binaural = await renderScene(vary(output({ layout: "binaural" })), join(folder, "ears"), { from: out });
    expect(snapshot(out)["seat/headphones.wav"]).toBe(snapshot(join(folder, "ears"))["seat/playback.wav"]);
    expect(pairs[0].parameters.IACC).toEqual(binaural.pairs[0].parameters.IACC);
    expect(pairs[0].parameters.IACCL?.[125]).toBeGreaterThan(Number(pairs[0].parameters.IACCL?.[2000]));
  });

  test("less content means fewer files, and a seat map is there in any case", async () => {
    const { loaded, out } = writeScene({ seatMap: { surfaces: ["floor"], spacing: 3.5 }, ...output({ sofa: true }) });
    await renderScene(loaded, out, { content: "responses" });
    expect(existsSync(join(out, "seat/playback.wav"))).toBe(false);
    expect(readFileSync(join(out, "seat/responses.sofa"), "latin1")).toMatch(/^.HDF.*SingleRoomSRIR/s);

    const results = await renderScene(loaded, out, { content: "parameters" });
    expect(Object.keys(snapshot(out))).toEqual(["results.json", "seats.csv", "seats.json"]);
    const rows = readFileSync(join(out, "seats.csv"), "utf8").trim().split("\n");
    const { singleNumbers, singleNumberErrors } = (await readSeatMap(out, results))?.sources[0] ?? expect.unreachable();
    expect(rows).toHaveLength(1 + 2 * (11 * 8 + 12));
    expect(rows.at(-1)).toBe(`voice,2,5.25,2.5,1.2,floor,STI,,${singleNumbers.STI[1]},${singleNumberErrors.STI[1]}`);
    await expect(readField(out, results.pairs[0])).rejects.toThrow("it holds parameters only");
  });

  test("no name leads outside the folder, collides or becomes a formula", async () => {
    const names = ["../up", "Seat", "seat", "results.json", "CON"];
    const polygons = box(7, 5, 3).map((polygon) => ({ ...polygon, surface: "=1+1" }));
    const { loaded, folder, out } = writeScene(
      {
        sources: [{ name: "/etc/x", position: voice.position }],
        receivers: names.map((name) => ({ ...seat, name })),
        tracing: { rays: 16, specularOrder: 1, maxSeconds: 0.05 },
      },
      polygons,
    );
    const { pairs } = await renderScene(loaded, out);
    expect(pairs.map(({ files }) => files.omni)).toEqual(
      ["_._up", "Seat", "2-seat", "2-results.json", "_CON"].map((name) => `${name}/_etc_x.omni.wav`),
    );
    expect(pairs.map((pair) => pair.receiver)).toEqual(names);
    expect(Object.keys(snapshot(folder)).filter((path) => !path.startsWith("out/"))).toHaveLength(3);
    expect(readFileSync(join(out, "Seat/_etc_x.arrivals.csv"), "utf8")).toContain(",'=1+1\n");
  });
});

describe("the output folder", () => {
  test("it may be the scene's own: a new result leaves nothing of the old, and all of the user's", async () => {
    const { loaded, vary, folder } = writeScene(ANECHOIC);
    await renderScene(loaded, folder);
    writeFileSync(join(folder, "seat/notes.txt"), "mine");
    const results = await renderScene(
      vary({ receivers: [{ ...seat, name: "box" }], ...output({ layout: "stereo" }) }),
      folder,
    );
    const own = ["dry.wav", "room.obj", "scene.json", "seat/notes.txt"];
    expect(Object.keys(snapshot(folder))).toEqual([...own, ...listFiles(results)].sort());
    expect(existsSync(join(folder, "seat/speakers"))).toBe(false);
  });

  test("a result whose results.json was cut off, or deleted, is replaced", async () => {
    const { loaded, out } = writeScene(ANECHOIC);
    await renderScene(loaded, out);
    const whole = snapshot(out);
    for (const spoil of [(path: string) => truncateSync(path, 100), rmSync]) {
      spoil(join(out, "results.json"));
      await renderScene(loaded, out);
      expect(snapshot(out)).toEqual(whole);
    }
  });

  test("a run that fails late leaves the earlier result as it was", async () => {
    const { loaded, vary, out } = writeScene(ANECHOIC);
    await renderScene(loaded, out);
    const before = snapshot(out);
    const onProgress = (fraction: number, activity: string) => {
      if (activity === "Mixing" && fraction === 1) throw Object.assign(new Error(), { code: "ENOSPC" });
    };
    await expect(renderScene(vary(output({ layout: "stereo" })), out, { onProgress })).rejects.toThrow(
      "the disk is full",
    );
    expect(snapshot(out)).toEqual(before);
  });

  test.each([
    ["results.json", {}, "is no part of an earlier result"],
    ["seat", {}, "it is a file, where the result needs a folder"],
    ["seat/playback.wav", { sources: [{ ...voice, audio: "out/seat/playback.wav" }] }, "would overwrite the input"],
    ["notes.txt", { sources: [{ ...voice, audio: "lost.wav" }] }, 'the audio of source "voice": '],
    ["notes.txt", output({ layout: "sterio" }), 'Did you mean "stereo"?'],
  ])("with %s in it, case %# is refused before any tracing", async (file, changes, message) => {
    const { loaded, folder, out } = writeScene(changes);
    mkdirSync(join(out, file, ".."), { recursive: true });
    writeFileSync(join(out, file), readFileSync(join(folder, "dry.wav")));
    const before = snapshot(out);
    await expect(renderScene(loaded, out, neverTracing)).rejects.toThrow(message);
    expect(snapshot(out)).toEqual(before);
  });

  test("a results.json that names files elsewhere gets none of them read or deleted", async () => {
    const { loaded, folder, out } = writeScene(ANECHOIC);
    const results = await renderScene(loaded, out, { content: "parameters" });
    results.files.mesh = "../room.obj";
    writeFileSync(join(out, "results.json"), JSON.stringify(results));
    await expect(readMesh(out, await readResults(out))).rejects.toThrow("which is outside it");
    await renderScene(loaded, out, { content: "parameters" });
    expect(existsSync(join(folder, "room.obj"))).toBe(true);
  });
});

describe("from a saved field", () => {
  test("another layout, head direction and recording give the same bytes as afresh", async () => {
    const { loaded, vary, folder, out } = writeScene({ seatMap: { surfaces: ["floor"], spacing: 3.5 } });
    await renderScene(loaded, out);
    const other = vary({
      ...output({ layout: "5.1" }),
      receivers: [{ ...seat, facing: [0, 1, 0] }],
      sources: [{ ...voice, effects: [{ effect: "pitch", ratio: 2 }] }],
    });
    await renderScene(other, join(folder, "afresh"));
    await renderScene(other, out, { from: out, ...neverTracing });
    expect(snapshot(out)).toEqual(snapshot(join(folder, "afresh")));
  });

  test("a changed input is refused by name, and so is a damaged or later result", async () => {
    const { loaded, vary, folder, out } = writeScene(ANECHOIC);
    const results = await renderScene(loaded, out, { content: "responses" });
    const again = (changes: object) => renderScene(vary(changes), join(folder, "again"), { from: out });
    await expect(again({ materials: { "*": { absorption: 0.9 } } })).rejects.toThrow("whose materials changed");
    await expect(again({ receivers: [{ ...seat, position: [5, 3, 1] }] })).rejects.toThrow("whose receivers changed");
    writeFileSync(join(folder, "room.obj"), toObj(box(7, 5, 3.1)));
    await expect(again({})).rejects.toThrow("whose model changed");
    writeFileSync(join(out, "results.json"), JSON.stringify({ ...results, version: 99 }));
    await expect(again({})).rejects.toThrow("it is of version 99");
    writeFileSync(join(out, "results.json"), JSON.stringify({ ...results, findings: undefined }));
    await expect(again({})).rejects.toThrow("it is damaged");
    expect(existsSync(join(folder, "again"))).toBe(false);
  });
});
