import { type Content, element } from "../../shared/dom.ts";
import { formatFigure } from "../../shared/figures.ts";
import { formatNumber } from "../../shared/format.ts";
import type { Shown } from "../view.ts";
import { table } from "./parts.ts";

/** What a system's sources give together at each seat. */
export function systemTable({ results }: Shown, system: string): Content {
  const rows = (results.systems ?? [])
    .filter((each) => each.system === system)
    .map(({ receiver, singleNumbers, soundPressureLevelDb, echoes }) => [
      receiver,
      formatFigure("STI", singleNumbers.STI),
      formatFigure("C50", singleNumbers.C50),
      typeof soundPressureLevelDb === "number" ? `${formatNumber(soundPressureLevelDb, 0)} dB` : "–",
      echoes.length > 0 ? element("span", { class: "verdict missed" }, "Heard") : "None",
    ]);
  return rows.length > 0 && table(["Seat", "STI", "C50", "Level", "Echo"], rows);
}
