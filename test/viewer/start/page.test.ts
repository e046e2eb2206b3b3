import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { loadScene } from "../../../pipeline/inputs/load-scene.ts";
import { renderScene } from "../../../pipeline/run/render-scene.ts";
import type { LoadedScene } from "../../../scene/check-scene.ts";
import { applyOption } from "../../../scene/options.ts";
import { serveViewer } from "../../../workflows/browser/serve-viewer.ts";
import { launchBrowser, noChromium, openPage } from "../../support/browser.ts";
import { scratchFolder } from "../../support/command.ts";
import { accessibilityFaults } from "../../support/user.ts";
import { box, toObj } from "../../tracing/shapes.ts";
import { DATASHEET, doWholeJob, tableOf } from "./whole-job.ts";

describe.skipIf(noChromium)("a whole job in Chromium", () => {
  it("goes from a dropped model to a report, and leaves a scene that renders to the page's figures", async () => {
    const [folder, model] = [scratchFolder(), join(scratchFolder(), "class room.obj")];
    writeFileSync(model, toObj(box(4, 3, 2.6)));
    const [viewer, browser] = await Promise.all([serveViewer([], { folder }), launchBrowser()]);
    onTestFinished(() => Promise.all([browser.close(), viewer.close()]));
    const { page, problems } = await openPage(browser, viewer.url, { viewport: { width: 1100, height: 660 } });
    page.setDefaultTimeout(150_000);
    const faults: string[] = [];
    const look = async (screen: string) => {
      if (screen === "datasheet") faults.push(...(await accessibilityFaults(page)));
    };
    // A change on disk is followed, and this one keeps the test short.
    const opened = async () => {
      const path = join(folder, "class room.json");
      const { sources, ...scene } = JSON.parse(readFileSync(path, "utf8"));
      const quick = {
        tracing: { rays: 200, specularOrder: 1, diffraction: false },
        waves: false,
        output: { sampleRate: 16_000 },
      };
      writeFileSync(path, JSON.stringify({ ...scene, ...quick, sources: [{ ...sources[0], audio: undefined }] }));
    };
    const { surface, tilt, shown, report, scenePath } = await doWholeJob(page, { folder, model, look, opened });

    const scene = JSON.parse(readFileSync(scenePath, "utf8"));
    expect(scene).toMatchObject({ target: "din-18041-a3", library: { "Felt <b>40</b>": { absorption: DATASHEET } } });
    expect(JSON.stringify(scene.materials[surface])).toContain("Felt");
    expect(Object.keys(scene.options["with raft"]).sort()).toEqual(["materials.raft", "panels.raft"]);
    expect(tilt).toBe("7.5");
    const loaded = await loadScene(scenePath);
    const render = (each: LoadedScene) => renderScene(each, scratchFolder(), { content: "parameters" });
    expect(shown).toEqual(tableOf([await render(loaded), await render(applyOption(loaded, "with raft"))]));
    for (const text of ["with raft", "back row", "Hill School &#60;i&#62;"]) expect(report).toContain(text);
    expect(report).not.toMatch(/<b>40|School <i>/);
    expect([faults, problems]).toEqual([[], []]);
  }, 400_000);
});
