import { mapBands } from "../../acoustics/bands.ts";

import type { Material } from "../../acoustics/material.ts";
import type { Arrival } from "../../acoustics/sound-field.ts";
import { add, type Vector3 } from "../../base/vector.ts";
import type { Crossing } from "../../geometry/edges/faces.ts";
import { findEdges, type RoomEdges } from "../../geometry/edges/find-edges.ts";
import { endOf } from "../../geometry/edges/wedge.ts";
import type { Room } from "../../geometry/room.ts";
import type { EdgeBudget } from "../job.ts";
import type { PreparedRoom } from "../prepare.ts";
import { EDGE_MIRRORS, FAINTEST_EDGE_SHARE, MAX_STRONGEST_PRESSURE } from "../tuning.ts";
import { estimateOneEdge, estimateTwoEdges } from "./estimates.ts";
import { type Leg, legTo } from "./leg.ts";
import { wavesOverEdge } from "./one-edge.ts";
import { Pair, type PathJob } from "./pair.ts";
import { wholeShares } from "./panel-field.ts";
import {
  cellsInSight,
  legsToPanel,
  type PanelLeg,
  type PanelRoute,
  sightPanels,
  wavesFromPanels,
  wavesThroughPanels,
  withoutPanelBass,
} from "./panel-paths.ts";
import { Ranking, selectStrongest } from "./select.ts";
import { seesAny, sharpenLegs, sightLegs } from "./sight.ts";
import { wavesOverTwoEdges } from "./two-edges.ts";
import { largestMirrors, type Mirror, mayShow, mirrored, type Viewpoint } from "./viewpoint.ts";
import { type ExactPaths, finishPaths, type Wave } from "./waves.ts";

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
  private readonly mirrors: Mirror[];
  /** For each wedge and each panel, the legs by which the source's sound gets there. */
  private readonly approaches: Leg[][];
  private readonly panelApproaches: PanelLeg[][];
  private readonly isAnyInSight: boolean;

  constructor(
    private readonly prepared: PreparedRoom,
    private readonly job: PathJob,
    private readonly budget: EdgeBudget,
  ) {
    const { room } = prepared;
    const edges = edgesByRoom.get(room) ?? { ...findEdges(room), mirrors: largestMirrors(room, EDGE_MIRRORS) };
    edgesByRoom.set(room, edges);
    this.edges = edges;
    this.mirrors = job.specularOrder > 0 ? edges.mirrors.slice(0, budget.mirrors) : [];

    const viewpoints = this.viewpointsOf(job.sourcePosition);
    const legs = edges.wedges.map((_, wedge) => this.legsTo(wedge, viewpoints));
    sightLegs(prepared, legs.flat());
    this.approaches = legs.map((each) => each.filter(seesAny));
    const panelLegs = edges.panels.map((panel) => legsToPanel(panel, viewpoints));
    sightPanels(prepared, panelLegs.flat());
    this.panelApproaches = panelLegs.map((each) => each.filter((leg) => cellsInSight(leg).length > 0));
    this.isAnyInSight = [...this.approaches, ...this.panelApproaches].some((each) => each.length > 0);
  }

  /** Completes the mirror paths to a receiver. Those by a small panel come back without their bass. */
  pathsTo(receiver: Vector3, arrivals: Arrival[]): ExactPaths {
    if (!this.isAnyInSight) return { arrivals, edgePaths: [] };
    const pair = new Pair(this.prepared, this.job, receiver, arrivals);
    const viewpoints = this.viewpointsOf(receiver);
    const strongestMirror = Math.sqrt(arrivals.reduce((most, { energy }) => Math.max(most, Math.min(...energy)), 0));
    const { chosen, strongest } = selectStrongest(
      this.routesTo(viewpoints, FAINTEST_EDGE_SHARE * Math.min(MAX_STRONGEST_PRESSURE, strongestMirror)),
      (batch) => this.inSight(batch),
      this.budget.paths,
      strongestMirror,
    );
    sharpenLegs(
      this.prepared,
      chosen.flatMap(({ candidate }) => [candidate.from, candidate.to]),
    );
    const panelRoutes = this.panelRoutesTo(viewpoints);
    const waves = [
      ...chosen.flatMap(({ candidate, weight }) => this.wavesBy(pair, candidate, weight)),
      // A panel's route divides into many waves, so fewer are kept.
      ...wavesFromPanels(pair, panelRoutes.filter(isStraight), this.budget.paths / 2, strongest),
      ...wavesFromPanels(
        pair,
        panelRoutes.filter((route) => !isStraight(route)),
        this.budget.paths / 8,
        strongest,
      ),
      ...wavesThroughPanels(pair, panelRoutes),
    ];
    const isAudible = ({ gain }: Wave["parts"][number]): boolean =>
      gain.some((value) => Math.abs(value) > FAINTEST_WAVE_SHARE * strongest);
    return finishPaths(
      pair,
      arrivals.map((arrival) => withoutPanelBass(pair, arrival, this.edges.panels)),
      waves.filter(({ parts }) => parts.some(isAudible)),
    );
  }

  private viewpointsOf(point: Vector3): Viewpoint[] {
    const eye = add(point, NUDGE_METRES);
    const inMirrors = this.mirrors.map((mirror) => {
      const strength = Math.max(...[...mirror.surfaces].map((surface) => mostReflected(this.job.materials[surface])));
      return { eye, mirror, image: mirrored(eye, mirror), strength };
    });
    return [{ eye, mirror: undefined, image: eye, strength: 1 }, ...inMirrors.filter(({ strength }) => strength > 0)];
  }

  private legsTo(index: number, viewpoints: readonly Viewpoint[]): Leg[] {
    const wedge = this.edges.wedges[index];
    const end = endOf(wedge);
    const legs: Leg[] = [];
    for (const viewpoint of viewpoints) {
      if (viewpoint.mirror && index >= this.budget.mirroredEdges) break;
      const leg = mayShow(viewpoint, wedge.start, end) && legTo(wedge, viewpoint);
      if (leg) legs.push(leg);
    }
    return legs;
  }

  private isWithinOrder(from: Viewpoint, to: Viewpoint): boolean {
    return this.job.specularOrder > 1 || !from.mirror || !to.mirror;
  }

  /** The strongest that are over `least`. Whether the receiver sees them is not yet known. */
  private routesTo(viewpoints: readonly Viewpoint[], least: number): Route[] {
    const departures = new Array<Leg[] | undefined>(this.approaches.length);
    const routes = new Ranking<Route>(this.budget.paths, least);
    const addRoutes = (wedge: number, crossing: Crossing | undefined): void => {
      const last = crossing ? crossing.to.wedge : wedge;
      departures[last] ??= this.legsTo(last, viewpoints);
      for (const from of this.approaches[wedge]) {
        for (const to of departures[last]) {
          if (!this.isWithinOrder(from.viewpoint, to.viewpoint)) continue;
          const estimate = crossing ? estimateTwoEdges(crossing, from, to) : estimateOneEdge(from, to);
          if (estimate > routes.floor) routes.add({ estimate, wedge, from, to, crossing });
        }
      }
    };
    for (let wedge = 0; wedge < this.approaches.length; wedge++) {
      if (this.approaches[wedge].length === 0) continue;
      addRoutes(wedge, undefined);
      for (const crossing of this.edges.crossings[wedge]) addRoutes(wedge, crossing);
    }
    return routes.candidates;
  }

  private inSight(routes: readonly Route[]): boolean[] {
    sightLegs(
      this.prepared,
      routes.map(({ to }) => to),
    );
    return routes.map(({ to }) => seesAny(to));
  }

  private wavesBy(pair: Pair, { wedge, from, to, crossing }: Route, weight: number): Wave[] {
    const panel = this.edges.panelOfWedge[wedge];
    const whole = panel && wholeShares({ panel, from: from.viewpoint.image, to: to.viewpoint.image }, this.job.air);
    const shares = mapBands((band) => weight * (1 - (whole?.[band] ?? 0)));
    if (crossing) return wavesOverTwoEdges(pair, crossing, from, to, shares);
    return wavesOverEdge(pair, `E${wedge}`, from, to, shares);
  }

  private panelRoutesTo(viewpoints: readonly Viewpoint[]): PanelRoute[] {
    return this.panelApproaches.flatMap((approaches, index) => {
      if (approaches.length === 0) return [];
      const departures = legsToPanel(this.edges.panels[index], viewpoints);
      return approaches.flatMap((from) =>
        departures
          .filter((to) => this.isWithinOrder(from.viewpoint, to.viewpoint))
          .map((to) => ({ name: `P${index}`, from, to })),
      );
    });
  }
}

function isStraight({ from, to }: PanelRoute): boolean {
  return !from.viewpoint.mirror && !to.viewpoint.mirror;
}

/** The greatest factor on pressure in any band. At grazing incidence an impedance absorbs nothing. */
function mostReflected({ absorption, scattering, impedance }: Material): number {
  return Math.sqrt(Math.max(...scattering.map((share, band) => (1 - share) * (impedance ? 1 : 1 - absorption[band]))));
}
