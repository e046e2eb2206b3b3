import { InputError } from "../../base/input-error.ts";
import { narrowText } from "../../base/text.ts";
import { counted, quote } from "../../base/wording.ts";
import { GrowingArray } from "../mesh/growing-array.ts";
import { IGNORED, Soup, type SurfaceTable } from "../mesh/soup.ts";
import { declarationsIn } from "./comments.ts";
import type { Drawing, ReadContext } from "./reader.ts";
import { parseNumber, Scanner } from "./scanner.ts";

const [HASH, SLASH] = new TextEncoder().encode("#/");
/** What Blender writes for a face with no material. */
const NO_MATERIAL = /^(None|\(null\))$/;
/** Programs that export with y up unless they are told otherwise. */
const Y_UP_EXPORTERS = /SketchUp|Blender|Rhino|3ds Max|Maya|Cinema 4D|Houdini/i;
/** The last three are the patches of older versions. */
const FREE_FORM_SURFACES = ["surf", "bsp", "bzp", "cdp"];
const MAX_HEADER_LINES = 50;

/** Wavefront OBJ. A face's surface is its material, or else its group, or else its object. */
export function readObj(bytes: Uint8Array, { surfaces }: ReadContext): Drawing {
  return new ObjReader(new Scanner(narrowText(bytes)), surfaces).read();
}

class ObjReader {
  private readonly soup = new Soup();
  private readonly points = new GrowingArray();
  private readonly names = { material: "", group: "", object: "" };
  /** Worked out at the first face after a change of name. */
  private surface: number | undefined;
  private header = "";
  private freeFormSurfaces = 0;
  private calledFiles = 0;
  private highestVertexUsed = -1;

  constructor(
    private readonly scanner: Scanner,
    private readonly surfaces: SurfaceTable,
  ) {}

  read(): Drawing {
    while (this.scanner.nextWordAnywhere()) {
      this.readStatement();
      this.scanner.nextLine();
    }
    this.checkEnding();
    const warnings: string[] = [];
    if (this.freeFormSurfaces > 0) {
      warnings.push(`Skipped ${counted(this.freeFormSurfaces, "NURBS surface")}. Export the model as a polygon mesh.`);
    }
    if (this.calledFiles > 0) {
      warnings.push(
        `Skipped ${counted(this.calledFiles, "other file")} that "call" names. Export the model as one file.`,
      );
    }
    return {
      soup: this.soup,
      ...declarationsIn(this.header),
      usualUp: Y_UP_EXPORTERS.test(this.header) ? "y" : "z",
      warnings,
    };
  }

  private readStatement(): void {
    const { scanner } = this;
    if (scanner.wordIs("v")) this.points.pushPoint(scanner.nextNumber(), scanner.nextNumber(), scanner.nextNumber());
    else if (scanner.wordIs("vt") || scanner.wordIs("vn")) return;
    else if (scanner.wordIs("f") || scanner.wordIs("fo")) this.readFace();
    else if (scanner.wordIs("l") || scanner.wordIs("p")) this.readVertexNumbers();
    else if (scanner.wordIs("usemtl")) this.rename("material", scanner.restOfLine().replace(NO_MATERIAL, ""));
    else if (scanner.wordIs("g")) this.rename("group", scanner.restOfLine());
    else if (scanner.wordIs("o")) {
      this.rename("object", scanner.restOfLine());
      this.rename("group", "");
    } else if (FREE_FORM_SURFACES.some((word) => scanner.wordIs(word))) this.freeFormSurfaces++;
    else if (scanner.wordIs("call")) this.calledFiles++;
    else if (scanner.bytes[scanner.start] === HASH && scanner.lineNumber <= MAX_HEADER_LINES) {
      this.header += `${scanner.word()} ${scanner.restOfLine()}\n`;
    }
  }

  private rename(kind: "material" | "group" | "object", name: string): void {
    this.names[kind] = name;
    this.surface = undefined;
  }

  private readFace(): void {
    const corners = this.readVertexNumbers();
    if (corners.length < 3) throw this.scanner.fault("a face has fewer than three corners");
    this.surface ??= this.currentSurface();
    this.soup.addFace(this.surface, this.points.values, corners);
  }

  private currentSurface(): number {
    const { material, group, object } = this.names;
    // One `g` line can name several groups, which is how SketchUp lists the components round a face.
    const owners = [object, group, ...group.split(/\s+/)];
    const isIgnored = owners.some((name) => name !== "" && this.surfaces.ignore.has(name));
    return isIgnored ? IGNORED : this.surfaces.numberOf(material || group || object);
  }

  /** Each word is `vertex/texture/normal`. Vertices count from 1, or back from the latest if negative. */
  private readVertexNumbers(): number[] {
    const { scanner } = this;
    const vertexCount = this.points.length / 3;
    const vertices: number[] = [];
    while (scanner.nextWord() && scanner.bytes[scanner.start] !== HASH) {
      let end = scanner.start;
      while (end < scanner.end && scanner.bytes[end] !== SLASH) end++;
      const written = parseNumber(scanner.bytes, scanner.start, end);
      const vertex = written < 0 ? vertexCount + written : written - 1;
      if (!(Number.isInteger(vertex) && vertex >= 0 && vertex < vertexCount)) {
        throw scanner.fault(
          `${quote(scanner.word())} is none of the ${counted(vertexCount, "vertex", "vertices")} so far`,
        );
      }
      vertices.push(vertex);
      this.highestVertexUsed = Math.max(this.highestVertexUsed, vertex);
    }
    return vertices;
  }

  /** OBJ has no end mark, but a file that stops in mid-line before using its last vertex has lost its end. */
  private checkEnding(): void {
    const { bytes, lineNumber } = this.scanner;
    const endsInMidLine = !/[\r\n]/.test(String.fromCharCode(bytes[bytes.length - 1]));
    if (endsInMidLine && this.highestVertexUsed < this.points.length / 3 - 1) {
      throw new InputError(
        `line ${lineNumber}: the file is cut off: it stops in mid-line, before any face has used its last vertex. ` +
          "Copy or export it again, or end it with a line break if it is whole.",
      );
    }
  }
}
