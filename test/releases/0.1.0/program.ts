// A program written against 0.1.0, with every function, option and type that it exported. It must go on compiling and
// running as it stands: when it fails, mend the package.

import assert from "node:assert/strict";
import { join } from "node:path";
import type * as Auralize from "../../../pipeline/index.ts";

export async function run(auralize: typeof Auralize, folder: string): Promise<void> {
  await render(auralize, (name) => join(folder, name));
  await processSound(auralize, (name) => join(folder, name));
  const input: Auralize.SceneInput = { version: 1, model: "room.obj", materials: {}, sources: [], receivers: [] };
  assert.throws(() => auralize.checkScene(input), auralize.InputError);
}

async function render(auralize: typeof Auralize, at: (name: string) => string): Promise<void> {
  const { scene, folder }: Auralize.LoadedScene = await auralize.loadScene(at("scene.json"));
  const varied: Auralize.Scene = { ...scene, tracing: { ...scene.tracing, seed: 2 } };
  const loaded = auralize.checkScene(varied, { folder, label: "varied" });
  const { model, warnings }: Auralize.PreparedScene = await auralize.prepareScene(loaded);
  assert.ok(Array.isArray(warnings));
  const prepared = await auralize.prepareScene(loaded, { model });

  const runner: Auralize.TracePool = auralize.createTracePool(1);
  const activities = new Set<string>();
  const runOptions: Auralize.RunOptions = {
    runner,
    signal: new AbortController().signal,
    onProgress: (_fraction, activity) => activities.add(activity),
  };
  const trace: Auralize.Trace = await auralize.traceScene(prepared, runOptions);
  const seatMap: Auralize.SeatMap | undefined = trace.seatMap;
  assert.ok(activities.size > 0 && seatMap);
  assert.equal(seatMap.sources[0].parameters.G["1000"].length, seatMap.seats.length);
  const described: Auralize.PairResult = auralize.describeTrace(prepared, trace).pairs[0];
  assert.equal(typeof described.parameters.G["1000"], "number");

  const options: Auralize.RenderOptions = { ...runOptions, model, trace, content: "everything" };
  const results: Auralize.Results = await auralize.renderScene(loaded, at("made"), options);
  await runner.close();
  assert.deepEqual((await auralize.readResults(at("made"))).pairs, JSON.parse(JSON.stringify(results.pairs)));
  for (const content of ["responses", "parameters"] as const) {
    const again = await auralize.renderScene(loaded, at(content), { from: at("made"), content });
    assert.deepEqual(again.pairs[0].singleNumbers, described.singleNumbers);
    assert.equal(again.receivers[0].files.playback, undefined);
  }

  const pair: Auralize.TracedPair = await auralize.readField(at("made"), results.pairs[0]);
  const { arrivals, histogram, directions }: Auralize.SoundField = pair.field;
  assert.deepEqual(arrivals[0].surfaces, []);
  assert.ok(histogram.energy.length > 0 && directions.energy.length > 0);
  const sound: Auralize.PreparedSound = await auralize.prepareSound(loaded);
  const { response, omni, ears }: Auralize.PairResponses = await auralize.makeResponses(prepared, sound, pair);
  assert.deepEqual([omni.channels.length, ears?.channels.length], [1, 2]);
  assert.deepEqual(response.channels, (await auralize.readWav(at("made/seat/voice.ir.wav"))).channels);
}

async function processSound(auralize: typeof Auralize, at: (name: string) => string): Promise<void> {
  const dry: Auralize.Signal = await auralize.readWav(at("dry.wav"));
  const frameCount = dry.channels[0].length;
  assert.equal(auralize.resample(dry, 16_000).channels[0].length, 2 * frameCount);

  const echo: Auralize.Signal = { sampleRateHz: 8000, channels: [Float32Array.of(0, 0, 0.5)] };
  const [wet] = (await auralize.convolve(dry, echo)).channels;
  assert.ok(Math.abs(wet[102] - dry.channels[0][100] / 2) < 1e-6);
  for (const format of ["float32", "int24", "int16"] as const) {
    await auralize.writeWav(at("echo.wav"), echo, { format, channelMask: 4 });
  }
  await auralize.convolveFiles(at("dry.wav"), at("echo.wav"), at("wet.wav"));
  assert.equal((await auralize.readWav(at("wet.wav"))).channels[0].length, frameCount + 2);

  const effects: Auralize.Effect[] = [{ effect: "pseudo-stereo", delay: 0.01 }];
  await auralize.applyEffectsToFile(at("dry.wav"), effects, at("wide.wav"));
  assert.equal((await auralize.readWav(at("wide.wav"))).channels.length, 2);
}
