const steps = (count: number, step: number) => Array.from({ length: count }, (_, index) => index * step);

type Level = (arc: number, offAxis: number, hz: number) => number;

/** Falls away from the axis, most to the right and below, in proportion to the angle. */
export const lopsided: Level = (arc, offAxis) =>
  (-offAxis / 10) * (1 - 0.5 * Math.sin((arc * Math.PI) / 180) - 0.25 * Math.cos((arc * Math.PI) / 180));

export function clfText(
  level: Level,
  { tags = [] as string[], arcs = steps(36, 10), bands = [1000], angles = 19 } = {},
) {
  const rows = (hz: number) =>
    arcs.map((arc) =>
      steps(angles, 10)
        .map((angle) => level(arc, angle, hz).toFixed(3))
        .join("\t"),
    );
  return [
    "<CLF1>",
    "<MODELNAME>\tHorn\t# made up",
    ...tags,
    ...bands.flatMap((hz) => [`<BAND>\t${hz}`, ...rows(hz)]),
    "<CLF1END>",
    "",
  ].join("\n");
}

export function easeText(level: Level, bands = [1000]) {
  const rows = (hz: number) =>
    steps(72, 5).map((arc) =>
      [`"${arc}°"`, ...steps(37, 5).map((angle) => level(arc, angle, hz).toFixed(2))].join(", "),
    );
  const blocks = bands.flatMap((hz) => [
    `"Frequency",${hz},"Hz"`,
    '"Sensitivity",96,"dB"',
    '"MaxPower",200,"W"',
    ...rows(hz),
  ]);
  return ["; made up", '"FileType","Speaker Types"', ...blocks, ""].join("\r\n");
}
