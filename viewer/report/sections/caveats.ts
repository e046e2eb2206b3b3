import { counted, listed } from "../../../base/wording.ts";
import type { DetailedEntry, Entry, Report } from "../../../workflows/report/types.ts";
import { markup } from "../../shared/markup.ts";
import { type Content, isSideBySide, letterOf, whole } from "../parts.ts";

/** Beside a mean absorption of 0.2, a hole that takes this share of the rays shortens the decay by about a JND. */
const TELLING_LEAK_FRACTION = 0.05;

const DOUBTS: [holds: (entry: DetailedEntry) => boolean, opening: string, consequence: string][] = [
  [
    ({ results }) => results.pairs.some(({ cutShort }) => cutShort),
    "The sound was cut off before it had died away",
    "The room may ring for longer than its figures say.",
  ],
  [
    ({ results }) => !results.scene.model.open && results.room.leakFraction >= TELLING_LEAK_FRACTION,
    "Sound escapes through gaps in the model",
    "A closed room would be more reverberant.",
  ],
  [
    ({ results }) => results.room.surfaces.some(({ guess }) => guess),
    "Some materials are guesses",
    "They are marked in the list of materials, and should be confirmed.",
  ],
  [({ brief }) => brief?.applies === false, "The standard is not meant for this room", "Its limits are only a guide."],
];

/** What a reader must know before relying on the verdict. All other warnings are in the appendix. */
export function caveats(report: Report): Content {
  const { entries, detailed, missing } = report;
  const isBatch = entries.length > detailed.length;
  const whose = (affected: readonly Entry[], among: readonly Entry[]): string => {
    if (among.length > 1 && affected.length === among.length) return "";
    if (isBatch) return among === detailed ? " in the reference" : ` in ${whole(affected.length)} of the designs`;
    return isSideBySide(report) ? ` in ${listed(affected.map((entry) => letterOf(among.indexOf(entry))))}` : "";
  };
  const unsettled = entries.filter(({ converged }) => !converged);
  const said = [
    unsettled.length > 0 && [
      `The calculation did not converge${whose(unsettled, entries)}`,
      "The figures are provisional: with more rays they may change by an audible amount.",
    ],
    ...DOUBTS.map(([holds, opening, consequence]) => {
      const affected = detailed.filter(holds);
      return affected.length > 0 && [opening + whose(affected, detailed), consequence];
    }),
    missing.length > 0 && [
      `${counted(missing.length, "design has", "designs have")} no result`,
      "The reasons are near the end.",
    ],
  ];
  const lines = said.flatMap((each) => (each ? markup("p", {}, markup("b", {}, `${each[0]}. `), each[1]) : []));
  return lines.length > 0 && markup("div", { class: "notice" }, lines);
}
