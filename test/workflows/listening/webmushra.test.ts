import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { configurationOf } from "../../../workflows/listening/webmushra/configuration.ts";
import { formatYaml } from "../../../workflows/listening/webmushra/yaml.ts";
import { makeSmallTest } from "./small-test.ts";

async function exportOf(settings: object) {
  const made = await makeSmallTest({ scenes: ["dead.json", "live.json"], ...settings }, { webmushra: true });
  const { pages } = JSON.parse(JSON.stringify(configurationOf(made.manifest, "id")));
  const [, ...trials] = pages.find(Array.isArray);
  const [dead, live] = made.manifest.stimuli.map(({ file }) => file.replace("audio", "configs/resources/audio/id"));
  return { ...made, pages, trials, dead, live };
}

it("exports a test with a reference as MUSHRA pages, with every sound that they name", async () => {
  const { folder, manifest, trials, dead, live, warnings } = await exportOf({
    reference: "live",
    attributes: ["a", "b"],
    repeats: 2,
  });
  expect(trials).toMatchObject(
    [..."abab"].map((id) => ({ type: "mushra", id, strict: true, reference: live, stimuli: { dead } })),
  );
  expect(Object.keys(trials[0].stimuli)).toEqual(["dead"]);
  expect(warnings).toContainEqual(expect.stringContaining("0 to 100"));

  const yaml = readFileSync(join(folder, manifest.webMushra?.[0] ?? ""), "utf8");
  const paths = new Set(yaml.match(/configs\/resources[^"]+/g));
  expect(paths.size).toBe(3);
  for (const path of paths) {
    const original = readFileSync(join(folder, "audio", path.slice(-16)));
    expect(readFileSync(join(folder, "webmushra", path)).equals(original)).toBe(true);
  }
});

it("exports other ratings on their own scale, with texts that stay text", async () => {
  const { pages, trials, live } = await exportOf({
    instructions: ["<b>Listen</b>", "Rate"],
    scale: { min: -1, max: 1 },
  });
  expect(pages[0].content).toBe("&#60;b&#62;Listen&#60;/b&#62;<br><br>Rate");
  expect(trials).toHaveLength(2);
  expect(trials).toContainEqual(
    expect.objectContaining({
      type: "likert_single_stimulus",
      id: "clarity",
      stimuli: { live },
      response: ["-1", "0", "1"].map((value) => ({ value, label: value })),
    }),
  );
  expect(pages.at(-1)).toMatchObject({ type: "finish", writeResults: true, questionnaire: [{ name: "listener" }] });
});

it("exports ABX as paired comparisons", async () => {
  const { trials, dead, live } = await exportOf({ method: "abx", attributes: undefined, repeats: 3 });
  expect(trials).toMatchObject(
    Array(3).fill({ type: "paired_comparison", id: "dead", reference: dead, stimuli: { live } }),
  );
});

it("refuses names that webMUSHRA keeps for itself or cannot send", async () => {
  const scenes = [{ file: "dead.json", name: "anchor35" }, "live.json"];
  await expect(exportOf({ scenes, reference: "live" })).rejects.toThrow(/keeps the name "anchor35"/);
  await expect(exportOf({ attributes: ["warm & full"] })).rejects.toThrow(/would lose or garble/);
});

it("writes block YAML", () => {
  expect(formatYaml({ pages: [["random", { id: 'a: "b"', stimuli: { "1 #x": "y" } }], { size: 2, on: true }] })).toBe(
    `pages:
  -
    - "random"
    - id: "a: \\"b\\""
      stimuli:
        "1 \\u0023x": "y"
  - size: 2
    "on": true
`,
  );
});
