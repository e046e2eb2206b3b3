import { decibels } from "../../../acoustics/bands.ts";
import { exactEnergies } from "../../../acoustics/parameters/exact-energies.ts";
import { echogramOf } from "../../../acoustics/parameters/field-responses.ts";
import { onsetSeconds } from "../../../acoustics/parameters/onset.ts";
import type { SoundField } from "../../../acoustics/sound-field.ts";
import { button, note, segments } from "../../shared/controls.ts";
import { type Content, element } from "../../shared/dom.ts";
import { formatNumber } from "../../shared/format.ts";
import { decayPlot } from "../../shared/plots/decay-plot.ts";
import { directionPlot, LATE_SOUND_COLOUR } from "../../shared/plots/direction-plot.ts";
import { echogramPlot, strongestArrivals } from "../../shared/plots/echogram-plot.ts";
import { legend } from "../../shared/plots/legend.ts";
import { badge } from "../header.ts";
import { headDirection, pickedArrival, type Shown, type View } from "../view.ts";
import { bandSegments, block, designHeading, emptyNote, plotSize } from "./parts.ts";

const SPANS = [
  { value: 0.08, label: "80 ms" },
  { value: 0.2, label: "200 ms" },
  { value: 1, label: "1 s" },
];

/** How many of the strongest arrivals the buttons step through. */
const STEPPED_COUNT = 40;

/** What stands before a surface's name, by the letter of the path's kind. */
const TURN_WORDS: Record<string, string> = { E: "edge of ", P: "round " };

export function reflectionsTab(view: View): Content {
  const { shown, choices } = view;
  const [{ field, receiver, colour }, second] = shown;
  if (!receiver) return emptyNote("This scene has no receivers. Add one to see its reflections.");
  if (!field) return emptyNote("This result holds parameters only. Render its scene in full to see the reflections.");
  const { band, spanSeconds } = choices;
  const spans = segments({
    label: "Time span",
    options: SPANS,
    value: spanSeconds,
    choose: (span) => view.choose({ spanSeconds: span }),
  });
  const picked = pickedArrival(shown[0], choices);
  const series = shown.flatMap((each) =>
    each.field ? [{ colour: each.colour, echogram: echogramOf(each.field)[band] }] : [],
  );
  return [
    bandSegments(view),
    block(
      [second && badge(shown[0]), "Echogram", spans],
      echogram(shown[0], field, view),
      arrivalCard(field, picked, view),
    ),
    second?.field && block(designHeading(second, view), echogram(second, second.field, view)),
    block(
      "Where the sound comes from",
      directionPlot({ size: plotSize(176), field, facing: headDirection(receiver, choices), band, colour, picked }),
      legend([
        { colour, label: "First 80 ms" },
        { colour: LATE_SOUND_COLOUR, label: "Later" },
      ]),
    ),
    block("Decay", decayPlot({ size: plotSize(170), band, series })),
  ];
}

function echogram(design: Shown, field: SoundField, { choices, choose }: View): HTMLElement {
  const click = ({ target }: Event): void => {
    const stem = (target as Element).closest<SVGElement>("[data-arrival]");
    choose({ image: stem ? exactEnergies(field)[Number(stem.dataset.arrival)].imagePosition : undefined });
  };
  const picked = pickedArrival(design, choices);
  const plot = echogramPlot({ ...choices, size: plotSize(170), field, colour: design.colour, picked });
  return element("div", { class: "echogram", on: { click } }, plot);
}

/** Names the picked arrival's surfaces, with buttons that reach the arrivals from the keyboard. */
function arrivalCard(field: SoundField, picked: number | undefined, { choices, choose }: View): HTMLElement {
  const onset = onsetSeconds(field);
  const arrivals = exactEnergies(field);
  const stops = strongestArrivals(arrivals, choices.band, STEPPED_COUNT, onset + choices.spanSeconds).sort(
    (a, b) => a - b,
  );
  const step = (label: string, arrow: string, index: number | undefined): HTMLElement =>
    button(arrow, () => choose({ image: index === undefined ? undefined : arrivals[index].imagePosition }), {
      "aria-label": label,
      title: label,
    });
  const arrival = picked === undefined ? undefined : arrivals[picked];
  const surfaces = arrival?.surfaces.map((surface, turn) =>
    element("li", {}, `${TURN_WORDS[arrival.kind[turn]] ?? ""}${surface}`),
  );
  const description = arrival
    ? [
        element(
          "ol",
          { class: "bounces" },
          surfaces?.length ? surfaces : element("li", { class: "direct" }, "Direct sound"),
        ),
        note(
          `${formatNumber(1000 * (arrival.timeSeconds - onset), 1)} ms after the first sound, `,
          `at ${formatNumber(decibels(arrival.energy[choices.band]), 1)} dB`,
        ),
      ]
    : note(
        "Each line is a mirror reflection or, with a hollow head, sound bent by an edge. The shade is scattered sound. Pick a line to see its path.",
      );
  return element(
    "div",
    { class: "arrival" },
    element("div", { "aria-live": "polite" }, description),
    step(
      "Earlier arrival",
      "‹",
      stops.findLast((index) => index < (picked ?? Infinity)),
    ),
    step(
      "Later arrival",
      "›",
      stops.find((index) => index > (picked ?? -1)),
    ),
  );
}
