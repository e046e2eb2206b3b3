import { scale } from "../../../base/vector.ts";
import { counted, quote } from "../../../base/wording.ts";
import { type Assembly, assemble, INHERITED } from "../../mesh/assembly.ts";
import { IGNORED, type Soup, type SurfaceTable } from "../../mesh/soup.ts";
import { compose, IDENTITY, type Transform, translation } from "../../mesh/transform.ts";
import { hiddenWarnings } from "../hidden.ts";
import { cutOff, type Drawing, type ReadContext } from "../reader.ts";
import { Block } from "./block.ts";
import { decodeName } from "./code-pages.ts";
import { beginPolyline, FLAGS, type PolylineMesh, readFace, readInsert, readMesh } from "./entities.ts";
import {
  beginThickPolyline,
  readFill,
  readThickArc,
  readThickLine,
  readThickPolyline,
  THICKNESS,
} from "./extrusions.ts";
import { type Groups, openGroups } from "./groups.ts";
import { HOW_TO_RAISE_A_PLAN, Omissions, skippedKind } from "./omissions.ts";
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

const FACE_ENTITIES = /^(3DFACE|MESH|SOLID|TRACE|INSERT)$/;
const FLAT_ENTITIES = /^(LINE|ARC|CIRCLE|(LW)?POLYLINE|SOLID|TRACE)$/;
const [POLYGON_MESH, POLYFACE] = [16, 64];

/** DXF, as text or binary, from R12 on. A face's surface is its layer. */
export function readDxf(bytes: Uint8Array, { surfaces }: ReadContext): Drawing {
  const groups = openGroups(bytes);
  return new DxfReader(groups, surfaces, groups.bytes !== bytes).read();
}

/** The same for groups that come from elsewhere, with text in UTF-8. */
export function readGroups(groups: Groups, surfaces: SurfaceTable): Drawing {
  return new DxfReader(groups, surfaces, true).read();
}

class DxfReader {
  private readonly records: Records;
  private readonly header = { version: "", codePage: "", unitsCode: 0 };
  private readonly modelSpace = new Block();
  /** Blocks and layers are the same in any letter case. */
  private readonly blocks = new Map<string, Block>();
  private readonly layerNames = new Map<string, string>();
  private readonly surfaceOfRawLayer = new Map<string, number>();
  private readonly hiddenLayers = new Set<string>();
  /** Unlike a layer that is only off, these hide the whole of any block inserted on them. */
  private readonly frozenLayers = new Set<string>();
  private clippedBlocks = 0;
  private hasLines = false;
  /** Where entities go. Undefined outside the ENTITIES section and block definitions. */
  private owner: Block | undefined;
  private polyline: PolylineMesh | undefined;

  constructor(
    groups: Groups,
    private readonly surfaces: SurfaceTable,
    private readonly isReencoded: boolean,
  ) {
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
    else if (records.type === "SPATIAL_FILTER") this.clippedBlocks++;
    else if (this.owner) this.readEntity(this.owner);
    else if (records.type === "LAYER") this.readLayer();
    else if (records.type === "$ACADVER") header.version = records.rawText(1);
    else if (records.type === "$DWGCODEPAGE") header.codePage = records.rawText(3);
    else if (records.type === "$INSUNITS") header.unitsCode = records.number(70);
  }

  private readEntity(owner: Block): void {
    const { records } = this;
    if (records.number(PAPER_SPACE) === 1) return;
    const isMesh = records.type === "POLYLINE" && Boolean(records.number(FLAGS) & (POLYGON_MESH | POLYFACE));
    const isThick = FLAT_ENTITIES.test(records.type) && records.number(THICKNESS) !== 0;
    const hasFaces = isMesh || isThick || FACE_ENTITIES.test(records.type);
    if (records.number(INVISIBLE) === 1) {
      if (hasFaces) owner.omissions.invisible.add(records.type);
      return;
    }
    const surface = this.surface();
    if (surface === IGNORED) return;
    this.hasLines ||= !hasFaces && FLAT_ENTITIES.test(records.type);
    if (hasFaces) this.readFaces(owner, surface);
    else {
      const kind = skippedKind(records);
      if (kind) owner.omissions.skipped.add(kind);
    }
  }

  private readFaces(owner: Block, surface: number): void {
    const { records } = this;
    const { type } = records;
    const { soup, omissions } = owner;
    const onTaper = (): number => omissions.taperedPolylines++;
    if (type === "3DFACE") readFace(records, soup, surface);
    else if (type === "INSERT") this.insertBlock(owner, surface);
    else if (type === "MESH") omissions.smoothedMeshes += Number(readMesh(records, soup, surface).isSmoothed);
    else if (type === "SOLID" || type === "TRACE")
      readFill(records, records.number(THICKNESS) === 0 ? owner.soupForFill() : soup, surface);
    else if (type === "LINE") readThickLine(records, soup, surface);
    else if (type === "ARC" || type === "CIRCLE") readThickArc(records, soup, surface);
    else if (type === "LWPOLYLINE") readThickPolyline(records, soup, surface, onTaper);
    else {
      this.polyline =
        beginPolyline(records, soup, surface, () => this.surface(surface)) ??
        beginThickPolyline(records, soup, surface, onTaper);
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
    if (this.records.number(FLAGS) & FROZEN) this.frozenLayers.add(name);
    if (this.records.number(COLOUR) < 0 || this.frozenLayers.has(name)) this.hiddenLayers.add(name);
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
    const layer = this.surfaces.names[surface];
    const hiddenAs = this.frozenLayers.has(layer) ? layer : undefined;
    owner.placements.push({ part, surface, copies, transformOf: fromBlock, hiddenAs });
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

  /** In a drawing that is all in one level, a fill is ink and no face. */
  private assembleFaces(): Assembly {
    const layerZero = this.surfaces.numberOf("0");
    const assembly = assemble(this.modelSpace, layerZero);
    if (!isLevel(assembly.soup)) return assembly;
    for (const block of [this.modelSpace, ...this.blocks.values()]) block.skipFills();
    return assemble(this.modelSpace, layerZero);
  }

  private finish(): Drawing {
    const assembly = this.assembleFaces();
    const inserted = [...this.blocks.values()].filter((block) => assembly.parts.has(block));
    const omissions = new Omissions();
    for (const block of [this.modelSpace, ...inserted]) omissions.add(block.omissions);
    const warnings = omissions.warnings();
    if (this.clippedBlocks > 0) {
      const blocks = counted(this.clippedBlocks, "block");
      warnings.push(`Read the whole of ${blocks} that XCLIP shows only a part of. Erase what should not be there.`);
    }
    for (const { name } of inserted.filter((block) => !block.fromBase)) {
      warnings.push(
        `Block ${quote(name)} is inserted, but is not in this file. If it is an external reference, bind it.`,
      );
    }
    const { soup } = assembly;
    if (soup.triangleCount === 0 && this.hasLines && omissions.areOutlinesOnly) {
      warnings.unshift(
        omissions.skipped.counts.size > 0 ? "It is a 2D drawing." : `It is a 2D drawing. ${HOW_TO_RAISE_A_PLAN}`,
      );
    }
    warnings.push(...hiddenWarnings(assembly, this.surfaces, this.hiddenLayers));
    return { soup, metresPerUnit: METRES_BY_CODE[this.header.unitsCode], warnings };
  }
}

function isLevel({ corners }: Soup): boolean {
  return corners.view().every((value, at, values) => at % 3 !== 2 || value === values[2]);
}
