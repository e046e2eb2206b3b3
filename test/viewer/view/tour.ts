// Every screen of the viewer, reached by keyboard, in a job that has one of everything.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { userOf } from "../../support/user.ts";
import { box, toObj } from "../../tracing/shapes.ts";

export type Look = (screen: string) => Promise<void>;

/** The buttons under each of these plots pick what a click on it would. In the walk, the arrows do what dragging does. */
export const OTHER_WAYS = ".echogram, .seat-plan, .walk-pad, dialog";

export function writeFullJob(folder: string) {
  writeFileSync(join(folder, "room.obj"), toObj(box(9, 5, 3)));
  const desks = [3, 4.5, 6, 7.5].map((x, index) => ({ name: `desk ${index + 1}`, position: [x, 2.2, 1.2] }));
  const scene = {
    name: "Seminar room",
    model: { file: "room.obj", units: "m", up: "z" },
    materials: {
      floor: "carpet-thin-on-underlay",
      ceiling: { material: "plasterboard-on-studs", guess: true },
      "*": { material: "plaster-on-block", scattering: 0.3 },
    },
    use: "classroom",
    target: { standard: "din-18041-a3", STI: { min: 0.6 } },
    backgroundNoiseDb: 35,
    sources: [
      { name: "teacher", position: [1.2, 2.6, 1.5], directivity: "talker", levelDb: 60 },
      { name: "fill", position: [5, 4.4, 2.5], directivity: "cardioid", aim: [1, -1, -0.5], levelDb: 60 },
    ],
    systems: [{ name: "speech system", sources: ["teacher", "fill"] }],
    receivers: desks,
    deskLines: [{ name: "middle row", source: "teacher" }],
    seatMap: { surfaces: ["floor"], spacing: 1.5 },
    options: { "tiled ceiling": { "materials.ceiling": "ceiling-tiles-fissured" } },
    tracing: { rays: 4000 },
    waves: { upToHz: 120 },
    output: { sampleRate: 16_000 },
  };
  writeFileSync(join(folder, "room.json"), JSON.stringify(scene));
  return join(folder, "room.json");
}

/** What a scene and a result both have. */
export async function tourResults(page: Page, look: Look) {
  const user = userOf(page);
  await user.step("Results");
  for (const tab of ["Figures", "Findings", "Reflections", "Bass", "Seat map"]) {
    await page.locator(".panel-head").getByRole("button", { name: tab }).press("Enter");
    await page.locator(`.tab:not([hidden])[aria-label="${tab}"]`).waitFor();
    if (tab === "Reflections") await user.press("Later arrival");
    await look(tab);
  }
  await user.pick("Mapped source or system", "System: ");
  await look("Seat map of a system");
  for (const step of ["Brief", "Surfaces", "Export"]) {
    await user.step(step);
    await page.locator(`.tab:not([hidden])[aria-label="${step}"]`).waitFor();
    await look(step);
  }
}

export async function tourEditing(page: Page, look: Look) {
  const user = userOf(page);
  const settle = async (screen: string) => {
    await user.upToDate();
    await look(screen);
  };
  await user.step("Surfaces");
  await user.press(/^ceiling/);
  for (const way of ["Library", "Datasheet", "Layers", "Relief"]) {
    await user.press(way);
    await settle(way);
  }
  await user.step("Brief");
  await user.type("Number of people", "12");
  await user.labelled("Absorption of a person at 500 Hz").waitFor();
  await settle("People");
  await user.press("Undo");
  await user.sees("#problems", "Undone: Change the people");
  await settle("Undone");
  for (const step of ["Sources", "Seats"]) {
    await user.step(step);
    await settle(step);
  }
  await user.type("Name of desk 1", "front desk");
  await user.answered();
  await page.locator('[aria-label="x of front desk"]:focus').waitFor();
  await user.step("Settings");
  await user.sees(".tool-heading", "Settings");
  for (const section of await page.locator(".folding > li > button b").allTextContents()) {
    await page.locator(".folding > li > button", { has: page.getByText(section, { exact: true }) }).press("Enter");
    await user.sees('.folding [aria-expanded="true"]', section);
    await settle(`Settings, ${section}`);
  }
  await user.step("Options");
  await user.press("Advise on Base design");
  await user.button("Try it as an option").first().waitFor();
  await settle("Advice");
  await user.press("Open tiled ceiling");
  await user.sees(".options .chosen", "tiled ceiling");
  await settle("Options");
  await user.step("Panels");
  await user.press("Add a ceiling raft");
  await page.locator(".landing").first().waitFor({ state: "attached" });
  await settle("Panels");
  await page.reload();
  await user.sees(".tool-heading", "PanelsEditing the option tiled ceiling");
  await user.upToDate();
}

export async function tourWalk(page: Page, look: Look) {
  await userOf(page).press("Walk");
  await page.locator("dialog:modal").waitFor();
  await look("Walk");
  await page.keyboard.press("Escape");
}
