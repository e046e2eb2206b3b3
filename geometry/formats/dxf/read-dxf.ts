import { scale } from "../../../base/vector.ts";
import { counted, quote } from "../../../base/wording.ts";
import { assemble, INHERITED, Part } from "../../mesh/assembly.ts";
import { IGNORED, type SurfaceTable } from "../../mesh/soup.ts";
import { compose, IDENTITY, type Transform, translation } from "../../mesh/transform.ts";
import { Counter, cutOff, type Drawing, hiddenLayerWarnings, type ReadContext } from "../reader.ts";
import { decodeName } from "./code-pages.ts";
import { beginPolyline, FLAGS, type PolylineMesh, readFace, readInsert, readMesh, skippedKind } from "./entities.ts";
import { openGroups } from "./groups.ts";
import { Records } from "./records.ts";

/** By `$INSUNITS`. 0 is unitless, 18 to 20 are astronomical, and 21 to 24 are US survey units. */
const METRES_BY_CODE: Record<number, number> = {
  ...{ 1: 0.0254, 2: 0.3048, 3: 1609.344, 4: 1e-3, 5: 0.01, 6: 1, 7: 1000, 8: 2.54e-8, 9: 2.54e-5, 10: 0.9144 },
  ...{ 11: 1e-10, 12: 1e-9, 13: 1e-6, 14: 0.1, 15: 10, 16: 100, 17: 1e9 },
  ...{ 21: 1200 / 3937, 22: 100 / 3937, 23: 3600 / 3937, 24: 6336000 / 3937 },
};
/** AutoCAD 2007, from which on text is UTF-8 whatever the code page. */
const FIRST_UTF8_VERSION = "AC1021";
const [NAME, LAYER, INVISIBLE, COLOUR, PAPER_SPACE] = [2, 8, 60, 62, 67];
const [FROZEN, EXTERNAL] = [1, 4];

const HOW_TO_MESH =
  "In AutoCAD, set FACETERMESHTYPE to 2 and FACETERSMOOTHLEV to 0, run MESHSMOOTH on them, " +
  "and save as DXF again; or export solids with STLOUT.";

const HOW_TO_RAISE_A_PLAN = "Outlines, as in a 2D plan, are no faces: model the floor, walls and ceiling in 3D.";

function adviceOn({ counts }: Counter): string {
  const isOutlinesOnly = [...counts.keys()].every((kind) => kind.startsWith("closed ") || kind === "HATCH");
  return isOutlinesOnly ? HOW_TO_RAISE_A_PLAN : HOW_TO_MESH;
}

/** DXF, as text or binary, from R12 on. A face's surface is its layer. */
export function readDxf(bytes: Uint8Array, { surfaces }: ReadContext): Drawing {
  return new DxfReader(bytes, surfaces).read();
}

class Block extends Part {
  /** Moves the base point to the origin. Undefined until the block's definition has been met. */
  fromBase: Transform | undefined;
  readonly skipped = new Counter();
  smoothedMeshes = 0;
}

class DxfReader {
  private readonly records: Records;
  private readonly isReencoded: boolean;
  private readonly header = { version: "", codePage: "", unitsCode: 0 };
  private readonly modelSpace = new Block();
  /** Blocks and layers are the same in any letter case. */
  private readonly blocks = new Map<string, Block>();
  private readonly layerNames = new Map<string, string>();
  private readonly surfaceOfRawLayer = new Map<string, number>();
  private readonly hiddenLayers = new Set<string>();
  /** Where entities go. Undefined outside the ENTITIES section and block definitions. */
  private owner: Block | undefined;
  private polyline: PolylineMesh | undefined;

  constructor(
    bytes: Uint8Array,
    private readonly surfaces: SurfaceTable,
  ) {
    const groups = openGroups(bytes);
    this.isReencoded = groups.bytes !== bytes;
    this.records = new Records(groups);
  }

  read(): Drawing {
    const { records } = this;
    let [lastType, hasEntities] = ["", false];
    while (records.next()) {
      lastType = records.type;
      if (records.isLast) break;
      hasEntities ||= lastType === "SECTION" && records.rawText(NAME) === "ENTITIES";
      this.readRecord();
    }
    // Some small exporters leave out the end mark, but none stops inside a section.
    if (lastType !== "EOF" && !(lastType === "ENDSEC" && hasEntities)) throw cutOff("it has no EOF mark");
    this.finishPolyline();
    return this.finish();
  }

  private readRecord(): void {
    const { records, header } = this;
    if (records.type === "VERTEX") {
      this.polyline?.addVertex(records);
      return;
    }
    this.finishPolyline();
    if (records.type === "SECTION") this.owner = records.rawText(NAME) === "ENTITIES" ? this.modelSpace : undefined;
    else if (records.type === "BLOCK") this.beginBlock();
    else if (records.type === "ENDBLK" || records.type === "ENDSEC") this.owner = undefined;
    else if (this.owner) this.readEntity(this.owner);
    else if (records.type === "LAYER") this.readLayer();
    else if (records.type === "$ACADVER") header.version = records.rawText(1);
    else if (records.type === "$DWGCODEPAGE") header.codePage = records.rawText(3);
    else if (records.type === "$INSUNITS") header.unitsCode = records.number(70);
  }

  private readEntity(owner: Block): void {
    const { records } = this;
    if (records.number(PAPER_SPACE) === 1 || records.number(INVISIBLE) === 1) return;
    const surface = this.surface();
    if (surface === IGNORED) return;
    if (records.type === "3DFACE") readFace(records, owner.soup, surface);
    else if (records.type === "INSERT") this.insertBlock(owner, surface);
    else if (records.type === "MESH") owner.smoothedMeshes += Number(readMesh(records, owner.soup, surface).isSmoothed);
    else {
      if (records.type === "POLYLINE") {
        this.polyline = beginPolyline(records, owner.soup, surface, () => this.surface(surface));
      }
      const kind = this.polyline ? undefined : skippedKind(records);
      if (kind) owner.skipped.add(kind);
    }
  }

  private finishPolyline(): void {
    this.polyline?.finish(this.records);
    this.polyline = undefined;
  }

  private readLayer(): void {
    const name = this.layerName(this.records.rawText(NAME));
    // A layer with no faces still counts as a match for the ignore list.
    if (this.surfaces.ignore.has(name)) return;
    if (this.records.number(COLOUR) < 0 || this.records.number(FLAGS) & FROZEN) this.hiddenLayers.add(name);
  }

  private beginBlock(): void {
    const block = this.namedBlock();
    const isExternal = this.records.number(FLAGS) & EXTERNAL;
    if (!isExternal) block.fromBase = translation(scale(this.records.point(10), -1));
    this.owner = block;
  }

  private insertBlock(owner: Block, surface: number): void {
    const part = this.namedBlock();
    if (this.surfaces.ignore.has(part.name)) return;
    const { copies, transformOf } = readInsert(this.records);
    // The base point is read at expansion, since a block may be defined after its first INSERT.
    const fromBlock = (copy: number): Transform => compose(transformOf(copy), part.fromBase ?? IDENTITY);
    owner.placements.push({ part, surface, copies, transformOf: fromBlock });
  }

  private namedBlock(): Block {
    const name = this.decode(this.records.rawText(NAME));
    const block = this.blocks.get(name.toUpperCase()) ?? new Block(name);
    this.blocks.set(name.toUpperCase(), block);
    return block;
  }

  /** The surface of the current record's layer. What is on layer 0 takes the layer of its owner. */
  private surface(ofOwner: number = INHERITED): number {
    const raw = this.records.rawText(LAYER);
    if (raw === "0" || raw === "") return ofOwner;
    let surface = this.surfaceOfRawLayer.get(raw);
    if (surface === undefined) {
      surface = this.surfaces.numberOf(this.layerName(raw));
      this.surfaceOfRawLayer.set(raw, surface);
    }
    return surface;
  }

  private layerName(raw: string): string {
    const name = this.decode(raw);
    const firstSpelling = this.layerNames.get(name.toUpperCase()) ?? name;
    this.layerNames.set(name.toUpperCase(), firstSpelling);
    return firstSpelling;
  }

  private decode(raw: string): string {
    const isUtf8 = this.isReencoded || this.header.version >= FIRST_UTF8_VERSION;
    return decodeName(raw, isUtf8 ? "" : this.header.codePage);
  }

  private finish(): Drawing {
    const { soup, parts } = assemble(this.modelSpace, this.surfaces.numberOf("0"));
    const inserted = [...this.blocks.values()].filter((block) => parts.has(block));
    const skipped = new Counter();
    let smoothedMeshes = 0;
    for (const block of [this.modelSpace, ...inserted]) {
      for (const [kind, count] of block.skipped.counts) skipped.add(kind, count);
      smoothedMeshes += block.smoothedMeshes;
    }

    const warnings: string[] = [];
    if (skipped.counts.size > 0)
      warnings.push(`Skipped entities that could be surfaces: ${skipped}. ${adviceOn(skipped)}`);
    if (smoothedMeshes > 0) {
      const meshes = counted(smoothedMeshes, "smoothed MESH", "smoothed MESHes");
      warnings.push(`Read ${meshes} without the smoothing. To keep the curves, run MESHREFINE in AutoCAD.`);
    }
    for (const { name } of inserted.filter((block) => !block.fromBase)) {
      warnings.push(
        `Block ${quote(name)} is inserted, but is not in this file. If it is an external reference, bind it.`,
      );
    }
    warnings.push(...hiddenLayerWarnings(this.hiddenLayers, soup, this.surfaces));
    return { soup, metresPerUnit: METRES_BY_CODE[this.header.unitsCode], warnings };
  }
}
