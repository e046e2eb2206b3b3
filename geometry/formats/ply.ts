import { InputError } from "../../base/input-error.ts";
import { decodeText, narrowText } from "../../base/text.ts";
import { quote } from "../../base/wording.ts";
import { checkTriangleCount } from "../limits.ts";
import { GrowingArray } from "../mesh/growing-array.ts";
import { DEFAULT_SURFACE, Soup, type SurfaceTable } from "../mesh/soup.ts";
import { strip } from "../mesh/triangulate.ts";
import { declarationsIn } from "./comments.ts";
import { NUMBER_TYPES, type NumberType } from "./number-types.ts";
import { checkVertexNumbers, cutOff, type Drawing, damaged, dataViewOf, type ReadContext } from "./reader.ts";
import { Scanner } from "./scanner.ts";

const { int8, uint8, int16, uint16, int32, uint32, float32, float64 } = NUMBER_TYPES;
const TYPES = new Map(
  Object.entries({
    ...NUMBER_TYPES,
    ...{
      char: int8,
      uchar: uint8,
      short: int16,
      ushort: uint16,
      int: int32,
      uint: uint32,
      float: float32,
      double: float64,
    },
  }),
);
const USED_PROPERTIES = /^([xyz]|vertex_ind(ices|ex)|layer_(id|name)|material_(index|id))$/;

interface Property {
  name: string;
  type: NumberType;
  /** Only for a list: the type of its length. */
  lengthType?: NumberType;
  /** One for each item of the element. A list is stored as its length and then its members. */
  values?: GrowingArray;
}

interface Element {
  name: string;
  count: number;
  properties: Property[];
}

/** PLY, as text or binary. A face's surface is its layer as I-Simpa writes them, or its material number. */
export function readPly(bytes: Uint8Array, { surfaces }: ReadContext): Drawing {
  const scanner = new Scanner(narrowText(bytes));
  const { format, elements, comments } = readHeader(scanner);
  const nextValue = format === "ascii" ? textValues(scanner) : binaryValues(scanner, format === "binary_little_endian");
  for (const element of elements) readElement(element, nextValue);
  return { soup: buildSoup(elements, surfaces), ...declarationsIn(comments) };
}

function readHeader(scanner: Scanner): { format: string; elements: Element[]; comments: string } {
  const header = { format: "", elements: [] as Element[], comments: "" };
  if (!(scanner.nextWordAnywhere() && scanner.wordIsInAnyCase("ply")))
    throw scanner.fault('it does not begin with "ply"');
  const typeNamed = (name = ""): NumberType => {
    const type = TYPES.get(name);
    if (!type) throw scanner.fault(`${quote(name)} is not a PLY type`);
    return type;
  };
  while (scanner.nextLine()) {
    const line = scanner.restOfLine();
    const [keyword, ...words] = line.split(/\s+/);
    if (keyword === "end_header") {
      if (/^(ascii|binary_(little|big)_endian)$/.test(header.format)) return header;
      throw scanner.fault("the header names no known format");
    }
    if (keyword === "format") header.format = words[0];
    else if (keyword === "comment") header.comments = `${header.comments.slice(0, 4096)}${line}\n`;
    else if (keyword === "element") {
      if (!/^\d+$/.test(words[1])) throw scanner.fault("an element has no count");
      header.elements.push({ name: words[0], count: Number(words[1]), properties: [] });
    } else if (keyword === "property") {
      const lengthType = words[0] === "list" ? typeNamed(words[1]) : undefined;
      const [type, name] = words.slice(lengthType ? 2 : 0);
      const values = USED_PROPERTIES.test(name) ? new GrowingArray() : undefined;
      header.elements.at(-1)?.properties.push({ name, type: typeNamed(type), lengthType, values });
    }
  }
  throw cutOff("its header has no end");
}

/** Gives the file's next value. One that is not `isNeeded` may be left unread. */
type NextValue = (type: NumberType, isNeeded: boolean) => number;

function textValues(scanner: Scanner): NextValue {
  return (_type, isNeeded) => {
    if (!scanner.nextWordAnywhere()) throw cutOff("it holds less than its header says");
    return isNeeded ? scanner.number() : 0;
  };
}

function binaryValues({ bytes, end }: Scanner, isLittleEndian: boolean): NextValue {
  const view = dataViewOf(bytes);
  // The scanner is of no use here, since the data may begin with what looks like a line break.
  let at = bytes.indexOf("\n".charCodeAt(0), end) + 1 || bytes.length;
  return (type) => {
    at += type.bytes;
    if (at > bytes.length) throw cutOff("it holds less than its header says");
    return type.read(view, at - type.bytes, isLittleEndian);
  };
}

function readElement({ name, count, properties }: Element, nextValue: NextValue): void {
  if (name === "face") checkTriangleCount(count);
  for (let item = 0; item < count && properties.length > 0; item++) {
    for (const { type, lengthType, values } of properties) {
      const length = lengthType ? nextValue(lengthType, true) : 1;
      if (!Number.isInteger(length) || length < 0) throw damaged(`a list in ${quote(name)} has the length ${length}`);
      if (lengthType) values?.push(length);
      for (let member = 0; member < length; member++) {
        const value = nextValue(type, values !== undefined);
        values?.push(value);
      }
    }
  }
}

function buildSoup(elements: Element[], surfaces: SurfaceTable): Soup {
  function find(element: string, name: RegExp, isList: boolean): Float64Array | undefined {
    const properties = elements.find((candidate) => candidate.name === element)?.properties;
    return properties?.find((one) => name.test(one.name) && isList === Boolean(one.lengthType))?.values?.view();
  }
  const [x, y, z] = [/^x$/, /^y$/, /^z$/].map((axis) => find("vertex", axis, false));
  if (!x || !y || !z) throw damaged("its vertices have no x, y and z");
  const points = new GrowingArray();
  for (let vertex = 0; vertex < x.length; vertex++) points.pushPoint(x[vertex], y[vertex], z[vertex]);

  const [faces, strips] = ["face", "tristrips"].map((element) => find(element, /^vertex_ind/, true));
  if (!faces?.length && !strips?.length) throw new InputError("it is a point cloud, with no faces. Mesh it first.");
  const layerNames = [...lists(find("layer", /^layer_name$/, true))].map((name) => decodeText(Uint8Array.from(name)));
  const layers = find("face", /^(layer|material)_/, false);
  const soup = new Soup();
  let face = 0;
  for (const corners of lists(faces)) {
    checkVertexNumbers(corners, x.length);
    const layer = layers?.[face++];
    const name = layer === undefined ? DEFAULT_SURFACE : (layerNames[layer] ?? `material ${layer}`);
    soup.addFace(surfaces.numberOf(name), points.values, corners);
  }
  for (const corners of [...lists(strips)].flatMap(splitAtRestarts)) {
    checkVertexNumbers(corners, x.length);
    soup.addTriangles(surfaces.numberOf(DEFAULT_SURFACE), points.values, strip(corners));
  }
  return soup;
}

function* lists(values: Float64Array = new Float64Array()): Generator<number[]> {
  for (let at = 0; at < values.length; at += values[at] + 1)
    yield Array.from(values.subarray(at + 1, at + 1 + values[at]));
}

/** In a list of strips, −1 ends one and begins the next. */
function splitAtRestarts(corners: number[]): number[][] {
  const strips: number[][] = [[]];
  for (const corner of corners) {
    if (corner === -1) strips.push([]);
    else strips[strips.length - 1].push(corner);
  }
  return strips;
}
