// A build-up's layers as a scene writes them.
import * as z from "zod";
import type { Layer } from "../../acoustics/material.ts";
import { InputError } from "../../base/input-error.ts";
import { numberIn } from "../../base/json/values.ts";

const MAX_LAYERS = 20;

const metres = (min: number, max: number): z.ZodNumber => numberIn("metres: 5 mm is 0.005", min, max);

const layer = z.discriminatedUnion("kind", [
  z.strictObject({
    kind: z.literal("porous"),
    thicknessMetres: metres(0.0001, 5),
    flowResistivity: numberIn("Pa·s/m²: 20 kPa·s/m² is 20000", 500, 1e9).describe("In Pa·s/m²."),
  }),
  z.strictObject({ kind: z.literal("air"), thicknessMetres: metres(0.0001, 5) }),
  z.strictObject({
    kind: z.literal("perforated"),
    thicknessMetres: metres(0.00001, 0.15),
    holeDiameterMetres: metres(0.00001, 0.09),
    openShare: numberIn("parts of 1: 5 % is 0.05", 0.0001, 0.9).optional().describe("The holes' share of the area."),
    holeSpacingMetres: metres(0.00001, 0.9).optional().describe("Between centres on a square grid. Or openShare."),
  }),
  z.strictObject({ kind: z.literal("membrane"), massKgPerSquareMetre: numberIn("kg/m²", 0.001, 1000) }),
]);

export const layerList = z.array(layer).min(1).max(MAX_LAYERS);

export type LayerDescription = z.output<typeof layer>;

export function resolveLayers(descriptions: readonly LayerDescription[], place: string): Layer[] {
  const last = descriptions.at(-1)?.kind;
  if (last === "perforated" || last === "membrane") {
    throw new InputError(
      `${place}: the last layer is "${last}", which does nothing against the rigid wall. ` +
        'List the layers from the room inwards, and end with "air" or "porous".',
    );
  }
  return descriptions.map((description, index) => {
    if (description.kind !== "perforated") return description;
    const { holeSpacingMetres: _, ...sheet } = description;
    return { ...sheet, openShare: openShareOf(description, `${place}[${index}]`) };
  });
}

function openShareOf(sheet: Extract<LayerDescription, { kind: "perforated" }>, place: string): number {
  const { openShare, holeSpacingMetres: spacing, holeDiameterMetres: diameter } = sheet;
  if (openShare !== undefined && spacing === undefined) return openShare;
  if (openShare !== undefined || spacing === undefined) {
    throw new InputError(`${place}: a perforated sheet needs "openShare" or "holeSpacingMetres". Give one of them.`);
  }
  if (spacing <= diameter) {
    throw new InputError(`${place}: holes ${diameter} m wide cannot be ${spacing} m apart. Measure between centres.`);
  }
  return (Math.PI / 4) * (diameter / spacing) ** 2;
}
