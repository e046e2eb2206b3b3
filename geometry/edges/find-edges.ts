import type { Room } from "../room.ts";
import { findCreases } from "./creases.ts";
import { Curves } from "./curves.ts";
import { type Crossing, findCrossings, groupFaces } from "./faces.ts";
import { dropShort, joinPieces, mergePlates } from "./join.ts";
import { findPanels, type Panel } from "./panels.ts";
import { findPieces } from "./sectors.ts";
import type { Wedge } from "./wedge.ts";

/** All in a room that bends sound. Faces have two sides, so the outer corners of its shell are among them. */
export interface RoomEdges {
  /** The longest first. */
  wedges: Wedge[];
  /** For each wedge, the ways on across its faces to a second one. */
  crossings: Crossing[][];
  panels: Panel[];
  /** For each wedge, the panel that it bounds. */
  panelOfWedge: (Panel | undefined)[];
}

export function findEdges(room: Room): RoomEdges {
  const curves = new Curves(room.planes.length / 4);
  const joined = joinPieces(room, findPieces(room, findCreases(room, curves)));
  // Facets that share no vertices are known to meet only now.
  for (const { planes, angleRadians } of joined) curves.note(planes[0], planes[1], angleRadians - Math.PI);
  const sharp = joined.filter(
    ({ planes, angleRadians }) => !curves.isJoint(planes[0], planes[1], angleRadians - Math.PI),
  );
  const wedges = dropShort(mergePlates(sharp)).sort((a, b) => b.lengthMetres - a.lengthMetres);

  const groups = groupFaces(room, wedges);
  const panels = findPanels(wedges, groups);
  const panelOfWedge = wedges.map((): Panel | undefined => undefined);
  for (const panel of panels) for (const wedge of panel.wedges) panelOfWedge[wedge] = panel;
  return { wedges, crossings: findCrossings(wedges, groups), panels, panelOfWedge };
}
