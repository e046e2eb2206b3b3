import { pathToFileURL } from "node:url";
import axe from "axe-core";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { launchBrowser, noChromium, openPage } from "../../support/browser.ts";
import { box } from "../../tracing/shapes.ts";
import { batchOf, rendered, reportOn, TWO_SEATS } from "../../workflows/report/results.ts";

const HOSTILE = "<img src=x onerror=alert(1)>";
const TABLET = { viewport: { width: 768, height: 1024 } };

const SECTIONS = [
  "Verdict",
  "The author's comments",
  "Against the brief",
  "Findings",
  "Listen",
  "Plan and section",
  "The figures",
  "Across the octave bands",
  "Warmth, intimacy and stage support",
  "Sound systems",
  "Open-plan office",
  "Seat maps",
  "Reflections and decay",
  "Materials",
  "About this report",
  "Appendix: notes for the modeller",
];

function hostileScene(absorption: number, content?: "parameters") {
  const changes = {
    name: `${HOSTILE} ${absorption}`,
    description: `</pre></title></style>${HOSTILE}`,
    use: "speech",
    report: { author: `"}</style>${HOSTILE}`, comments: HOSTILE },
    sources: [{ name: "talker", position: [1.5, 2, 1.5] }],
    systems: [{ name: HOSTILE, sources: ["talker"] }],
    deskLines: [{ name: "row", source: "talker", receivers: ["near", HOSTILE] }],
    materials: { [HOSTILE]: { absorption }, "*": { absorption: 0.5 } },
    receivers: [{ ...TWO_SEATS[0], name: HOSTILE }, TWO_SEATS[1], { name: "stand", position: [2.5, 2, 1.5] }],
    seatMap: content ? undefined : { surfaces: ["<img*"], spacing: 2 },
  };
  return rendered(changes, content, box(7, 5, 3).with(0, { ...box(7, 5, 3)[0], surface: HOSTILE }));
}

describe.skipIf(noChromium)("a report, opened from disk", () => {
  let browser: Browser;
  let folders: string[];
  beforeAll(async () => {
    browser = await launchBrowser();
    folders = [(await hostileScene(0.1)).out, (await hostileScene(0.8)).out];
  });
  afterAll(() => browser.close());

  async function open(paths: string[]) {
    const { page, problems } = await openPage(browser, pathToFileURL((await reportOn(paths)).path).href, TABLET);
    const facts = await page.evaluate(() => ({
      foreign: document.querySelectorAll("img, script, iframe, object").length,
      fetched: performance.getEntriesByType("resource").length,
      tooWide: [document.documentElement, ...Array.from(document.querySelectorAll(".table"))].filter(
        (node) => node.scrollWidth > node.clientWidth + 1,
      ).length,
    }));
    expect(facts).toEqual({ foreign: 0, fetched: 0, tooWide: 0 });
    return { page, problems, headings: await page.locator("h2").allTextContents() };
  }

  it("shows every part, keeps names as text, and has clips that play only when asked", async () => {
    const { page, problems, headings } = await open(folders.slice(0, 1));
    expect(headings).toEqual(SECTIONS);
    expect(await page.title()).toBe(`${HOSTILE} 0.1`);
    // As a receiver, twice, and as a surface.
    expect(await page.getByRole("rowheader", { name: HOSTILE, exact: true }).count()).toBe(3);
    expect(await page.getByRole("img", { name: "View of the room" }).count()).toBe(1);

    await page.waitForFunction(() =>
      Array.from(document.querySelectorAll("audio")).every((clip) => clip.readyState > 0),
    );
    const clips = await page
      .locator("audio")
      .evaluateAll((all: HTMLAudioElement[]) => all.map((clip) => [clip.duration, clip.paused]));
    expect(clips).toEqual([
      [8, true],
      [8, true],
      [8, true],
      [5.5, true],
    ]);
    await page.locator("audio").first().press("Space");
    await page.waitForFunction(() => (document.querySelector("audio")?.currentTime ?? 0) > 0);

    await page.emulateMedia({ media: "print" });
    expect(await page.locator("audio").first().isVisible()).toBe(false);
    expect(await page.getByRole("img", { name: "Section", exact: true }).isVisible()).toBe(true);
    expect(problems).toEqual([]);
  });

  it("compares two results, with maps of their difference", async () => {
    const { page, problems, headings } = await open(folders);
    expect(headings).toEqual(SECTIONS.toSpliced(3, 0, "What differs", "What will be heard"));
    expect(await page.getByRole("rowheader", { name: `Surface ${HOSTILE}` }).count()).toBe(1);
    expect(await page.getByRole("img", { name: "Seat map: Change in G (dB)" }).count()).toBe(1);
    await page.evaluate(axe.source);
    expect(await page.evaluate("axe.run().then(({ violations }) => violations.map(({ id }) => id))")).toEqual([]);
    expect(problems).toEqual([]);
  });

  it("plots a batch against what was swept", async () => {
    const { results } = await hostileScene(0.1, "parameters");
    const { page, problems } = await open([await batchOf(results, 20, HOSTILE)]);
    expect(await page.getByRole("heading", { name: `Against ${HOSTILE}` }).count()).toBe(1);
    expect(await page.locator("section", { hasText: "A design goes by" }).locator("tbody tr").count()).toBe(20);
    expect(problems).toEqual([]);
  });
});
