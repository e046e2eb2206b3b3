import { decodeText } from "../../../base/text.ts";
import { cutOff, damaged, dataViewOf, hasTextAt } from "../reader.ts";
import { Scanner } from "../scanner.ts";

/** A record of an FBX file, without its arrays. */
export interface FbxRecord {
  name: string;
  /** Identifiers take 64 bits, so numbers are kept as text. */
  values: string[];
  children: FbxRecord[];
}

/** Deep enough for Objects > Model > Properties70 > P. */
const DEPTH_KEPT = 4;
const BINARY_MAGIC = "Kaydara FBX Binary";
const BINARY_HEADER_BYTES = 27;
const FIRST_64_BIT_VERSION = 7500;

export function isBinaryFbx(bytes: Uint8Array): boolean {
  return hasTextAt(bytes, BINARY_MAGIC);
}

/** The top-level records of a binary or text FBX file. */
export function parseFbx(bytes: Uint8Array): FbxRecord[] {
  return isBinaryFbx(bytes) ? parseBinary(bytes) : parseText(bytes);
}

export function childrenNamed(records: FbxRecord[], ...path: string[]): FbxRecord[] {
  return path.reduce((level, name) => level.find((record) => record.name === name)?.children ?? [], records);
}

const SCALARS: Record<string, [bytes: number, read?: (view: DataView, at: number) => number | bigint]> = {
  C: [1, (view, at) => view.getUint8(at)],
  Y: [2, (view, at) => view.getInt16(at, true)],
  I: [4, (view, at) => view.getInt32(at, true)],
  L: [8, (view, at) => view.getBigInt64(at, true)],
  F: [4, (view, at) => view.getFloat32(at, true)],
  D: [8, (view, at) => view.getFloat64(at, true)],
};
const MAX_STRING_BYTES = 1024;

/** A record is its end, the count and size of its values, its name, its values and its children. Zeros end a list. */
function parseBinary(bytes: Uint8Array): FbxRecord[] {
  if (bytes.length < BINARY_HEADER_BYTES) throw cutOff("its header is incomplete");
  const view = dataViewOf(bytes);
  const wordBytes = view.getUint32(BINARY_HEADER_BYTES - 4, true) >= FIRST_64_BIT_VERSION ? 8 : 4;
  const textAt = (at: number, length: number): string =>
    decodeText(bytes.subarray(at, at + Math.min(length, MAX_STRING_BYTES)));

  function readValues(start: number, end: number): string[] {
    const values: string[] = [];
    for (let at = start; at < end; ) {
      const type = String.fromCharCode(bytes[at++]);
      const [size, read] = SCALARS[type] ?? [4];
      if (at + size > end || !(read || type === "S")) break;
      const length = read ? 0 : view.getUint32(at, true);
      values.push(read ? String(read(view, at)) : textAt(at + size, length));
      at += size + length;
    }
    return values;
  }

  function readList(start: number, limit: number, depth: number): FbxRecord[] {
    const records: FbxRecord[] = [];
    for (let at = start; depth === 1 || at < limit; ) {
      const nameAt = at + 3 * wordBytes + 1;
      if (nameAt > bytes.length) throw cutOff("it has no end mark");
      const end = view.getUint32(at, true);
      if (end === 0) break;
      if (end > bytes.length) throw cutOff("it ends in the middle of a record");
      const valuesAt = nameAt + bytes[nameAt - 1];
      const childrenAt = valuesAt + view.getUint32(at + 2 * wordBytes, true);
      if (childrenAt > end || end > limit) throw damaged("a record has the wrong length", `byte ${at}`);
      const children = depth < DEPTH_KEPT ? readList(childrenAt, end, depth + 1) : [];
      records.push({ name: textAt(nameAt, valuesAt - nameAt), values: readValues(valuesAt, childrenAt), children });
      at = end;
    }
    return records;
  }
  return readList(BINARY_HEADER_BYTES, bytes.length, 1);
}

/** A record is a line such as `Model: 12, "Model::Wall", "Mesh" {`. Arrays are the lines of a record named `a`. */
function parseText(bytes: Uint8Array): FbxRecord[] {
  const scanner = new Scanner(bytes);
  const open: FbxRecord[][] = [[]];
  do {
    const line = scanner.restOfLine();
    if (line.startsWith(";")) continue;
    const [, name, rest] = /^(\w+):(.*)/.exec(line) ?? [];
    if (name && name !== "a") {
      const values = [...rest.matchAll(/"([^"]*)"|[^\s,{}]+/g)].map(([word, quoted]) => quoted ?? word);
      const record: FbxRecord = { name, values, children: [] };
      if (open.length <= DEPTH_KEPT) open[open.length - 1].push(record);
      if (/\{\s*\}?$/.test(rest)) open.push(record.children);
    }
    if (hasTextAt(bytes, "}", scanner.end - 1) && line !== "") open.pop();
    if (open.length === 0) throw scanner.fault("a brace closes nothing");
  } while (scanner.nextLine());
  if (open.length > 1) throw cutOff("it ends in the middle of a record");
  return open[0];
}
