import { join } from "node:path";
import { BAND_CENTRES_HZ } from "../../acoustics/bands.ts";
import { HALL_FIGURE_NAMES, HALL_FIGURES } from "../../acoustics/parameters/hall-figures.ts";
import { singleNumber } from "../../acoustics/parameters/iso-3382.ts";
import { formatParameter, PARAMETERS } from "../../acoustics/parameters/names.ts";
import { formatRange, meanRange, type Position, type Range } from "../../acoustics/ranges/range.ts";
import { shellWord } from "../../base/shell-word.ts";
import { mean } from "../../base/statistics.ts";
import { counted, withCommas } from "../../base/wording.ts";
import type { WaveSummary } from "../../pipeline/formats/low-band.ts";
import { RESULTS_FILE } from "../../pipeline/formats/read-result.ts";
import type { Results } from "../../pipeline/formats/results.ts";
import type { SeatMap } from "../../pipeline/formats/seat-map.ts";
import { audienceOf } from "../../pipeline/results/describe-compliance.ts";
import { formatCompliance } from "./compliance.ts";
import { formatDeskLines } from "./desk-lines.ts";
import { formatTable } from "./print.ts";
import { formatSystems } from "./systems.ts";

const COLUMNS = ["T30", "EDT", "C80", "D50", "G", "LF", "STI"] as const;
type Column = (typeof COLUMNS)[number];
const HEADINGS = [
  "source",
  "receiver",
  ...COLUMNS.map((name) => (PARAMETERS[name].unit ? `${name} (${PARAMETERS[name].unit})` : name)),
];
const MAX_PAIRS_SHOWN = 16;
const MAX_FINDINGS_SHOWN = 6;
const MAX_MODES_SHOWN = 4;
const LINGERING_RATIO = 1.5;

/** What `render` prints at its end: the main figures, what was found, and which file to play. */
export function formatSummary(results: Results, seatMap: SeatMap | undefined, folder: string): string {
  const parts = [
    heading(results),
    figures(results, seatMap),
    formatSystems(results, seatMap),
    formatDeskLines(results),
    findings(results),
    formatCompliance(results),
    nextSteps(results, folder),
  ];
  return parts
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n");
}

function heading({ name, room, sources }: Results): string[] {
  const volume = room.volume === null ? [] : [`${withCommas(Number(room.volume.toPrecision(4)))} m³`];
  const rays = sources.reduce((total, source) => total + source.rays, 0);
  return [
    `${name}${room.space === undefined ? "" : `, in ${room.space}`}: ${[...volume, counted(room.triangleCount, "triangle"), counted(rays, "ray")].join(", ")}`,
  ];
}

function figures(results: Results, seatMap: SeatMap | undefined): string[] {
  const { pairs, room, sources, scene, waves } = results;
  const rows = pairs
    .slice(0, MAX_PAIRS_SHOWN)
    .map((pair) => [
      pair.source,
      pair.receiver,
      ...COLUMNS.map((name) => formatParameter(name, pair.singleNumbers[name])),
    ]);
  const lines = [
    ...ranges(results, seatMap),
    formatTable([HEADINGS, ...rows, ...(seatMap ? seatExtremes(seatMap) : [])], 2),
    ...andMore(pairs.length - rows.length, "pair"),
    ...hallFigures(results),
  ];
  if (waves) lines.push(...waveLines(waves));
  const untrustedHz = room.modalBands.filter((centreHz) => centreHz > (waves?.upToHz ?? 0));
  if (room.schroederFrequency !== null && untrustedHz.length > 0) {
    lines.push(
      `Below the Schroeder frequency, ${Math.round(room.schroederFrequency)} Hz, rays are not to be trusted: ` +
        `that takes in ${untrustedHz.join(", ")} Hz.`,
    );
  }
  if (scene.tracing.rays !== undefined && sources.some((source) => !source.converged)) {
    lines.push(
      "tracing.rays gives too few rays for the figures to settle. See their standard errors, or leave it out.",
    );
  }
  return [...lines, ...lingeringNote(results)];
}

/** The room's mean, and then each pair. Nothing, if the fields are too old to have ranges. */
function ranges({ pairs }: Results, seatMap: SeatMap | undefined): string[] {
  const cell = (name: Column, range?: Range | null): string =>
    range ? formatRange(range, PARAMETERS[name].decimals) : "–";
  const { positions } = audienceOf(pairs, seatMap);
  if (!positions.some((position) => position.spreads)) return [];
  const rowOf = (among: readonly Position[]): string[] =>
    COLUMNS.map((parameter) => cell(parameter, meanRange(among, { parameter, band: null })?.range));
  const rows = [
    ...pairs.slice(0, MAX_PAIRS_SHOWN).map((pair) => [pair.source, pair.receiver, ...rowOf([pair])]),
    ...(positions.length > 1 ? [["the room", "on average", ...rowOf(positions)]] : []),
  ];
  return [
    "Where the finished room should lie, nine times in ten:",
    formatTable([HEADINGS, ...rows], 2),
    "",
    "As predicted:",
  ];
}

/** Their means over the pairs that have them. */
function hallFigures({ pairs }: Results): string[] {
  const parts = HALL_FIGURE_NAMES.flatMap((name) => {
    const { title, unit, decimals } = HALL_FIGURES[name];
    const values = pairs.flatMap((pair) => pair.hallFigures?.[name] ?? []);
    return values.length > 0 ? `${title.toLowerCase()} ${mean(values).toFixed(decimals)} ${unit}`.trim() : [];
  });
  return parts.length > 0 ? [`On average: ${parts.join(", ")}.`] : [];
}

function waveLines({ upToHz, spacingMetres, modes }: WaveSummary): string[] {
  const strongest = modes.toSorted((a, b) => b.levelDb - a.levelDb).slice(0, MAX_MODES_SHOWN);
  const listed = modes
    .filter((mode) => strongest.includes(mode))
    .map(({ frequencyHz, decaySeconds }) => `${frequencyHz.toFixed(1)} Hz (${decaySeconds.toFixed(1)} s)`);
  return [
    `Waves gave the sound up to ${upToHz} Hz, on a grid of ${Math.round(100 * spacingMetres)} cm, and rays the rest.`,
    ...(listed.length > 0 ? [`The strongest modes, with their decay times: ${listed.join(", ")}.`] : []),
  ];
}

/** Such a decay is often the model's and not the room's, and more absorption is then the wrong cure. */
function lingeringNote({ pairs, room }: Results): string[] {
  const traced = pairs.flatMap((pair) => pair.singleNumbers.T30 ?? []);
  const eyringSeconds = singleNumber(
    "T30",
    BAND_CENTRES_HZ.map((centreHz) => room.eyring[centreHz]),
  );
  if (traced.length === 0 || !eyringSeconds || mean(traced) < LINGERING_RATIO * eyringSeconds) return [];
  return [
    `T30 is well above Eyring's ${formatParameter("T30", eyringSeconds)} s: sound lingers between hard, smooth surfaces. ` +
      'If the model leaves out their relief or furniture, give their materials "reliefMetres" or "scattering".',
  ];
}

function seatExtremes({ seats, sources }: SeatMap): string[][] {
  return sources.slice(0, MAX_PAIRS_SHOWN / 2).flatMap(({ source, singleNumbers }) =>
    Object.entries({ lowest: Math.min, highest: Math.max }).map(([end, pick]) => {
      const cells = COLUMNS.map((name) => {
        const known = singleNumbers[name].filter((value) => value !== null);
        return formatParameter(name, known.length > 0 ? pick(...known) : null);
      });
      return [source, `${counted(seats.length, "seat")}, ${end}`, ...cells];
    }),
  );
}

function findings({ findings }: Results): string[] {
  const shown = findings.slice(0, MAX_FINDINGS_SHOWN).map(({ message }) => `- ${message}`);
  return [...shown, ...andMore(findings.length - shown.length, "finding")];
}

function andMore(count: number, noun: string): string[] {
  return count > 0 ? [`…and ${counted(count, `more ${noun}`)} in ${RESULTS_FILE}.`] : [];
}

function nextSteps({ receivers, pairs, scene, output, files }: Results, folder: string): string[] {
  const { headphones, playback } = receivers[0]?.files ?? {};
  const { layout } = scene.output;
  const channels = counted(output?.channelNames.length ?? 0, "channel");
  const steps: [label: string, path: string | undefined][] = [
    ["Play on headphones:", headphones],
    [layout.toLowerCase() === "binaural" ? "Play on headphones:" : `Play on ${layout} (${channels}):`, playback],
    ["Impulse response:", playback ? undefined : pairs[0]?.files.response],
    ["Seat map:", files.seatTable],
    ["Systems:", files.systemTable],
    ["Systems by seat:", files.systemSeatTable],
    ["All the figures:", RESULTS_FILE],
  ];
  const rows = steps.flatMap(([label, path]) => (path ? [[label, join(folder, path)]] : []));
  return [formatTable([...rows, ["See it and hear it:", `auralize view ${shellWord(folder)}`]], 2)];
}
