import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { renderScene } from "../../../pipeline/run/render-scene.ts";
import { listSceneFiles } from "../../../scene/scene-files.ts";
import { scratchFolder } from "../../support/command.ts";
import { writeScene } from "../../support/scenes.ts";
import { rendered, reportOn } from "./results.ts";

const LOGO = '<?xml version="1.0"?>\n<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"/>';
const report = {
  project: "School",
  client: "Council",
  author: "Ann",
  date: "2026-03-04",
  logo: "logo.svg",
  comments: "One.\n\n<b>Two</b>",
};

it("takes the letterhead from the scene, whose trace it leaves alone, and needs only the result's folder", async () => {
  const { loaded, folder, out } = writeScene({ report });
  writeFileSync(join(folder, "logo.svg"), LOGO);
  expect(listSceneFiles(loaded.scene)).toContain("logo.svg");
  const results = await renderScene(loaded, out, { content: "parameters" });
  const { results: bare } = await rendered({}, "parameters");
  expect([results.traceInputs, results.pairs]).toEqual([bare.traceInputs, bare.pairs]);

  rmSync(join(folder, "logo.svg"));
  const { text, html } = await reportOn([out]);
  expect(text).toMatch(/report School Room \S+ Client Council Author Ann Date 4 March 2026/);
  expect(text).toContain("comments One. <b>Two</b>");
  expect(html).toContain(`src="data:image/svg+xml;base64,${btoa(LOGO)}"`);

  const changed = await reportOn([out], { details: { client: "", date: "2026-02-31", logo: "" } });
  expect(changed.text).toMatch(/Room \S+ Author Ann Date 2026-02-31/);
  expect(changed.html).not.toContain("<img");
});

it.each([
  ["%PDF-1.7", "must be a PNG, JPEG, WebP or SVG"],
  [LOGO.padEnd(2_000_001), "up to 2 MB"],
])("refuses a logo that cannot be shown, before tracing (%#)", async (content, message) => {
  const logo = join(scratchFolder(), "logo.svg");
  writeFileSync(logo, content);
  await expect(rendered({ report: { logo } }, "parameters")).rejects.toThrow(message);
});
