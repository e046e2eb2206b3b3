// The layers of a build-up. Time goes as e^(jωt), and impedances and admittances are against those of air.
import {
  type Complex,
  complex,
  exponential,
  minus,
  ONE,
  over,
  plus,
  scaled,
  squareRoot,
  times,
} from "../../base/complex.ts";
import type { Layer, PerforatedSheet } from "../material.ts";

/** The air in the layers is at 20 °C, whatever the room's. */
const DENSITY_KG_PER_CUBIC_METRE = 1.204;
const SPEED_METRES_PER_SECOND = 343;
const VISCOSITY_PASCAL_SECONDS = 1.81e-5;
const AIR_IMPEDANCE_RAYLS = DENSITY_KG_PER_CUBIC_METRE * SPEED_METRES_PER_SECOND;

/** In holes narrower than this, the viscous boundary layer fills much of the hole. */
const MICRO_PERFORATION_METRES = 0.001;

/** A fluid, or a porous material that is taken for one: its impedance, and its wavenumber over air's. */
interface Fluid {
  impedance: Complex;
  index: Complex;
}

const AIR: Fluid = { impedance: ONE, index: ONE };

/** The admittance at the face of a layer, from the one behind it, for a plane wave at this cosine to the normal. */
export function admittanceThrough(layer: Layer, behind: Complex, frequencyHz: number, cosine: number): Complex {
  const radiansPerSecond = 2 * Math.PI * frequencyHz;
  if (layer.kind === "air" || layer.kind === "porous") {
    const fluid = layer.kind === "air" ? AIR : mikiFluid(frequencyHz / layer.flowResistivity);
    return throughFluid(fluid, (radiansPerSecond * layer.thicknessMetres) / SPEED_METRES_PER_SECOND, behind, cosine);
  }
  const rayls =
    layer.kind === "membrane"
      ? complex(0, radiansPerSecond * layer.massKgPerSquareMetre)
      : scaled(holeRayls(layer, radiansPerSecond), 1 / layer.openShare);
  // A thin sheet's impedance is in series with what lies behind it.
  return over(behind, plus(ONE, times(scaled(rayls, 1 / AIR_IMPEDANCE_RAYLS), behind)));
}

/** Miki's (1990) fit for fibrous materials, in frequency over flow resistivity. */
function mikiFluid(ratio: number): Fluid {
  return {
    impedance: plus(ONE, scaled(complex(0.07, -0.107), ratio ** -0.632)),
    index: plus(ONE, scaled(complex(0.109, -0.16), ratio ** -0.618)),
  };
}

/**
 * The transmission line: Y = Y₀ (Yb + jY₀ tan qD) / (Y₀ + jYb tan qD), where q is the wavenumber along the normal,
 * by Snell's law. `airRadians` is the thickness D times the wavenumber in air.
 */
function throughFluid({ impedance, index }: Fluid, airRadians: number, behind: Complex, cosine: number): Complex {
  const normalIndex = squareRoot(plus(minus(times(index, index), ONE), complex(cosine ** 2)));
  const own = over(normalIndex, times(impedance, index));
  // Written with the wave that returns from the back, j tan qD cannot overflow in a thick layer.
  const returned = exponential(times(normalIndex, complex(0, -2 * airRadians)));
  const tangent = over(minus(ONE, returned), plus(ONE, returned));
  return times(own, over(plus(behind, times(own, tangent)), plus(own, times(behind, tangent))));
}

/** The impedance of the air in one hole, with its end corrections. */
function holeRayls(sheet: PerforatedSheet, radiansPerSecond: number): Complex {
  const { thicknessMetres: thickness, holeDiameterMetres: diameter, openShare } = sheet;
  const inertia = radiansPerSecond * DENSITY_KG_PER_CUBIC_METRE;
  if (diameter < MICRO_PERFORATION_METRES) {
    // Maa's: viscous flow in a tube, with the resistance and the mass of the air at its ends.
    const argument = scaled(squareRoot(complex(0, -inertia / VISCOSITY_PASCAL_SECONDS)), diameter / 2);
    const tube = over(complex(0, -inertia * thickness), besselRatio(argument));
    return plus(tube, complex(Math.sqrt(2 * inertia * VISCOSITY_PASCAL_SECONDS) / 2, 0.85 * inertia * diameter));
  }
  const viscousMetres = (1 + thickness / diameter) * Math.sqrt((8 * VISCOSITY_PASCAL_SECONDS) / inertia);
  // Neighbouring holes shorten each other's end corrections.
  const endsMetres = 0.85 * diameter * (1 - 1.47 * Math.sqrt(openShare) + 0.47 * openShare ** 1.5);
  return scaled(complex(viscousMetres, thickness + viscousMetres + endsMetres), inertia);
}

/** J₂(y)/J₀(y), which is 2J₁/(yJ₀) − 1, from the continued fraction Jₙ/Jₙ₋₁ = y / (2n − y Jₙ₊₁/Jₙ). */
function besselRatio(y: Complex): Complex {
  const lower = (ratio: Complex, order: number): Complex => over(y, minus(complex(2 * order), times(y, ratio)));
  let ratio = complex(0);
  for (let order = Math.ceil(Math.hypot(y.re, y.im)) + 12; order >= 2; order--) ratio = lower(ratio, order);
  return times(ratio, lower(ratio, 1));
}
