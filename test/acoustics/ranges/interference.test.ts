import { expect, test } from "vitest";
import { exactCentreHz } from "../../../acoustics/bands.ts";
import { echogramTimes, integrateBackwards, stepAt } from "../../../acoustics/parameters/echogram.ts";
import { bandParameters } from "../../../acoustics/parameters/iso-3382.ts";
import { interferenceDeviations } from "../../../acoustics/ranges/interference.ts";
import { seededRandom } from "../../../base/random.ts";
import { mean, rootMeanSquare } from "../../../base/statistics.ts";

const [BAND, DECAY_SECONDS, RATE_HZ] = [3, 0.8, 8000];
const timesSeconds = echogramTimes(0.001, 1);
const seconds = Array.from({ length: RATE_HZ }, (_, sample) => (sample + 0.5) / RATE_HZ);
const steps = seconds.map((time) => stepAt(timesSeconds, time));
const envelope = seconds.map((time) => 10 ** ((-6 * time) / DECAY_SECONDS) / RATE_HZ);

function responseOf(nextPower) {
  const energy = new Float64Array(timesSeconds.length);
  let moment = 0;
  for (let sample = 0; sample < RATE_HZ; sample++) {
    const own = envelope[sample] * nextPower();
    energy[steps[sample]] += own;
    moment += own * seconds[sample];
  }
  return { echogram: { timesSeconds, remaining: integrateBackwards(energy), moment }, freeFieldEnergy: 1 };
}

test("the deviations are those of 300 decays of noise", () => {
  const random = seededRandom(1);
  const normal = () => (random() + random() + random() - 1.5) * 2;
  // A complex envelope with the correlation exp(−B|τ|).
  const kept = Math.exp(-exactCentreHz(BAND) / Math.SQRT2 / RATE_HZ);
  const noise = { re: normal(), im: normal() };
  const nextPower = () => {
    noise.re = kept * noise.re + Math.sqrt(1 - kept ** 2) * normal();
    noise.im = kept * noise.im + Math.sqrt(1 - kept ** 2) * normal();
    return (noise.re ** 2 + noise.im ** 2) / 2;
  };
  const draws = Array.from({ length: 300 }, () => bandParameters(responseOf(nextPower)));
  const smooth = responseOf(() => 1);
  const expected = interferenceDeviations(smooth.echogram, BAND, bandParameters(smooth));
  for (const name of ["EDT", "T20", "T30", "C50", "C80", "D50", "Ts", "G"]) {
    const values = draws.map((draw) => draw[name]);
    const centre = mean(values);
    // 300 draws give a deviation to 4 %.
    const ratio = expected[name] / rootMeanSquare(values.map((value) => value - centre));
    expect(Math.abs(ratio - 1), `${name}: ${ratio}`).toBeLessThan(0.15);
  }
});
