import { rateAbsorption } from "../../acoustics/absorption-rating.ts";
import { BAND_CENTRES_HZ, type BandValues } from "../../acoustics/bands.ts";
import { absorptionAt, diffuseAbsorptionAt } from "../../acoustics/impedance/absorption.ts";
import type { Impedance, Layer, Material } from "../../acoustics/material.ts";
import { toBandTable } from "../../scene/materials/coefficients.ts";
import type { LibraryMaterial } from "../../scene/materials/library.ts";
import { formatTable } from "./print.ts";

const BAND_HEADINGS = BAND_CENTRES_HZ.map((hertz) => (hertz < 1000 ? `${hertz}` : `${hertz / 1000}k`));

/** A material as `--json` gives it. */
export function materialAsJson({ impedance, ...material }: Material): object {
  const tones = impedance && absorptionAtCentres(impedance);
  return {
    ...material,
    absorption: toBandTable(material.absorption),
    scattering: toBandTable(material.scattering),
    ...rateAbsorption(material.absorption),
    ...(tones && { atCentres: { normal: toBandTable(tones.normal), random: toBandTable(tones.random) } }),
  };
}

/** For a tone at each band's nominal centre, as an impedance tube or a textbook gives it. */
function absorptionAtCentres(impedance: Impedance): { normal: BandValues; random: BandValues } {
  return {
    normal: BAND_CENTRES_HZ.map((hertz) => absorptionAt(impedance, hertz, 1)),
    random: BAND_CENTRES_HZ.map((hertz) => diffuseAbsorptionAt(impedance, hertz)),
  };
}

function formatBands(values: BandValues, decimals = 2): string[] {
  // 0.015 is stored as a shade less, and must not print as 0.01.
  return values.map((value) => (Math.round(value * 10 ** decimals + 1e-9) / 10 ** decimals).toFixed(decimals));
}

function formatCoefficients({ absorption, scattering, impedance }: Material): string {
  const tones = impedance && absorptionAtCentres(impedance);
  const table = formatTable([
    ["Hz", ...BAND_HEADINGS],
    ["absorption", ...formatBands(absorption)],
    ["scattering", ...formatBands(scattering)],
    ...Object.entries(tones ?? {}).map(([incidence, values]) => [
      `α at the centre, ${incidence} incidence`,
      ...formatBands(values, 3),
    ]),
  ]);
  const { alphaW, shape, absorptionClass, nrc } = rateAbsorption(absorption);
  const classText = absorptionClass ? `class ${absorptionClass}` : "no class";
  return `${table}\nαw ${alphaW.toFixed(2)}${shape && `(${shape})`}, ${classText}; NRC ${nrc.toFixed(2)}.`;
}

export function formatLibraryMaterial(material: LibraryMaterial): string {
  return [
    `${material.name}: ${material.description}`,
    formatCoefficients(material),
    `Absorption: ${material.source}.`,
    `Scattering: estimated from relief ${Math.round(material.reliefMetres * 1000)} mm deep.`,
  ].join("\n");
}

export function formatOwnMaterial(material: Material & { name: string }): string {
  const { name, impedance } = material;
  if (!impedance || !("layers" in impedance)) return `${name}\n${formatCoefficients(material)}`;
  const reaction = impedance.isLocallyReacting ? ", reacting locally" : "";
  return `${name}: ${impedance.layers.map(formatLayer).join(", ")}, rigid wall${reaction}\n${formatCoefficients(material)}`;
}

function formatLayer(layer: Layer): string {
  if (layer.kind === "membrane") return `${layer.massKgPerSquareMetre} kg/m² membrane`;
  const short = (value: number): number => Number(value.toPrecision(3));
  const named = `${short(1000 * layer.thicknessMetres)} mm ${layer.kind}`;
  if (layer.kind === "air") return named;
  if (layer.kind === "porous") return `${named} (${short(layer.flowResistivity / 1000)} kPa·s/m²)`;
  return `${named} (${short(1000 * layer.holeDiameterMetres)} mm holes, ${short(100 * layer.openShare)} % open)`;
}

export function formatLibraryList(materials: readonly LibraryMaterial[]): string {
  // No source goes down to 63 Hz, and few up to 8 kHz.
  const published = (cells: string[]): string[] => cells.slice(1, -1);
  const rows = materials.map((material) => [material.name, ...published(formatBands(material.absorption))]);
  const [heading, ...lines] = formatTable([["Absorption at Hz", ...published(BAND_HEADINGS)], ...rows]).split("\n");
  return [
    heading,
    ...lines.map((line, index) => `${line}  ${materials[index].description}`),
    "",
    "For one material's scattering and source: auralize materials NAME",
  ].join("\n");
}
