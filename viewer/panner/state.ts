import { clamp } from "../../base/clamp.ts";
import { distance, scale, type Vector3 } from "../../base/vector.ts";
import { BUILT_IN_LAYOUTS } from "../../render/layouts/built-in.ts";
import { type Channel, type Layout, loudspeakersOf } from "../../render/layouts/layout.ts";
import { directionAt } from "../../render/layouts/listener-frame.ts";
import type { Signal } from "../../render/signal/signal.ts";
import type { PanningOptions } from "../../render/synthesis/output.ts";

export interface Sound {
  label: string;
  load(): Promise<Signal>;
}

export interface Source {
  /** The letter on its marker. No two sources have the same. */
  name: string;
  position: Vector3;
  sound: Sound;
}

/** Something on the plan, by its place among the sources or the layout's channels. */
export interface Item {
  kind: "source" | "speaker";
  index: number;
}

/** All that the page shows. It is replaced and never changed, which makes undoing easy. */
export interface State {
  layout: Layout;
  options: Required<PanningOptions>;
  sources: Source[];
  selected: Item;
  /** The source whose gains are shown: the last that was selected. */
  shownSource: number;
  /** From the listener to the plan's nearest edge. */
  reachMetres: number;
}

export const SOURCE_NAMES = [..."ABCDEFGH"];
export const MAX_METRES = 500;

/** The built-in layouts give directions alone. */
const BUILT_IN_METRES = 2;

export function builtInLayout(name: string): Layout {
  const [layout] = BUILT_IN_LAYOUTS.filter((each) => each.name === name);
  const channels = layout.channels.map(({ name, loudspeaker }) => ({
    name,
    loudspeaker: loudspeaker && { ...loudspeaker, position: scale(loudspeaker.position, BUILT_IN_METRES) },
  }));
  return { ...layout, channels };
}

export function firstState(sound: Sound): State {
  const layout = builtInLayout("ortho5");
  const sources = [{ name: "A", position: [1.1, 0.6, 0] as const, sound }];
  return fitted({
    layout,
    options: { panner: "vbap", law: "tangent", rolloffDb: 6, blurMetres: 0, hull: "none" },
    sources,
    selected: { kind: "source", index: 0 },
    shownSource: 0,
    reachMetres: 0,
  });
}

function positionsOf({ layout, sources }: State): Vector3[] {
  return [...loudspeakersOf(layout), ...sources].map(({ position }) => position);
}

function extentMetres(state: State): number {
  return Math.max(0.5, ...positionsOf(state).flatMap(([x, y]) => [Math.abs(x), Math.abs(y)]));
}

/** With everything in sight, and room to drag a source outside the rig. */
export function fitted(state: State): State {
  return { ...state, reachMetres: 1.4 * extentMetres(state) };
}

export function positionOf({ layout, sources }: State, { kind, index }: Item): Vector3 {
  return (kind === "source" ? sources[index] : layout.channels[index].loudspeaker)?.position ?? [0, 0, 0];
}

export function isSelected({ selected }: State, { kind, index }: Item): boolean {
  return selected.kind === kind && selected.index === index;
}

export function select(state: State, item: Item): State {
  return { ...state, selected: item, shownSource: item.kind === "source" ? item.index : state.shownSource };
}

export function move(state: State, { kind, index }: Item, wanted: Vector3): State {
  const [x, y, z] = wanted.map((metres) => clamp(metres, -MAX_METRES, MAX_METRES));
  const position: Vector3 = [x, y, z];
  return kind === "source" ? changeSource(state, index, { position }) : changeSpeaker(state, index, { position });
}

export function changeSource(state: State, index: number, change: Partial<Source>): State {
  return { ...state, sources: state.sources.with(index, { ...state.sources[index], ...change }) };
}

export function changeSpeaker(
  state: State,
  index: number,
  { name, ...change }: { name?: string; position?: Vector3; weight?: number },
): State {
  const { name: oldName, loudspeaker } = state.layout.channels[index];
  const channel = { name: name ?? oldName, loudspeaker: loudspeaker && { ...loudspeaker, ...change } };
  return withChannels(state, state.layout.channels.with(index, channel));
}

/** The name is that of the file that would be saved, which the panners' messages begin with. */
function withChannels(state: State, channels: Channel[]): State {
  const isBuiltIn = BUILT_IN_LAYOUTS.some(({ name }) => name === state.layout.name);
  return { ...state, layout: { ...state.layout, name: isBuiltIn ? "layout.json" : state.layout.name, channels } };
}

export function withLayout(state: State, layout: Layout): State {
  return fitted({ ...state, layout, selected: { kind: "source", index: state.shownSource } });
}

/** The place on a circle round the listener that is farthest from all else. */
function freePlace(state: State, radiusMetres: number): Vector3 {
  const taken = positionsOf(state);
  const clearance = (place: Vector3): number => Math.min(...taken.map((other) => distance(place, other)));
  const places = Array.from({ length: 72 }, (_, step) => scale(directionAt(5 * step, 0), radiusMetres));
  return places.reduce((best, next) => (clearance(next) > clearance(best) + 1e-9 ? next : best));
}

export function addSource(state: State, sound: Sound): State {
  const [name] = SOURCE_NAMES.filter((each) => !state.sources.some((source) => source.name === each));
  const sources = [...state.sources, { name, sound, position: freePlace(state, 0.45 * state.reachMetres) }];
  return select({ ...state, sources }, { kind: "source", index: sources.length - 1 });
}

export function addSpeaker(state: State): State {
  const { channels } = state.layout;
  let number = channels.length + 1;
  while (channels.some(({ name }) => name === `speaker-${number}`)) number++;
  const radiusMetres = Math.max(0.5, ...loudspeakersOf(state.layout).map(({ position: [x, y] }) => Math.hypot(x, y)));
  const loudspeaker = { position: freePlace(state, radiusMetres), weight: 1, gain: 1 };
  const added = withChannels(state, [...channels, { name: `speaker-${number}`, loudspeaker }]);
  return select(added, { kind: "speaker", index: channels.length });
}

/** Panning takes a source and two loudspeakers. */
export function canRemove({ layout, sources }: State, { kind }: Item): boolean {
  return kind === "source" ? sources.length > 1 : loudspeakersOf(layout).length > 2;
}

export function remove(state: State, item: Item): State {
  if (!canRemove(state, item)) return state;
  if (item.kind === "speaker") {
    const removed = withChannels(state, state.layout.channels.toSpliced(item.index, 1));
    return select(removed, { kind: "source", index: state.shownSource });
  }
  return select({ ...state, sources: state.sources.toSpliced(item.index, 1) }, { kind: "source", index: 0 });
}
