import { decodeText, narrowText } from "../../base/text.ts";
import { counted, quote } from "../../base/wording.ts";
import { checkTriangleCount } from "../limits.ts";
import { DEFAULT_SURFACE, Soup, type SurfaceTable } from "../mesh/soup.ts";
import { declarationsIn } from "./comments.ts";
import { cutOff, type Drawing, dataViewOf, type ReadContext } from "./reader.ts";
import { Scanner } from "./scanner.ts";

const HEADER_BYTES = 80;
const FIRST_FACET = 84;
const FACET_BYTES = 50;
const TRIANGLE = [0, 1, 2];

/** STL. In a text file each solid is a surface; a binary file has only one. */
export function readStl(bytes: Uint8Array, { surfaces }: ReadContext): Drawing {
  // Binary files may begin with "solid" too, so their length is the first test.
  const count = bytes.length < FIRST_FACET ? Infinity : dataViewOf(bytes).getUint32(HEADER_BYTES, true);
  const binaryLength = FIRST_FACET + count * FACET_BYTES;
  const opening = decodeText(bytes.subarray(0, 512));
  if (bytes.length !== binaryLength && /^\s*solid[^\0]*$/i.test(opening)) {
    return { soup: readText(new Scanner(narrowText(bytes)), surfaces) };
  }
  if (bytes.length < binaryLength) {
    throw cutOff(count === Infinity ? "its header is incomplete" : `it should hold ${counted(count, "triangle")}`);
  }
  const header = decodeText(bytes.subarray(0, HEADER_BYTES));
  const soup = readBinary(dataViewOf(bytes), count, surfaces.numberOf(DEFAULT_SURFACE));
  const spare = bytes.length - binaryLength;
  const leftOver = `Skipped ${counted(spare, "byte")} after the ${counted(count, "triangle")} that the header counts.`;
  const warnings = spare >= FACET_BYTES ? [`${leftOver} If faces are missing, export it again.`] : [];
  return { soup, ...declarationsIn(header), warnings };
}

function readBinary(view: DataView, count: number, surface: number): Soup {
  checkTriangleCount(count);
  const soup = new Soup();
  const points = new Float64Array(9);
  for (let facet = 0; facet < count; facet++) {
    const afterNormal = FIRST_FACET + facet * FACET_BYTES + 12;
    for (let at = 0; at < 9; at++) points[at] = view.getFloat32(afterNormal + 4 * at, true);
    soup.addTriangles(surface, points, TRIANGLE);
  }
  return soup;
}

function readText(scanner: Scanner, surfaces: SurfaceTable): Soup {
  const soup = new Soup();
  let surface: number | undefined;
  let points: number[] = [];
  const is = (keyword: string): boolean => scanner.wordIsInAnyCase(keyword);
  while (scanner.nextWordAnywhere()) {
    if (is("solid")) surface = surfaces.numberOf(scanner.restOfLine());
    else if (surface === undefined) throw scanner.fault(`${quote(scanner.word())} stands outside any solid`);
    else if (is("vertex")) points.push(scanner.nextNumber(), scanner.nextNumber(), scanner.nextNumber());
    else if (is("endloop")) {
      if (points.length < 9) throw scanner.fault("a facet has fewer than three vertices");
      soup.addFace(
        surface,
        points,
        Array.from({ length: points.length / 3 }, (_, corner) => corner),
      );
      points = [];
    } else if (is("endsolid")) {
      surface = undefined;
      scanner.takeRestOfLine();
    }
  }
  if (surface !== undefined) throw cutOff('it has no "endsolid"');
  return soup;
}
