import type { Report } from "../../../workflows/report/types.ts";
import { type Markup, markup } from "../../shared/markup.ts";
import { type Content, columns, entryName, figure, isSideBySide, note, type Section } from "../parts.ts";

function player(caption: Content, label: string, src: string): Markup {
  return figure(caption, markup("audio", { controls: true, preload: "metadata", "aria-label": label, src }));
}

export function listening(report: Report): Section {
  const { clips, entries } = report;
  if (!clips) return { title: "Listen", content: undefined };
  // Each seat's clips stand together, so that designs are compared at one seat.
  const seatOrder = [...new Set(clips.seats.map(({ receiver }) => receiver))];
  const players = clips.seats
    .toSorted((a, b) => seatOrder.indexOf(a.receiver) - seatOrder.indexOf(b.receiver))
    .map(({ entry, receiver, url }) =>
      player(
        [entryName(report, entry), isSideBySide(report) && ": ", receiver],
        `${entries[entry].label}: ${receiver}`,
        url,
      ),
    );
  const dry = "The recording, with no room";
  const content = [
    markup("p", { class: "print-only" }, "Open this report in a browser to hear its clips on headphones."),
    markup(
      "div",
      { class: "screen-only" },
      note(
        "Use headphones. The sound stops early, so that you hear it die away. ",
        players.length > 1 && "The seats share one gain, so a clip that is louder here is louder in the room. ",
        clips.sampleSounds.length > 0 &&
          `A scene with no recording plays synthetic ${clips.sampleSounds.join(" or ")} from its first source.`,
      ),
      columns(2, players, player(dry, dry, clips.dry)),
    ),
  ];
  return { title: "Listen", content };
}
