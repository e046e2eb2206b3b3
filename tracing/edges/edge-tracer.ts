import { mapBands } from "../../acoustics/bands.ts";
import type { Material } from "../../acoustics/material.ts";
import type { Arrival } from "../../acoustics/sound-field.ts";
import { add, type Vector3, vectorAt } from "../../base/vector.ts";
import type { Crossing } from "../../geometry/edges/faces.ts";
import { findEdges, type RoomEdges } from "../../geometry/edges/find-edges.ts";
import type { Room } from "../../geometry/room.ts";
import type { EdgeBudget } from "../job.ts";
import type { PreparedRoom } from "../prepare.ts";
import { EDGE_MIRRORS, FAINTEST_EDGE_SHARE, MAX_STRONGEST_PRESSURE } from "../tuning.ts";
import { estimateOneEdge, estimateTwoEdges } from "./estimates.ts";
import { exceeds, gainOfFactors } from "./gains.ts";
import { type Leg, Legs } from "./leg.ts";
import { wavesOverEdge } from "./one-edge.ts";
import { type Pair, type PathJob, Setting } from "./pair.ts";
import { wholeShares } from "./panel-field.ts";
import {
  cellsInSight,
  estimatePanel,
  legsToPanel,
  type PanelLeg,
  type PanelRoute,
  sightPanels,
  wavesFromPanels,
  waveThroughPanel,
  withoutPanelBass,
} from "./panel-paths.ts";
import { Ranking, selectStrongest } from "./select.ts";
import { seesAny, sharpenLegs, sightLegs } from "./sight.ts";
import { wavesOverTwoEdges } from "./two-edges.ts";
import { largestMirrors, type Mirror, mirrored, type Viewpoint } from "./viewpoint.ts";
import { type ExactPaths, finishPaths, type Part, type Wave } from "./waves.ts";

/** A way by one edge, or with a crossing by two. */
interface Route {
  estimate: number;
  wedge: number;
  from: Leg;
  to: Leg;
  crossing: Crossing | undefined;
}

/** Takes a point off the plane of a face, in which rounding would decide what it sees. */
const NUDGE_METRES: Vector3 = [1.37e-6, 0.83e-6, 1.91e-6];

/** Of the waves into which a path divides, those this far under the strongest path are left out. */
const FAINTEST_WAVE_SHARE = FAINTEST_EDGE_SHARE / 10;

const edgesByRoom = new WeakMap<Room, RoomEdges & { mirrors: Mirror[] }>();

/** Finds the paths by way of edges from one source. What the source sees is found once, for all receivers. */
export class EdgeTracer {
  private readonly edges: RoomEdges;
  private readonly setting: Setting;
  /** With the most that each leaves of the pressure. */
  private readonly mirrors: { mirror: Mirror; strength: number }[];
  /** For each wedge and each panel, the legs by which the source's sound gets there. */
  private readonly approaches: Leg[][];
  private readonly panelApproaches: PanelLeg[][];
  /** The wedges that it gets to, straight or across a face. */
  private readonly reached: number[];
  /** Of the latest receiver. */
  private readonly departures: Legs;

  constructor(
    prepared: PreparedRoom,
    job: PathJob,
    private readonly budget: EdgeBudget,
  ) {
    const { room } = prepared;
    const edges = edgesByRoom.get(room) ?? { ...findEdges(room), mirrors: largestMirrors(room, EDGE_MIRRORS) };
    edgesByRoom.set(room, edges);
    this.edges = edges;
    this.setting = new Setting(prepared, { ...job, sourcePosition: unboxed(job.sourcePosition) });
    this.mirrors = edges.mirrors
      .slice(0, job.specularOrder > 0 ? budget.mirrors : 0)
      .map((mirror) => {
        const strength = Math.max(...[...mirror.surfaces].map((surface) => mostReflected(job.materials[surface])));
        return { mirror, strength };
      })
      .filter(({ strength }) => strength > 0);

    const viewpoints = this.viewpointsOf(this.setting.job.sourcePosition);
    const wedges = [...edges.wedges.keys()];
    const legs = new Legs(edges.wedges, budget.mirroredEdges);
    legs.aim(viewpoints, wedges);
    const byWedge = wedges.map((wedge) => legs.to(wedge));
    sightLegs(this.setting.lines, byWedge.flat());
    this.approaches = byWedge.map((each) => each.filter(seesAny));
    const seen = wedges.filter((wedge) => this.approaches[wedge].length > 0);
    const across = seen.flatMap((wedge) => edges.crossings[wedge].map(({ to }) => to.wedge));
    this.reached = [...new Set([...seen, ...across])];
    this.departures = new Legs(edges.wedges, budget.mirroredEdges);
    const panelLegs = edges.panels.map((panel) => legsToPanel(panel, viewpoints));
    sightPanels(this.setting.lines, panelLegs.flat());
    this.panelApproaches = panelLegs.map((each) => each.filter((leg) => cellsInSight(leg).length > 0));
  }

  /** Completes the mirror paths to a receiver. Those by a small panel come back without their bass. */
  pathsTo(receiver: Vector3, arrivals: Arrival[]): ExactPaths {
    if (this.reached.length === 0 && this.panelApproaches.every((legs) => legs.length === 0))
      return { arrivals, edgePaths: [] };
    const pair = { setting: this.setting, receiver: unboxed(receiver), arrivals };
    const viewpoints = this.viewpointsOf(pair.receiver);
    const strongestMirror = Math.sqrt(arrivals.reduce((most, { energy }) => Math.max(most, Math.min(...energy)), 0));
    const { chosen, strongest } = selectStrongest(
      this.routesTo(viewpoints, FAINTEST_EDGE_SHARE * Math.min(MAX_STRONGEST_PRESSURE, strongestMirror)),
      (batch) => this.inSight(batch),
      this.budget.paths,
      strongestMirror,
    );
    sharpenLegs(
      this.setting.lines,
      chosen.flatMap(({ candidate }) => [candidate.from, candidate.to]),
    );
    const waves = [
      ...chosen.flatMap(({ candidate, weight }) => this.wavesBy(pair, candidate, weight)),
      ...this.wavesByPanels(pair, viewpoints, strongest),
    ];
    const isAudible = ({ gain }: Part): boolean => exceeds(gain, FAINTEST_WAVE_SHARE * strongest);
    return finishPaths(
      pair,
      arrivals.map((arrival) => withoutPanelBass(pair, arrival, this.edges.panels)),
      waves.filter(({ parts }) => parts.some(isAudible)),
    );
  }

  private viewpointsOf(point: Vector3): Viewpoint[] {
    const eye = add(point, NUDGE_METRES);
    const inMirrors = this.mirrors.map(({ mirror, strength }) => ({
      eye,
      mirror,
      image: mirrored(eye, mirror),
      strength,
    }));
    return [{ eye, mirror: undefined, image: eye, strength: 1 }, ...inMirrors];
  }

  private isWithinOrder(from: Viewpoint, to: Viewpoint): boolean {
    return this.setting.job.specularOrder > 1 || !from.mirror || !to.mirror;
  }

  /** The strongest that are over `least`. Whether the receiver sees them is not yet known. */
  private routesTo(viewpoints: readonly Viewpoint[], least: number): Route[] {
    this.departures.aim(viewpoints, this.reached);
    const routes = new Ranking<Route>(this.budget.paths, least);
    this.approaches.forEach((approaches, wedge) => {
      if (approaches.length === 0) return;
      const crossings = this.edges.crossings[wedge];
      this.addRoutes(routes, wedge, undefined);
      for (let at = 0; at < crossings.length; at++) this.addRoutes(routes, wedge, crossings[at]);
    });
    return routes.candidates;
  }

  private addRoutes(routes: Ranking<Route>, wedge: number, crossing: Crossing | undefined): void {
    const { all, firsts, ends } = this.departures;
    const approaches = this.approaches[wedge];
    const last = crossing ? crossing.to.wedge : wedge;
    for (let approach = 0; approach < approaches.length; approach++) {
      const from = approaches[approach];
      for (let departure = firsts[last]; departure < ends[last]; departure++) {
        const to = all[departure];
        if (!this.isWithinOrder(from.viewpoint, to.viewpoint)) continue;
        const estimate = crossing ? estimateTwoEdges(crossing, from, to) : estimateOneEdge(from, to);
        if (estimate > routes.floor) routes.add({ estimate, wedge, from, to, crossing });
      }
    }
  }

  private inSight(routes: readonly Route[]): boolean[] {
    sightLegs(
      this.setting.lines,
      routes.map(({ to }) => to),
    );
    return routes.map(({ to }) => seesAny(to));
  }

  private wavesBy(pair: Pair, { wedge, from, to, crossing }: Route, weight: number): Wave[] {
    const panel = this.edges.panelOfWedge[wedge];
    const whole =
      panel && wholeShares({ panel, from: from.viewpoint.image, to: to.viewpoint.image }, this.setting.job.air);
    const share = gainOfFactors(mapBands((band) => weight * (1 - (whole?.[band] ?? 0))));
    if (crossing) return wavesOverTwoEdges(this.setting, crossing, from, to, share);
    return wavesOverEdge(pair, `E${wedge}`, from, to, share);
  }

  private wavesByPanels(pair: Pair, viewpoints: readonly Viewpoint[], strongest: number): Wave[] {
    // A panel's route divides into many waves, so fewer are kept: of those that are straight, and of the reflected.
    const maxCounts = [this.budget.paths / 2, this.budget.paths / 8];
    const rankings = maxCounts.map((count) => new Ranking<PanelRoute>(count, FAINTEST_EDGE_SHARE * strongest));
    const through: Wave[] = [];
    this.panelApproaches.forEach((approaches, index) => {
      if (approaches.length === 0) return;
      const departures = legsToPanel(this.edges.panels[index], viewpoints);
      approaches.forEach((from) => {
        departures.forEach((to) => {
          if (!this.isWithinOrder(from.viewpoint, to.viewpoint)) return;
          const ranking = rankings[from.viewpoint.mirror || to.viewpoint.mirror ? 1 : 0];
          const estimate = estimatePanel(from, to);
          if (estimate > ranking.floor) ranking.add({ estimate, index, from, to });
          const wave = waveThroughPanel(pair, index, from, to);
          if (wave) through.push(wave);
        });
      });
    });
    const radiated = rankings.flatMap(({ candidates }, at) =>
      wavesFromPanels(pair, candidates, maxCounts[at], strongest),
    );
    return [...radiated, ...through];
  }
}

/** A point that has come from another thread holds its numbers boxed, which would slow all the code that it meets. */
function unboxed(point: Vector3): Vector3 {
  return vectorAt(Float64Array.from(point), 0);
}

/** The greatest factor on pressure in any band. At grazing incidence an impedance absorbs nothing. */
function mostReflected({ absorption, scattering, impedance }: Material): number {
  return Math.sqrt(Math.max(...scattering.map((share, band) => (1 - share) * (impedance ? 1 : 1 - absorption[band]))));
}
