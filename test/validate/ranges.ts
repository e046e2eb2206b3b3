import { justNoticeableDifference, type ParameterName } from "../../acoustics/parameters/names.ts";
import { mean } from "../../base/statistics.ts";
import type { Results } from "../../pipeline/formats/results.ts";
import type { Check } from "./check.ts";
import type { Figure } from "./measured-room.ts";

const NAMES: ParameterName[] = ["T30", "EDT", "C80", "D50", "G"];

export interface HeldFigure extends Figure {
  isHeld: boolean;
  halfWidthInJnd: number;
}

/** Each measurement beside its range. One without a range is not held, and its NaN fails the check on widths. */
export function holdAgainstRanges({ pairs }: Pick<Results, "pairs">, measured: Figure[]): HeldFigure[] {
  return NAMES.flatMap((name) =>
    measured
      .filter(({ parameter }) => parameter === name)
      .map((figure) => {
        const pair = pairs.find(({ source, receiver }) => source === figure.source && receiver === figure.receiver);
        const [low, high] = pair?.ranges?.[name][figure.bandHz] ?? [Number.NaN, Number.NaN];
        const jnd = justNoticeableDifference(name, figure.value) ?? Number.NaN;
        return {
          ...figure,
          isHeld: low <= figure.value && figure.value <= high,
          halfWidthInJnd: (high - low) / 2 / jnd,
        };
      }),
  );
}

function percentHeld(figures: HeldFigure[]) {
  return 100 * mean(figures.map(({ isHeld }) => Number(isHeld)));
}

export function rangesInRoom(room: string, figures: HeldFigure[]): Check {
  const halfWidth = mean(figures.map(({ halfWidthInJnd }) => halfWidthInJnd));
  const byName = NAMES.map(
    (name) => [name, percentHeld(figures.filter(({ parameter }) => parameter === name))] as const,
  )
    .filter(([, percent]) => !Number.isNaN(percent))
    .map(([name, percent]) => `${name} ${percent.toFixed(0)}`);
  return {
    name: `${room}: measurements within their ranges`,
    found: `${percentHeld(figures).toFixed(0)} % (${byName.join(", ")}); half-width ${halfWidth.toFixed(2)} JND`,
    required: "≥ 70 %; < 4 JND",
    passed: percentHeld(figures) >= 70 && halfWidth < 4,
  };
}

export function rangesOverall(figures: HeldFigure[]): Check {
  const percent = percentHeld(figures);
  return {
    name: "all rooms: measurements within their ranges",
    found: `${percent.toFixed(0)} % of ${figures.length}`,
    required: "80 to 95 %",
    passed: percent >= 80 && percent <= 95,
  };
}
