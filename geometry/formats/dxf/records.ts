import type { InputError } from "../../../base/input-error.ts";
import type { Vector3 } from "../../../base/vector.ts";
import { damaged } from "../reader.ts";
import type { Groups } from "./groups.ts";

/** Geometry uses no code from here on. */
const CODES_KEPT = 240;
const MAX_NAME_BYTES = 1024;
const [RECORD_START, HEADER_VARIABLE] = [0, 9];

/** Steps through a DXF file by records: a header variable, table entry or entity, with all its groups. */
export class Records {
  /** In capitals, such as `3DFACE` or `$INSUNITS`. Empty once the file has ended. */
  type = "";
  private position = 0;
  private hasMore: boolean;
  /** A code is in the current record if its stamp is the record's number, so nothing needs clearing. */
  private stamp = 0;
  private readonly stamps = new Int32Array(CODES_KEPT);
  private readonly starts = new Int32Array(CODES_KEPT);
  private readonly ends = new Int32Array(CODES_KEPT);
  /** The code and value of every numeric group of a MESH or LWPOLYLINE, whose codes repeat. */
  sequence: number[] = [];

  constructor(private readonly groups: Groups) {
    this.hasMore = groups.next();
    while (this.hasMore && groups.code !== RECORD_START) this.hasMore = groups.next();
  }

  next(): boolean {
    const { groups } = this;
    this.type = this.hasMore ? this.characters(groups.start, groups.end).toUpperCase() : "";
    this.position = groups.position;
    this.stamp++;
    // Whatever follows the end mark is no part of the drawing.
    if (this.type === "EOF") this.hasMore = false;
    if (this.hasMore) this.readGroups();
    return this.hasMore || this.type !== "";
  }

  private readGroups(): void {
    const { groups } = this;
    const keepsSequence = this.type === "MESH" || this.type === "LWPOLYLINE";
    if (keepsSequence) this.sequence = [];
    while (groups.next()) {
      const { code, start, end } = groups;
      if (code === RECORD_START || code === HEADER_VARIABLE) return;
      if (code < 0 || code >= CODES_KEPT) continue;
      this.stamps[code] = this.stamp;
      this.starts[code] = start;
      this.ends[code] = end;
      if (keepsSequence) this.sequence.push(code, groups.numberAt(code, start, end));
    }
    this.hasMore = false;
  }

  /** Whether the file ends with this record, which may then be incomplete. */
  get isLast(): boolean {
    return !this.hasMore;
  }

  has(code: number): boolean {
    return this.stamps[code] === this.stamp;
  }

  number(code: number, fallback = 0): number {
    if (!this.has(code)) return fallback;
    const value = this.groups.numberAt(code, this.starts[code], this.ends[code]);
    if (!Number.isFinite(value)) throw this.fault(`group ${code} of this ${this.type} is not a number`);
    return value;
  }

  /** The point whose x has this code. */
  point(code: number): Vector3 {
    return [this.number(code), this.number(code + 10), this.number(code + 20)];
  }

  /** A text value with one character for each byte, still in the file's code page. */
  rawText(code: number): string {
    return this.has(code) ? this.characters(this.starts[code], this.ends[code]) : "";
  }

  fault(cause: string): InputError {
    return damaged(cause, this.groups.describe(this.position));
  }

  private characters(start: number, end: number): string {
    const { bytes } = this.groups;
    const last = Math.min(end, start + MAX_NAME_BYTES);
    let text = "";
    for (let at = start; at < last; at++) text += String.fromCharCode(bytes[at]);
    return text;
  }
}
