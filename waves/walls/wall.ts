/** A locally reacting wall, as an admittance against air's: y(s) = conductance + s·compliance + Σ branches. */
export interface Wall {
  conductance: number;
  /** A layer of air that is d deep has d / c. */
  complianceSeconds: number;
  branches: Branch[];
}

/** y(s) = 1 / (s·mass + resistance + stiffness / s). With no part negative, it can only take energy. */
export interface Branch {
  massSeconds: number;
  resistance: number;
  stiffnessPerSecond: number;
}

/** What a gap in the model leads to: open air, which takes all that meets it head-on. */
export const OPEN_AIR: Wall = { conductance: 1, complianceSeconds: 0, branches: [] };

/** The real and imaginary parts, where a delay t is exp(−iωt). */
export function admittanceAt(
  { conductance, complianceSeconds, branches }: Wall,
  frequencyHz: number,
): [number, number] {
  const radiansPerSecond = 2 * Math.PI * frequencyHz;
  let [real, imaginary] = [conductance, radiansPerSecond * complianceSeconds];
  for (const { massSeconds, resistance, stiffnessPerSecond } of branches) {
    const reactance = radiansPerSecond * massSeconds - stiffnessPerSecond / radiansPerSecond;
    real += resistance / (resistance ** 2 + reactance ** 2);
    imaginary -= reactance / (resistance ** 2 + reactance ** 2);
  }
  return [real, imaginary];
}
