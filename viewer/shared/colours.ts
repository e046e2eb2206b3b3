import { clamp } from "../../base/clamp.ts";

/** From a fraction in 0…1 to a colour as `#rrggbb`. */
export type ColourScale = (fraction: number) => string;

/** Red, green and blue, from 0 to 255. */
export function colourChannels(colour: string): number[] {
  return [1, 3, 5].map((start) => Number.parseInt(colour.slice(start, start + 2), 16));
}

export function mixColours(from: string, to: string, fraction: number): string {
  const target = colourChannels(to);
  const mixed = colourChannels(from).map((value, index) => Math.round(value + (target[index] - value) * fraction));
  return `#${mixed.map((value) => value.toString(16).padStart(2, "0")).join("")}`;
}

function scaleThrough(stops: string[]): ColourScale {
  return (fraction) => {
    const place = clamp(fraction || 0, 0, 1) * (stops.length - 1);
    const below = Math.min(Math.floor(place), stops.length - 2);
    return mixColours(stops[below], stops[below + 1], place - below);
  };
}

/** For amounts: pale sand to deep blue. Lightness falls all the way, so it reads without hue, and in grey print. */
export const sequentialColour = scaleThrough(["#f7f1d5", "#bfddb4", "#6cb9b4", "#3587ab", "#2a5490", "#1c2657"]);

/** For differences: blue below, near white at 0.5, orange above. These hues stay apart without red or green cones. */
export const divergingColour = scaleThrough(["#2a5490", "#82b1d2", "#f4f2ed", "#eeb06a", "#a8500f"]);

/** Okabe and Ito's palette for colour-blind readers, with grey for its black. */
const CATEGORIES = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#f0e442", "#777777"];

/** For things with no order, such as designs or materials. Past eight the hues return, darker and then paler. */
export function categoryColour(index: number): string {
  const hue = CATEGORIES[index % CATEGORIES.length];
  const round = Math.floor(index / CATEGORIES.length) % 3;
  return [hue, mixColours(hue, "#000000", 0.45), mixColours(hue, "#ffffff", 0.55)][round];
}

export const SOURCE_COLOUR = "#c8540a";
export const RECEIVER_COLOUR = "#14607a";
export const LEAK_COLOUR = "#b0186f";
export const INK_COLOUR = "#1f2a30";
