import { counted } from "../../../base/wording.ts";
import { Counter } from "../reader.ts";
import { FLAGS } from "./entities.ts";
import type { Records } from "./records.ts";

export const SOLID_MODELS = /^(3DSOLID|BODY|REGION|(|PLANE|EXTRUDED|LOFTED|REVOLVED|SWEPT|NURB)SURFACE)$/;
const OTHER_SURFACES = /^(HATCH|MPOLYGON|ACAD_PROXY_ENTITY|AECB?_\w+|ACDBPOINTCLOUD\w*|COORDINATION_MODEL)$/;
const CLOSED = 1;

const HOW_TO_MESH =
  "In AutoCAD, set FACETERMESHTYPE to 2 and FACETERSMOOTHLEV to 0, run MESHSMOOTH on them, " +
  "and save again; or export solids with STLOUT.";
export const HOW_TO_RAISE_A_PLAN = "Outlines, as in a 2D plan, are no faces: model the floor, walls and ceiling in 3D.";

/** What to call an entity that is not read, if it could have been meant as a surface. */
export function skippedKind(records: Records): string | undefined {
  const { type } = records;
  if (SOLID_MODELS.test(type) || OTHER_SURFACES.test(type)) return type;
  return type.endsWith("POLYLINE") && records.number(FLAGS) & CLOSED ? `closed ${type}` : undefined;
}

/** What a block holds that is left out, or read only in part. */
export class Omissions {
  readonly skipped = new Counter();
  readonly invisible = new Counter();
  smoothedMeshes = 0;
  taperedPolylines = 0;

  add(other: Omissions): void {
    for (const [kind, count] of other.skipped.counts) this.skipped.add(kind, count);
    for (const [kind, count] of other.invisible.counts) this.invisible.add(kind, count);
    this.smoothedMeshes += other.smoothedMeshes;
    this.taperedPolylines += other.taperedPolylines;
  }

  /** Whether all that was skipped belongs in a 2D plan. */
  get areOutlinesOnly(): boolean {
    return [...this.skipped.counts.keys()].every((kind) => /^(closed |flat |HATCH$)/.test(kind));
  }

  warnings(): string[] {
    const { skipped, invisible, smoothedMeshes, taperedPolylines } = this;
    const warnings: string[] = [];
    if (skipped.counts.size > 0) {
      const advice = this.areOutlinesOnly ? HOW_TO_RAISE_A_PLAN : HOW_TO_MESH;
      warnings.push(`Skipped entities that could be surfaces: ${skipped}. ${advice}`);
    }
    if (invisible.counts.size > 0) {
      warnings.push(`Skipped invisible entities, such as the other states of a dynamic block: ${invisible}.`);
    }
    if (smoothedMeshes > 0) {
      const meshes = counted(smoothedMeshes, "smoothed MESH", "smoothed MESHes");
      warnings.push(`Read ${meshes} without the smoothing. To keep the curves, run MESHREFINE in AutoCAD.`);
    }
    if (taperedPolylines > 0) {
      const polylines = counted(taperedPolylines, "polyline");
      warnings.push(`Read ${polylines} of varying width along the centre line. To keep the width, make it constant.`);
    }
    return warnings;
  }
}
