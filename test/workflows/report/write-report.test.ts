import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { InputError } from "../../../base/input-error.ts";
import type { Results } from "../../../pipeline/formats/results.ts";
import { loadScene } from "../../../pipeline/inputs/load-scene.ts";
import { renderScene } from "../../../pipeline/run/render-scene.ts";
import { MAX_RESULTS } from "../../../workflows/report/find-results.ts";
import { gatherReport } from "../../../workflows/report/gather-report.ts";
import { writeReport } from "../../../workflows/report/write-report.ts";
import { scratchFolder } from "../../support/command.ts";
import { runInThisProcess } from "../../support/in-process.ts";
import { batchOf, rendered, reportOn, TWO_SEATS, withFigures } from "./results.ts";

let plain: Awaited<ReturnType<typeof rendered>>;
let results: Results;

beforeAll(async () => {
  plain = await rendered({ use: "speech", receivers: TWO_SEATS }, "parameters");
  results = plain.results;
});

const design = (name: string, figures: object, errors: object = { T30: 0.001, C80: 0.01 }) =>
  withFigures({ ...results, name }, scratchFolder(), figures, errors);

describe("a report of one result", () => {
  it("averages the pairs, leads with ranges, and needs no mesh or sound", async () => {
    const [far, near] = results.pairs.map(({ singleNumbers }) => singleNumbers.G as number);
    const { text, html, warnings } = await reportOn([plain.out]);
    const [low, high, mean] = /Strength \(G\) (\S+)–(\S+) dB predicted (\S+) dB/.exec(text)?.slice(1).map(Number) ?? [];
    expect(mean).toBeCloseTo((far + near) / 2, 1);
    expect([low < mean, mean < high]).toEqual([true, true]);
    expect(text).toContain(`${far.toFixed(1)} to ${near.toFixed(1)}`);
    expect(text).toContain("The room does not meet the recommendations for speech.");
    expect(text).toContain("The room is too dry.");
    expect(text).toContain(results.findings[0].message);
    expect(text).toContain("Positions in plan");
    expect(html).not.toMatch(/<audio|<script|NaN|undefined|Infinity/);
    expect(warnings).toEqual([]);
  });

  it.each([
    [{ max: 2 }, "The room meets the brief. The one limit is met."],
    [{ min: 2 }, "The room does not meet the brief. The one limit is missed."],
    [undefined, "It is too close to call whether the room meets the brief."],
  ])("opens with the verdict on a T30 of %j", async (limit, sentence) => {
    const T30 = limit ?? { max: results.pairs[0].singleNumbers.T30 };
    const { out } = await rendered({ receivers: TWO_SEATS, target: { T30 } }, "parameters");
    expect((await reportOn([out])).text).toContain(`Verdict ${sentence}`);
  });

  it("says up front that a trace did not converge, and keeps other warnings for the appendix, in words", async () => {
    const sources = results.sources.map((source) => ({ ...source, converged: false }));
    const warnings = [`${plain.path}: model.ignore has "X", which matches nothing in the model.`];
    const { text } = await reportOn([withFigures({ ...results, sources, warnings }, scratchFolder(), {})]);
    expect(text).toMatch(/did not converge\..*Strength \(G\).*for the modeller [^.]*leave out[^.]* "X"/s);
    expect(text).not.toMatch(/[{}]|\.json|\b[a-z]+\.[a-z]{4}|\b[a-z]{3,}[A-Z]/);
  });

  it("offers a scene that gives the same figures again", async () => {
    const { html } = await reportOn([plain.out]);
    const path = join(plain.folder, "again.json");
    writeFileSync(path, Buffer.from(/data:application\/json;base64,([^"]*)/.exec(html)?.[1] ?? "", "base64"));
    const again = await renderScene(await loadScene(path), scratchFolder(), { content: "parameters" });
    expect(again.pairs).toEqual(results.pairs);
  });

  it("takes its figures from the seat map if there are no receivers", async () => {
    const { out } = await rendered({ receivers: [], seatMap: { surfaces: ["floor"], spacing: 2 } }, "parameters");
    const strengths: number[] = JSON.parse(readFileSync(join(out, "seats.json"), "utf8")).sources[0].singleNumbers.G;
    const { text } = await reportOn([out]);
    expect(text).toContain(`predicted ${(strengths.reduce((a, b) => a + b) / strengths.length).toFixed(1)} dB`);
    expect(text).toContain("Seat maps");
  });

  it("shows dashes for a room with no decay", async () => {
    const { out } = await rendered({ materials: { "*": { absorption: 1 } } });
    const { text, html } = await reportOn([out], { clips: false });
    expect(text).toContain("Reverberation (T30) –");
    expect(html).not.toMatch(/<audio|NaN|undefined|Infinity/);
  });

  it("leaves out what has been deleted from the folder, and says so", async () => {
    const { out } = await rendered();
    for (const name of readdirSync(out)) if (name !== "results.json") rmSync(join(out, name), { recursive: true });
    const { warnings, text } = await reportOn([out]);
    expect(warnings.map((warning) => warning.split(".")[0])).toEqual([
      "An echogram is left out",
      "The model is left out",
      "The sound is left out",
    ]);
    expect(text).toContain("The model is left out");
    expect(text).not.toContain(out);
  });
});

describe("a comparison", () => {
  it("gives differences from the first in their own unit, with their audibility", async () => {
    const { text } = await reportOn([design("bare", { T30: 2, C80: 0 }), design("draped", { T30: 1.4, C80: 2 })]);
    expect(text).toContain("−0.60 s Obvious −6.0 JND");
    expect(text).toMatch(/\+2\.0 dB Clearly audible (, but not certain )?\+2\.0 JND/);
    expect(text).toContain("it is drier (T30 −0.60 s, obvious) and clearer in music (C80 +2.0 dB, clearly audible).");
  });

  it("says when the seats are not the same", async () => {
    const receivers = results.receivers.with(0, { ...results.receivers[0], position: [1, 1, 1] });
    const { text } = await reportOn([plain.out, withFigures({ ...results, receivers }, scratchFolder(), {})]);
    expect(text).toContain('A and B do not have the same receivers ("far")');
  });

  it("does not call the tracing's noise a difference", async () => {
    const { text, html } = await reportOn([
      design("a", { T30: 2 }, { T30: 0.1 }),
      design("b", { T30: 1.8 }, { T30: 0.1 }),
    ]);
    expect(text).toContain("no more than the calculation's noise");
    expect(html).not.toContain('class="heard"');
  });

  it("lists what differs between the scenes, and tells apart two of one name", async () => {
    const materials = { floor: { absorption: 0.1, scattering: 0.3 }, "*": { absorption: 0.5, scattering: 0.3 } };
    const other = await rendered(
      { use: "speech", receivers: TWO_SEATS, materials, air: { humidity: 30 } },
      "parameters",
    );
    const { text } = await reportOn([plain.out, other.out]);
    expect(text).toMatch(
      /Item A B Surface floor 35 m²: absorbs 0.50, scatters 0.30 35 m²: absorbs 0.10, .* Humidity \(%\) 50 30/,
    );
    expect(text).toMatch(/T30, s \S+ \S+ [+−]?0\.\d\d to \+0\.\d\d \+0\.\d\d s/);
    expect(text).toContain(`B ${other.results.name} (2)`);
  });
});

describe("a report of a batch", () => {
  it("lists 300 jobs and the one that failed, in under 500 kB", async () => {
    const { text, byteCount, resultCount, warnings } = await reportOn([await batchOf(results, 300)]);
    expect(resultCount).toBe(300);
    expect(text).toMatch(/ s in no\. 1 \S+ s in no\. 300/);
    expect(text).toMatch(/300 299; curtain † ✕ Missed ▲ \S+ 3\.99 \(\+2\.99\)/);
    expect(text).toContain("broken No curtain there.");
    expect(warnings).toEqual(["1 job has no result. The report says why."]);
    expect(byteCount).toBeLessThan(500_000);
  });

  it("takes a job that is named first as the reference", async () => {
    const folder = await batchOf(results, 8);
    const { entries, detailed } = await gatherReport([join(folder, "job-5"), folder]);
    expect(entries.map(({ swept }) => swept.get("depth"))).toEqual([5, 0, 1, 2, 3, 4, 6, 7]);
    expect(detailed.map(({ label }) => label)).toEqual(["job-5"]);
  });

  it("refuses one past the limit before reading any job", async () => {
    const folder = await batchOf(results, 1);
    const index = JSON.parse(readFileSync(join(folder, "batch.json"), "utf8"));
    const jobs = Array.from({ length: MAX_RESULTS + 1 }, (_, job) => ({ ...index.jobs[0], folder: `absent-${job}` }));
    writeFileSync(join(folder, "batch.json"), JSON.stringify({ ...index, jobs }));
    await expect(gatherReport([folder])).rejects.toThrow("2,001 results are over a report's limit of 2,000");
  });
});

describe("the command", () => {
  it("writes the same bytes as the function, under a title of the user's", async () => {
    const out = join(scratchFolder(), "new", "report.html");
    const { status, stdout, stderr } = await runInThisProcess([
      "report",
      plain.out,
      "--out",
      out,
      "--title",
      "Option 3",
    ]);
    expect({ status, stdout, stderr }).toEqual({ status: 0, stdout: `${out}: 1 result, 0.1 MB\n`, stderr: "" });
    expect(readFileSync(out, "utf8")).toBe((await reportOn([plain.out], { title: "Option 3" })).html);
  });

  it("refuses bad input, and loses nothing", async () => {
    const [empty, cut, edited] = [scratchFolder(), scratchFolder(), scratchFolder()];
    const stored = readFileSync(join(plain.out, "results.json"), "utf8");
    writeFileSync(join(cut, "results.json"), stored.slice(0, 500));

    writeFileSync(join(edited, "results.json"), JSON.stringify({ ...results, findings: undefined }));
    const out = join(empty, "report.html");
    const cases = [
      [empty, out, "holds no results.json"],
      [plain.path, out, "it is not a folder"],
      [cut, out, "it is damaged"],
      [edited, out, "it is damaged"],

      [plain.out, join(empty, "report.pdf"), "print that to PDF"],
      [plain.out, join(plain.out, "results.json"), "is not a web page"],
      [plain.out, empty, "it is a folder"],
    ];
    for (const [folder, path, message] of cases) {
      const error = await writeReport([folder], path).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(InputError);
      expect(error.message).toContain(message);
    }
    expect(existsSync(out)).toBe(false);
    expect(readdirSync(empty)).toEqual([]);
    expect(readFileSync(join(plain.out, "results.json"), "utf8")).toBe(stored);
  });
});
