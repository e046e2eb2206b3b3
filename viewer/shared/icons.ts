import { type Markup, markup } from "./markup.ts";

/** Strokes on a square of 24. */
const STROKES = {
  results: "M4 20V11M9.5 20V4M15 20v-7M20 20V8",
  brief: "M12 3a9 9 0 1 0 0 18a9 9 0 0 0 0-18M12 7.5a4.5 4.5 0 1 0 0 9a4.5 4.5 0 0 0 0-9M12 12h.01",
  surfaces: "M12 3l8 4.5v9L12 21l-8-4.5v-9zM4 7.5l8 4.5l8-4.5M12 12v9",
  sources: "M4 9.5v5h3.5L12 19V5L7.5 9.5zM15.5 9a4.5 4.5 0 0 1 0 6M18.5 6a8.5 8.5 0 0 1 0 12",
  seats: "M7 12V5a1 1 0 0 1 1-1h8a1 1 0 0 1 1 1v7M5 12h14v4H5zM7 16v4M17 16v4",
  panels: "M3 11l6-4h12l-6 4zM10 7V3M17 7V3M6 21l6-7l6 7",
  options: "M4 5h7v14H4zM14 5h6v14h-6M14 9v2M14 14v1",
  export: "M12 4v11M7.5 10.5L12 15l4.5-4.5M5 16v4h14v-4",
  settings: "M4 7h9M17 7h3M4 17h3M11 17h9M15 4.5v5M9 14.5v5",
  undo: "M8 5L4 9l4 4M4 9h10a5 5 0 0 1 0 10h-3",
  redo: "M16 5l4 4l-4 4M20 9H10a5 5 0 0 0 0 10h3",
  upload: "M12 16V5M7.5 9.5L12 5l4.5 4.5M5 16v4h14v-4",
};

export type IconName = keyof typeof STROKES;

export function icon(name: IconName): Markup {
  return markup(
    "svg",
    { class: "icon", viewBox: "0 0 24 24", "aria-hidden": "true" },
    markup("path", { d: STROKES[name] }),
  );
}
