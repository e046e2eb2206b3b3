import type { Scene } from "./schema.ts";

/**
 * The scene without what only synthesis, playback and the description of results use. Batches and `--from` compare
 * the rest, so a key that is new to scenes calls for a new trace until it is taken out here.
 */
export function tracedPart(whole: Scene): Scene {
  const { $schema: _editorHint, name: _name, description: _description, use: _use, report: _report, ...rest } = whole;
  const { target: _target, uncertainty, options: _options, deskLines: _deskLines, systems, ...scene } = rest;
  // Only a seat map is traced with the levels of speech and noise.
  const keepForSeats = <Value>(value: Value): Value | undefined => scene.seatMap && value;
  // A seat map holds its systems' finished figures, which rest on their gains and delays.
  const mapped = keepForSeats(systems);
  return {
    ...scene,
    ...(scene.seatMap && uncertainty !== undefined && { uncertainty }),
    ...(mapped && { systems: mapped }),
    output: { layout: "ortho5", sampleRate: 0, panner: "vbap", headphones: false, sofa: false },
    backgroundNoiseDb: keepForSeats(scene.backgroundNoiseDb),
    sources: scene.sources.map(({ audio: _audio, effects: _effects, path: _path, levelDb, ...source }) => ({
      ...source,
      ...(!mapped && { gainDb: 0, delay: 0 }),
      levelDb: keepForSeats(levelDb),
    })),
    receivers: scene.receivers.map(({ facing: _facing, array: _array, path: _path, ...receiver }) => receiver),
  };
}
