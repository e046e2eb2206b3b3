import type { Report } from "../../workflows/report/types.ts";
import { type Markup, markup } from "../shared/markup.ts";
import type { Section } from "./parts.ts";

export function letterhead({ title, details, entries, detailed }: Report, sections: readonly Section[]): Markup {
  const { project, client, author, date, logo } = details;
  const descriptions = new Set(detailed.map(({ results }) => results.scene.description));
  const facts = Object.entries({
    Project: project !== title && project,
    Room: entries.length === 1 && entries[0].label !== title && entries[0].label,
    Client: client,
    Author: author,
    Date: date && dateInWords(date),
  }).flatMap(([term, text]) => (text ? markup("div", {}, markup("dt", {}, term), markup("dd", {}, text)) : []));
  const links = sections.map((section, index) => markup("a", { href: `#section-${index + 1}` }, section.title));
  return markup(
    "header",
    {},
    logo && markup("img", { class: "logo", src: logo, alt: "Logo" }),
    markup("p", { class: "kicker" }, "Room acoustics report"),
    markup("h1", {}, title),
    descriptions.size === 1 && [...descriptions].map((text) => text && markup("p", { class: "lead" }, text)),
    facts.length > 0 && markup("dl", { class: "facts" }, facts),
    markup("nav", { "aria-label": "Contents" }, links),
  );
}

/** 2026-03-14 becomes 14 March 2026. Anything else stays as it was written. */
function dateInWords(text: string): string {
  const day = new Date(`${text}T00:00:00Z`);
  if (Number.isNaN(day.getTime()) || day.toISOString().slice(0, 10) !== text) return text;
  return new Intl.DateTimeFormat("en-GB", { dateStyle: "long", timeZone: "UTC" }).format(day);
}

const MAX_FOOTER_LETTERS = 100;

/** The foot of every printed page. All but letters and digits are escaped, so no text can end the style. */
export function footerStyle({ title, details: { author, date } }: Report): string {
  const letters = [...[title, author, date && dateInWords(date)].filter(Boolean).join(" · ")];
  const shown = letters.length > MAX_FOOTER_LETTERS ? [...letters.slice(0, MAX_FOOTER_LETTERS), "…"] : letters;
  const escaped = shown.map((letter) =>
    /[a-z\d]/i.test(letter) ? letter : `\\${letter.codePointAt(0)?.toString(16)} `,
  );
  return `@page{@bottom-left{content:"${escaped.join("")}"}}`;
}
