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
import { auralize, scratchFolder } from "../../support/command.ts";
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
  it("averages the pairs, and needs no mesh or sound", async () => {
    const [far, near] = results.pairs.map(({ singleNumbers }) => singleNumbers.G as number);
    const { text, html, warnings } = await reportOn([plain.out]);
    expect(text).toContain(`Strength (G) ${((far + near) / 2).toFixed(1)} dB`);
    expect(text).toContain(`${far.toFixed(1)} to ${near.toFixed(1)} dB`);
    expect(text).toContain("Too low (0.7 to 1 s)");
    expect(text).toContain(results.findings[0].message);
    expect(text).toContain("Positions in plan");
    expect(html).not.toMatch(/<audio|<script|NaN|undefined|Infinity/);
    expect(warnings).toEqual([]);
  });

  it("holds a scene that gives the same figures again", async () => {
    const { text } = await reportOn([plain.out]);
    const path = join(plain.folder, "again.json");
    writeFileSync(path, /\{\n.*\n\}/s.exec(text)?.[0] ?? "");
    const again = await renderScene(await loadScene(path), scratchFolder(), { content: "parameters" });
    expect(again.pairs).toEqual(results.pairs);
  });

  it("takes its figures from the seat map if there are no receivers", async () => {
    const { out } = await rendered({ receivers: [], seatMap: { surfaces: ["floor"], spacing: 2 } }, "parameters");
    const strengths: number[] = JSON.parse(readFileSync(join(out, "seats.json"), "utf8")).sources[0].singleNumbers.G;
    const { text } = await reportOn([out]);
    expect(text).toContain(`Strength (G) ${(strengths.reduce((a, b) => a + b) / strengths.length).toFixed(1)} dB`);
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
  it("gives differences from the first in JND: 5 % of its T30, and 1 dB of C80", async () => {
    const { text } = await reportOn([design("bare", { T30: 2, C80: 0 }), design("draped", { T30: 1.5, C80: 2 })]);
    expect(text).toContain("Reverberation time ▲ 2.00 ▲ 1.50 −5.0");
    expect(text).toContain("Clarity for music 0.0 2.0 +2.0");
    expect(text).toContain("Against A, it is drier (5.0 JND) and clearer in music (2.0 JND).");
  });

  it("does not call the tracing's noise a difference", async () => {
    const { text, html } = await reportOn([
      design("a", { T30: 2 }, { T30: 0.1 }),
      design("b", { T30: 1.8 }, { T30: 0.1 }),
    ]);
    expect(text).toContain("may be the tracing's noise");
    expect(html).not.toContain('class="jnd" style');
  });

  it("lists what differs between the scenes, and tells apart two of one name", async () => {
    const materials = { floor: { absorption: 0.1, scattering: 0.3 }, "*": { absorption: 0.5, scattering: 0.3 } };
    const other = await rendered(
      { use: "speech", receivers: TWO_SEATS, materials, air: { humidity: 30 } },
      "parameters",
    );
    const { text } = await reportOn([plain.out, other.out]);
    expect(text).toContain("Setting A B Surface floor α 0.50, s 0.30 α 0.10, s 0.30 air.humidity 50 30 α is");
    expect(text).toContain(`B ${other.out}`);
  });
});

describe("a report of a batch", () => {
  it("lists 300 jobs and the one that failed, in under 500 kB", async () => {
    const { text, byteCount, resultCount, warnings } = await reportOn([await batchOf(results, 300)]);
    expect(resultCount).toBe(300);
    expect(text).toContain("1.00 s 1.00 s in no. 1 3.99 s in no. 300");
    expect(text).toContain("300 299, curtain ▲ 3.99 +59.8");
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
    const { status, stdout, stderr } = await auralize(["report", plain.out, "--out", out, "--title", "Option 3"]);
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
