// The materials, laid out for the kernel.
import { BAND_COUNT } from "../../acoustics/bands.ts";
import { absorptionByAngle } from "../../acoustics/impedance/absorption.ts";
import type { Material } from "../../acoustics/material.ts";
import { ANGLE_STEPS } from "../kernel/layout.ts";

const TABLE_LENGTH = (ANGLE_STEPS + 1) * BAND_COUNT;

export function materialRecords(materials: readonly Material[]): Float32Array {
  return Float32Array.from(
    materials.flatMap(({ absorption, scattering }) => [...absorption.map((share) => 1 - share), ...scattering]),
  );
}

/** What `setAngleTables` takes, or undefined if no surface has an impedance. Surfaces share their material's table. */
export function angleTablesOf(materials: readonly Material[]): Float32Array | undefined {
  const impedances = [...new Set(materials.flatMap(({ impedance }) => impedance ?? []))];
  if (impedances.length === 0) return undefined;
  const startOf = (table: number): number => materials.length + table * TABLE_LENGTH;
  const tables = new Float32Array(startOf(impedances.length));
  new Uint32Array(tables.buffer).set(
    materials.map(({ impedance }) => (impedance ? 4 * startOf(impedances.indexOf(impedance)) : 0)),
  );
  for (const [table, impedance] of impedances.entries()) {
    const reflectances = absorptionByAngle(impedance).flatMap((byBand) => byBand.map((share) => 1 - share));
    tables.set(reflectances, startOf(table));
  }
  return tables;
}
