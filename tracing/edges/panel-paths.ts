import { gainOfEnergy, multiplyGains, scaleGain } from "../../acoustics/complex-gain.ts";
import type { Arrival } from "../../acoustics/sound-field.ts";
import { advance, distance, normalise, subtract, type Vector3 } from "../../base/vector.ts";
import { cellsOf, covers, type Panel } from "../../geometry/edges/panels.ts";
import { endOf, TOUCH_METRES } from "../../geometry/edges/wedge.ts";
import type { PreparedRoom } from "../prepare.ts";
import type { Pair } from "./pair.ts";
import { handoverWavenumber, heightOverPanel, meanCosine, panelSlices, wholeShares } from "./panel-field.ts";
import { selectStrongest } from "./select.ts";
import { HIDDEN, look, mayShow, type SightLine, type Viewpoint } from "./viewpoint.ts";
import type { Wave } from "./waves.ts";

/** Sight of a panel is judged at this many of its cells. */
const SIGHT_CELL_COUNT = 7;
const SIGHT_CELLS = [...Array(SIGHT_CELL_COUNT).keys()];

/** The way between a viewpoint and a panel. */
export interface PanelLeg {
  viewpoint: Viewpoint;
  panel: Panel;
  /** The result of `look` for each of a few cells. Missing until `sightPanels` has looked. */
  sight?: Int32Array;
}

const cellsByPanel = new WeakMap<Panel, Vector3[]>();

function cellsFor(panel: Panel): Vector3[] {
  const cells = cellsByPanel.get(panel) ?? cellsOf(panel);
  cellsByPanel.set(panel, cells);
  return cells;
}

export function legsToPanel(panel: Panel, viewpoints: readonly Viewpoint[]): PanelLeg[] {
  const isShown = (viewpoint: Viewpoint): boolean =>
    !panel.planes.some((plane) => plane === viewpoint.mirror?.plane) &&
    panel.rim.some((wedge) => mayShow(viewpoint, wedge.start, endOf(wedge)));
  return viewpoints.filter(isShown).map((viewpoint) => ({ viewpoint, panel }));
}

/** To just short of a point in the panel's middle plane. */
function lineTo({ viewpoint, panel }: PanelLeg, point: Vector3): SightLine {
  const side = Math.sign(heightOverPanel(panel, viewpoint.image));
  return { viewpoint, target: advance(point, panel.normal, side * (panel.thicknessMetres / 2 + TOUCH_METRES / 2)) };
}

export function sightPanels(prepared: PreparedRoom, wanted: Iterable<PanelLeg>): void {
  const legs = [...new Set(wanted)].filter((leg) => !leg.sight);
  const lines = legs.map((leg) => {
    const cells = cellsFor(leg.panel);
    // The golden ratio spreads the choice over both rows and columns.
    const chosen = (index: number): Vector3 => cells[Math.floor(((0.5 + 0.618034 * index) % 1) * cells.length)];
    return SIGHT_CELLS.map((index) => lineTo(leg, chosen(index)));
  });
  const seen = look(prepared, lines.flat());
  for (const [index, leg] of legs.entries()) {
    leg.sight = seen.subarray(SIGHT_CELL_COUNT * index, SIGHT_CELL_COUNT * (index + 1));
  }
}

/** The cells that all of the legs see. */
export function cellsInSight(...legs: PanelLeg[]): number[] {
  return SIGHT_CELLS.filter((cell) => legs.every(({ sight }) => sight && sight[cell] !== HIDDEN));
}

/** A way from the source to the receiver by one panel. */
export interface PanelRoute {
  name: string;
  from: PanelLeg;
  to: PanelLeg;
}

/** What the strongest panels radiate as a whole. */
export function wavesFromPanels(
  pair: Pair,
  routes: readonly PanelRoute[],
  maxCount: number,
  strongest: number,
): Wave[] {
  const candidates = routes.map((route) => {
    const { panel } = route.from;
    const view = { panel, from: route.from.viewpoint.image, to: route.to.viewpoint.image };
    const spread = 2 * Math.PI * distance(view.from, panel.centre) * distance(view.to, panel.centre);
    const pressure = (2 * handoverWavenumber(view) * meanCosine(view) * panel.areaSquareMetres) / spread;
    return { route, view, estimate: route.from.viewpoint.strength * route.to.viewpoint.strength * pressure };
  });
  const inSight = (batch: typeof candidates): boolean[] => {
    sightPanels(
      pair.prepared,
      batch.map(({ route }) => route.to),
    );
    return batch.map(({ route }) => cellsInSight(route.from, route.to).length > 0);
  };
  return selectStrongest(candidates, inSight, maxCount, strongest).chosen.flatMap(({ candidate, weight }) => {
    const { route, view } = candidate;
    const { from, to } = route;
    const shares = wholeShares(view, pair.job.air);
    if (!from.sight || !to.sight || shares[0] === 0) return [];
    const [fromHeight, toHeight] = [view.from, view.to].map((point) => heightOverPanel(view.panel, point));
    const isBehind = fromHeight * toHeight < 0;
    const surface = view.panel.surfaces[Number(fromHeight < 0)];
    const seen = cellsInSight(from, to);
    const factor = ((isBehind ? -weight : weight) * seen.length) / SIGHT_CELL_COUNT;
    const ends = {
      from: { viewpoint: from.viewpoint, surface: from.sight[seen[0]] },
      to: { viewpoint: to.viewpoint, surface: to.sight[seen[0]] },
    };
    return panelSlices(view, cellsFor(view.panel), pair.job.air).map(({ point, lengthMetres, gain }, slice): Wave => {
      const radiated = isBehind ? gain : multiplyGains(gain, pair.reflection(surface, meanCosine(view), lengthMetres));
      const scaled = scaleGain(
        radiated,
        shares.map((share) => factor * share),
      );
      return {
        id: `${route.name}:${slice}`,
        kind: "P",
        ...ends,
        points: [point],
        surfaces: [surface],
        lengthMetres,
        parts: [{ planes: isBehind ? [] : [view.panel.planes[Number(fromHeight < 0)]], gain: scaled }],
      };
    });
  });
}

/** The paths that a panel alone blocks, as if it were not there. What it radiates behind it then makes its shadow. */
export function wavesThroughPanels(pair: Pair, routes: readonly PanelRoute[]): Wave[] {
  return routes.flatMap(({ name, from, to }) => {
    const { panel } = from;
    const view = { panel, from: from.viewpoint.image, to: to.viewpoint.image };
    const [fromHeight, toHeight] = [heightOverPanel(panel, view.from), heightOverPanel(panel, view.to)];
    if (fromHeight * toHeight >= 0) return [];
    const point = advance(view.from, subtract(view.to, view.from), fromHeight / (fromHeight - toHeight));
    const lengthMetres = distance(view.from, view.to);
    const slackMetres = TOUCH_METRES + (panel.thicknessMetres * lengthMetres) / Math.abs(fromHeight - toHeight) / 2;
    if (!covers(panel, point, slackMetres) || pair.hears(from.viewpoint, [], to.viewpoint) !== false) return [];
    const [inward, outward] = look(pair.prepared, [lineTo(from, point), lineTo(to, point)]);
    if (inward === HIDDEN || outward === HIDDEN) return [];
    return {
      id: name,
      kind: "P",
      from: { viewpoint: from.viewpoint, surface: inward },
      to: { viewpoint: to.viewpoint, surface: outward },
      points: [point],
      surfaces: [panel.surfaces[Number(fromHeight < 0)]],
      lengthMetres,
      parts: [
        { planes: [], gain: gainOfEnergy(wholeShares(view, pair.job.air).map((share) => (share / lengthMetres) ** 2)) },
      ],
    };
  });
}

/** A mirror path without the bass that a panel in it radiates as a whole. At most one reflection lies to either side. */
export function withoutPanelBass(pair: Pair, arrival: Arrival, panels: readonly Panel[]): Arrival {
  const { reflectionPoints } = arrival;
  if (reflectionPoints.length > 3) return arrival;
  const points = [pair.job.sourcePosition, ...reflectionPoints, pair.receiver];
  const totalMetres = arrival.timeSeconds * pair.job.air.speedMetresPerSecond;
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
    const shares = wholeShares({ panel, from, to }, pair.job.air);
    energy = energy.map((value, band) => value * (1 - shares[band]) ** 2);
  }
  return energy === arrival.energy ? arrival : { ...arrival, energy };
}
