import type { FloorMap, Mode } from "../../../acoustics/low-band.ts";
import { button, note, slider } from "../../shared/controls.ts";
import { type Content, element } from "../../shared/dom.ts";
import { formatNumber } from "../../shared/format.ts";
import { bassPlot, byInterest, describeMode, modePlot } from "../../shared/plots/bass-plot.ts";
import { floorColourKey, floorLevels, floorPlot, nearestMapped } from "../../shared/plots/floor-plot.ts";
import { colourBar } from "../../shared/plots/legend.ts";
import { drawnEdges } from "../../shared/room-edges.ts";
import { inOrder, type Shown, type View } from "../view.ts";
import { block, designHeading, emptyNote, plotSize } from "./parts.ts";

export function bassTab(view: View): Content {
  const [{ results, floor }] = view.shown;
  if (!results.waves) return emptyNote(whyNoWaves(view));
  const { modes, upToHz } = results.waves;
  const wantedHz = view.choices.toneHz ?? byInterest(modes)[0]?.frequencyHz ?? upToHz / 2;
  const toneHz = floor ? floor.frequenciesHz[nearestMapped(floor, wantedHz)] : undefined;
  const responses = view.shown.flatMap(({ colour, pair, results: { waves } }) =>
    waves && pair?.bassResponseDb
      ? [{ colour, frequenciesHz: waves.frequenciesHz, levelsDb: pair.bassResponseDb }]
      : [],
  );
  const series = view.shown.map(({ colour, results }) => ({ colour, modes: results.waves?.modes ?? [] }));
  return [
    block(
      "The bass at this seat",
      responses.length > 0 && bassPlot({ size: plotSize(150), series: responses, modes, markedHz: toneHz }),
      note(`Waves give the sound up to ${upToHz} Hz, and rays the rest. Faint lines are the room's modes.`),
    ),
    floor && toneHz !== undefined && floorBlock(floor, toneHz, modes, view),
    block(
      "The strongest modes",
      modes.length > 0
        ? [modePlot({ size: plotSize(140), upToHz, series }), modeButtons(modes, view)]
        : note("No mode stands clear of the others."),
    ),
  ];
}

function whyNoWaves({ state, shown: [{ kind, results }] }: View): string {
  if (kind !== "result" && state.editing?.stage === "estimated") return "The bass is being solved…";
  return results.pairs.length === 0
    ? "This scene has no receivers."
    : "Rays gave all of this sound, and they know nothing of modes. For a closed room, turn Waves on under Settings.";
}

function floorBlock(floor: FloorMap, toneHz: number, modes: readonly Mode[], view: View): HTMLElement {
  const { frequenciesHz, origin } = floor;
  const maps = inOrder(view.shown).flatMap((design) =>
    design.floor ? [{ design, levels: floorLevels(design.floor, toneHz) }] : [],
  );
  const key = floorColourKey(maps.map(({ levels }) => levels));
  const mode = modes.find(({ frequencyHz }) => Math.abs(frequencyHz / toneHz - 1) < 0.01);
  return block(
    `${formatNumber(toneHz, 1)} Hz over the floor`,
    element(
      "div",
      { class: "bands" },
      slider({
        label: "Mapped frequency",
        min: 0,
        max: frequenciesHz.length - 1,
        step: 1,
        value: frequenciesHz.indexOf(toneHz),
        set: (index) => view.choose({ toneHz: frequenciesHz[index] }),
      }),
    ),
    maps.map(({ design, levels }) => [
      view.shown.length > 1 && element("h3", { class: "row compact" }, designHeading(design, view)),
      floorPlot({ size: plotSize(220), ...planOf(design), levels, key }),
    ]),
    element("div", { class: "colour-bar" }, colourBar(key)),
    note(
      `A steady tone, heard at z = ${formatNumber(origin[2], 1)} m. Pale is a dead spot. `,
      mode && describeMode(mode),
    ),
  );
}

function planOf({ results, mesh, source }: Shown): Omit<Parameters<typeof floorPlot>[0], "size" | "levels" | "key"> {
  return {
    bounds: results.room.bounds,
    edges: mesh ? drawnEdges(mesh) : [],
    source: source.position,
    seats: results.receivers,
  };
}

function modeButtons(modes: readonly Mode[], { choose }: View): HTMLElement {
  const links = modes.map((mode) => [
    " ",
    button(formatNumber(mode.frequencyHz, 1), () => choose({ toneHz: mode.frequencyHz }), {
      class: "link",
      title: describeMode(mode),
    }),
  ]);
  return note("Map a mode:", links, " Hz");
}
