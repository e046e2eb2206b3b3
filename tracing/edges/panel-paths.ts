import type { Arrival } from "../../acoustics/sound-field.ts";
import { advance, distance, normalise, subtract, type Vector3 } from "../../base/vector.ts";
import { cellsOf, covers, type Panel } from "../../geometry/edges/panels.ts";
import { endOf, TOUCH_METRES } from "../../geometry/edges/wedge.ts";
import { gainOfFactors, multiplyBy } from "./gains.ts";
import { HIDDEN, type SightLines } from "./look.ts";
import { hears, type Pair } from "./pair.ts";
import {
  handoverWavenumber,
  heightOverPanel,
  meanCosine,
  type PanelView,
  panelSlices,
  wholeShares,
} from "./panel-field.ts";
import { selectStrongest } from "./select.ts";
import { mayShow, type Viewpoint } from "./viewpoint.ts";
import { partOf, type Wave } from "./waves.ts";

/** Sight of a panel is judged at this many of its cells. */
const SIGHT_CELL_COUNT = 7;
const SIGHT_CELLS = [...Array(SIGHT_CELL_COUNT).keys()];

/** The way between a viewpoint and a panel. */
export interface PanelLeg {
  viewpoint: Viewpoint;
  panel: Panel;
  /** Of the viewpoint's image: over the panel, and from its centre. */
  heightMetres: number;
  distanceMetres: number;
  /** The result of `look` for each of a few cells. Missing until `sightPanels` has looked. */
  sight: Int32Array | undefined;
}

const cellsByPanel = new WeakMap<Panel, Vector3[]>();

function cellsFor(panel: Panel): Vector3[] {
  const cells = cellsByPanel.get(panel) ?? cellsOf(panel);
  cellsByPanel.set(panel, cells);
  return cells;
}

export function legsToPanel(panel: Panel, viewpoints: readonly Viewpoint[]): PanelLeg[] {
  const ends = panel.rim.map(endOf);
  const isShown = (viewpoint: Viewpoint): boolean =>
    !viewpoint.mirror ||
    (!panel.planes.includes(viewpoint.mirror.plane) &&
      panel.rim.some(({ start }, side) => mayShow(viewpoint, start, ends[side])));
  return viewpoints.filter(isShown).map((viewpoint) => ({
    viewpoint,
    panel,
    heightMetres: heightOverPanel(panel, viewpoint.image),
    distanceMetres: distance(viewpoint.image, panel.centre),
    sight: undefined,
  }));
}

/** To just short of a point in the panel's middle plane. */
function addLine(lines: SightLines, { viewpoint, panel, heightMetres }: PanelLeg, point: Vector3): void {
  const shortMetres = (Math.sign(heightMetres) * (panel.thicknessMetres + TOUCH_METRES)) / 2;
  lines.add(viewpoint.eye, viewpoint.mirror, advance(point, panel.normal, shortMetres));
}

export function sightPanels(lines: SightLines, wanted: Iterable<PanelLeg>): void {
  const legs = [...new Set(wanted)].filter((leg) => !leg.sight);
  legs.forEach((leg) => {
    const cells = cellsFor(leg.panel);
    // The golden ratio spreads the choice over both rows and columns.
    for (let index = 0; index < SIGHT_CELL_COUNT; index++)
      addLine(lines, leg, cells[Math.floor(((0.5 + 0.618034 * index) % 1) * cells.length)]);
  });
  const seen = lines.look();
  legs.forEach((leg, index) => {
    leg.sight = seen.subarray(SIGHT_CELL_COUNT * index, SIGHT_CELL_COUNT * (index + 1));
  });
}

/** The cells that all of the legs see. */
export function cellsInSight(...legs: PanelLeg[]): number[] {
  return SIGHT_CELLS.filter((cell) => legs.every(({ sight }) => sight && sight[cell] !== HIDDEN));
}

/** A way from the source to the receiver by one panel. */
export interface PanelRoute {
  estimate: number;
  /** The panel's place in their list. */
  index: number;
  from: PanelLeg;
  to: PanelLeg;
}

/** The pressure where the panel's edges begin to take over. */
export function estimatePanel(from: PanelLeg, to: PanelLeg): number {
  const { panel } = from;
  const cosine =
    (Math.abs(from.heightMetres) / from.distanceMetres + Math.abs(to.heightMetres) / to.distanceMetres) / 2 || 0;
  const spread = Math.PI * from.distanceMetres * to.distanceMetres;
  const pressure = (handoverWavenumber(panel, cosine) * cosine * panel.areaSquareMetres) / spread;
  return from.viewpoint.strength * to.viewpoint.strength * pressure;
}

/** What the strongest panels radiate as a whole. */
export function wavesFromPanels({ setting }: Pair, routes: PanelRoute[], maxCount: number, strongest: number): Wave[] {
  const inSight = (batch: PanelRoute[]): boolean[] => {
    sightPanels(
      setting.lines,
      batch.map(({ to }) => to),
    );
    return batch.map(({ from, to }) => cellsInSight(from, to).length > 0);
  };
  return selectStrongest(routes, inSight, maxCount, strongest).chosen.flatMap(({ candidate, weight }) => {
    const { index, from, to } = candidate;
    const view = viewOf(from, to);
    const shares = wholeShares(view, setting.job.air);
    if (!from.sight || !to.sight || shares[0] === 0) return [];
    const isBehind = from.heightMetres * to.heightMetres < 0;
    const side = Number(from.heightMetres < 0);
    const surface = view.panel.surfaces[side];
    const seen = cellsInSight(from, to);
    const factor = ((isBehind ? -weight : weight) * seen.length) / SIGHT_CELL_COUNT;
    const inward = { viewpoint: from.viewpoint, surface: from.sight[seen[0]] };
    const outward = { viewpoint: to.viewpoint, surface: to.sight[seen[0]] };
    const planes = isBehind ? [] : [view.panel.planes[side]];
    const whole = partOf(setting, from.viewpoint, planes, to.viewpoint, gainOfFactors(shares));
    const cosine = meanCosine(view);
    return panelSlices(view, cellsFor(view.panel), setting.job.air).map(
      ({ point, lengthMetres, gain }, slice): Wave => {
        if (!isBehind) multiplyBy(gain, setting.reflection(surface, cosine, lengthMetres));
        return {
          id: `P${index}:${slice}`,
          kind: "P",
          from: inward,
          to: outward,
          points: [point],
          surfaces: [surface],
          lengthMetres,
          parts: [{ image: whole.image, isReflected: whole.isReflected, gain: multiplyBy(gain, whole.gain, factor) }],
        };
      },
    );
  });
}

function viewOf(from: PanelLeg, to: PanelLeg): PanelView {
  return { panel: from.panel, from: from.viewpoint.image, to: to.viewpoint.image };
}

/** The path that this panel alone blocks, as if it were not there. What it radiates behind it then makes its shadow. */
export function waveThroughPanel(pair: Pair, index: number, from: PanelLeg, to: PanelLeg): Wave | undefined {
  if (from.heightMetres * to.heightMetres >= 0) return undefined;
  const { setting } = pair;
  const { panel } = from;
  const view = viewOf(from, to);
  const dropMetres = from.heightMetres - to.heightMetres;
  const point = advance(view.from, subtract(view.to, view.from), from.heightMetres / dropMetres);
  const lengthMetres = distance(view.from, view.to);
  const slackMetres = TOUCH_METRES + (panel.thicknessMetres * lengthMetres) / Math.abs(dropMetres) / 2;
  if (!covers(panel, point, slackMetres) || hears(pair, from.viewpoint, [], to.viewpoint) !== false) return undefined;
  const { lines } = setting;
  addLine(lines, from, point);
  addLine(lines, to, point);
  const seen = lines.look();
  if (seen.includes(HIDDEN)) return undefined;
  const gain = gainOfFactors(wholeShares(view, setting.job.air).map((share) => share / lengthMetres));
  return {
    id: `P${index}`,
    kind: "P",
    from: { viewpoint: from.viewpoint, surface: seen[0] },
    to: { viewpoint: to.viewpoint, surface: seen[1] },
    points: [point],
    surfaces: [panel.surfaces[Number(from.heightMetres < 0)]],
    lengthMetres,
    parts: [partOf(setting, from.viewpoint, [], to.viewpoint, gain)],
  };
}

/** A mirror path without the bass that a panel in it radiates as a whole. At most one reflection lies to either side. */
export function withoutPanelBass(pair: Pair, arrival: Arrival, panels: readonly Panel[]): Arrival {
  const { reflectionPoints } = arrival;
  const { job } = pair.setting;
  if (panels.length === 0 || reflectionPoints.length > 3) return arrival;
  const points = [job.sourcePosition, ...reflectionPoints, pair.receiver];
  const totalMetres = arrival.timeSeconds * job.air.speedMetresPerSecond;
  let { energy } = arrival;
  let soFarMetres = 0;
  for (const [index, point] of reflectionPoints.entries()) {
    soFarMetres += distance(points[index], point);
    if (index > 1 || reflectionPoints.length - index > 2) continue;
    const panel = panels.find(
      (each) =>
        Math.abs(heightOverPanel(each, point)) < each.thicknessMetres / 2 + TOUCH_METRES &&
        covers(each, point, TOUCH_METRES),
    );
    if (!panel) continue;
    const from = advance(point, normalise(subtract(points[index], point)), soFarMetres);
    const to = advance(point, normalise(subtract(points[index + 2], point)), totalMetres - soFarMetres);
    const shares = wholeShares({ panel, from, to }, job.air);
    energy = energy.map((value, band) => value * (1 - shares[band]) ** 2);
  }
  return energy === arrival.energy ? arrival : { ...arrival, energy };
}
