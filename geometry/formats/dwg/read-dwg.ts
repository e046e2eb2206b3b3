import * as acad from "@node-projects/acad-ts";
import { InputError } from "../../../base/input-error.ts";
import { checkDocumentSize, MAX_DWG_BYTES } from "../../limits.ts";
import { TextGroups } from "../dxf/groups.ts";
import { SOLID_MODELS } from "../dxf/omissions.ts";
import { readGroups } from "../dxf/read-dxf.ts";
import { Counter, cutOff, type Drawing, damaged, type ReadContext } from "../reader.ts";
import { isMapIntact, isObjectIntact } from "./checksums.ts";
import { recordsOf } from "./dxf-groups.ts";

/** AutoCAD R14. */
const FIRST_VERSION = "AC1014";
/** Up to AutoCAD 2000 each entity leads to the next, so any that cannot be decoded takes the rest with it. */
const LAST_CHAINED_VERSION = "AC1015";
/** AutoCAD 2010. */
const FIRST_VERSION_WITH_HANDLE_SIZES = "AC1024";
/** From AutoCAD 2004 on, but for 2007, a file ends with a copy of its header. */
const HEADER_COPY_BYTES = 108;
const BEARS_ON_SHAPE =
  /^(FACE3D|VERTEX|(LW)?P(OLY)?LINE|LINE$|ARC$|CIRCLE|SOLID$|TRACE|M?INSERT|MESH|BLOCK$|BLOCK_HEADER|LAYER$|\d)/;

/** DWG from R14 on. Its entities are those of DXF, and are handed to that reader. */
export function readDwg(bytes: Uint8Array, { surfaces }: ReadContext): Drawing {
  checkDocumentSize(bytes, "DWG", MAX_DWG_BYTES);
  const version = String.fromCharCode(...bytes.subarray(0, 6));
  if (!/^AC(\d{4}|\d\.\d)/.test(version)) throw damaged("it does not begin as a DWG file does");
  if (version < FIRST_VERSION) {
    throw new InputError("it is a DWG from before AutoCAD R14. Save it in a later version, or as DXF.");
  }
  const isChained = version <= LAST_CHAINED_VERSION;
  const { text, undecoded } = transcribe(bytes, version);
  const drawing = readGroups(new TranscribedGroups(new TextEncoder().encode(text)), surfaces);
  if (undecoded.counts.size === 0) return drawing;
  const fault = `Skipped what could not be decoded: ${undecoded}${isChained ? ", and perhaps the entities after it" : ""}. Run AUDIT in AutoCAD, or save as DXF.`;
  return { ...drawing, warnings: [fault, ...(drawing.warnings ?? [])] };
}

function transcribe(bytes: Uint8Array, version: string): { text: string; undecoded: Counter } {
  const isChained = version <= LAST_CHAINED_VERSION;
  const undecoded = new Counter();
  const solids: string[] = [];
  try {
    const reader = new acad.DwgReader(Uint8Array.from(bytes).buffer, (_, { message }) => {
      const kind = undecodedKind(message);
      // The library fails on the solids of recent versions, which could not be used anyway.
      if (SOLID_MODELS.test(kind)) solids.push(kind);
      const breaksChain = isChained && kind !== "" && kind !== acad.ObjectType[acad.ObjectType.VP_ENT_HDR];
      if (breaksChain || BEARS_ON_SHAPE.test(kind)) undecoded.add(kind);
    });
    Object.assign(reader.configuration, { keepUnknownEntities: true, readSummaryInfo: false, crcCheck: true });
    const header = reader.readFileHeader();
    const length = statedLength(header);
    if (bytes.length < length) throw cutOff(`it holds ${bytes.length} of its ${length} bytes`);
    checkObjects(Object.assign(reader as unknown as Sections, { _fileHeader: header }), bytes, version);
    const records = Array.from(recordsOf(reader.read(), solids), (groups) => groups.map(asLine).join("\n"));
    return { text: `${records.join("\n")}\n`, undecoded };
  } catch (error) {
    // The library throws whatever it runs into where a file is broken.
    throw error instanceof InputError ? error : damaged("it cannot be opened as a DWG file");
  }
}

/** Parts of the library's reader that it does not publish. */
interface Sections {
  _getSectionStream(name: string): { stream: Uint8Array; position: number };
  _readHandles(): Map<number, number>;
}

/** The library skips the checksums. It then reads a garbled object as another, loses those after it, or never ends. */
function checkObjects(reader: Sections, bytes: Uint8Array, version: string): void {
  const map = reader._getSectionStream("AcDb:Handles");
  if (!isMapIntact(map.stream.subarray(map.position))) throw damaged("its list of objects fails its checksum");
  const objects = version <= LAST_CHAINED_VERSION ? bytes : reader._getSectionStream("AcDb:AcDbObjects").stream;
  for (const [handle, start] of reader._readHandles()) {
    if (isObjectIntact(objects, start, version >= FIRST_VERSION_WITH_HANDLE_SIZES)) continue;
    throw damaged(`its object ${handle.toString(16).toUpperCase()} fails its checksum`);
  }
}

/** The kind of object that a message of the library says it has dropped, or nothing. */
function undecodedKind(message: string): string {
  const [, named, missing] =
    /^(?:Could not read|Object type not implemented:|Exception while reading) (\w+)|^(Vertex|Block|Leading entity) .* not found/.exec(
      message,
    ) ?? [];
  const kind = (acad.ObjectType[Number(named)] ?? named ?? missing ?? "").toUpperCase();
  return kind === "SOLID3D" ? "3DSOLID" : kind;
}

function statedLength(header: acad.DwgFileHeader): number {
  const { records, secondHeaderAddr, compressedMetadata } = header as Partial<acad.DwgFileHeaderAC21>;
  if (compressedMetadata?.fileSize) return Number(compressedMetadata.fileSize);
  const ends = [...(records?.values() ?? [])].map(({ seeker, size }) => seeker + size);
  return secondHeaderAddr ? Number(secondHeaderAddr) + HEADER_COPY_BYTES : ends.reduce((a, b) => Math.max(a, b), 0);
}

function asLine(value: string | number): string | number {
  return typeof value === "string" ? value.replace(/\p{Cc}/gu, " ") : value;
}

/** The user has never seen these lines, so a fault gives no line number. */
class TranscribedGroups extends TextGroups {
  override describe(): string {
    return "";
  }
}
