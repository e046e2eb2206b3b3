import { readFileSync } from "node:fs";
import { basename, extname, join } from "node:path";
import type { Page } from "playwright-core";
import type { Results } from "../../../pipeline/formats/results.ts";
import { formatFigure, MAIN_FIGURES } from "../../../viewer/shared/figures.ts";
import { userOf } from "../../support/user.ts";

export interface Job {
  /** The server's folder, and a model that lies elsewhere. */
  folder: string;
  model: string;
  /** The start of the name of the room to pick, if the model has several. */
  room?: string;
  /** Called at each screen. */
  look?(screen: string): Promise<void>;
  /** Called once the job is open. */
  opened?(): Promise<void>;
}

export const DATASHEET = { 125: 0.15, 250: 0.3, 500: 0.45, 1000: 0.5, 2000: 0.55, 4000: 0.5 };

/** From the start page to a report that compares two designs. Gives what the page showed, and the files that it made. */
export async function doWholeJob(page: Page, { folder, model, room, look = async () => {}, opened }: Job) {
  const user = userOf(page);
  await user.sees(".call", "Drop a model here");
  await look("start");
  await user.drop(model);
  await page.locator(".person").waitFor();
  if (room) {
    await user.pick("Room", room);
    await page.locator(`[placeholder^="${room}"]`).waitFor();
  }
  await user.pick("The room is for", "Classroom");
  await page.locator('#questions [aria-disabled="false"]').waitFor();
  await look("model");
  await user.press("Start the job");
  await page.locator(".marker").first().waitFor();
  await opened?.();

  await user.press("Set a target");
  await user.pick("Standard to meet", "DIN 18041: A3");
  await user.sees("#summary .target", "A3");
  await look("brief");

  await user.step("Surfaces");
  await look("surfaces");
  await page.locator(".surfaces button").first().click();
  const surface = await page.locator(".subject").evaluate((heading) => heading.firstChild.textContent);
  await user.press("Datasheet");
  await user.type("Paste a datasheet's row", Object.values(DATASHEET).join("\t"));
  await user.type("Product name", "Felt <b>40</b>");
  await look("datasheet");
  await user.press("Use it");
  await user.sees(".coefficients", "0.45");

  await user.step("Seats");
  await user.press("Add a seat");
  await user.type("Name of seat", "back row");
  await user.button("Seat back row").waitFor();
  await look("seats");

  await user.step("Options");
  await user.type("Name of a new option", "with raft");
  await user.press("Start an option");
  await user.sees(".options .chosen", "with raft");
  await user.step("Panels");
  await user.press("Add a ceiling raft");
  await user.type("Tilt (°) of raft", "7,5");
  await user.answered();
  // This could be 1200 as well, and so is refused.
  await user.type("Tilt (°) of raft", "1,200");
  await user.step("Panels");
  await user.answered();
  const tilt = await user.labelled("Tilt (°) of raft").inputValue();
  await page.locator(".landing").first().waitFor({ state: "attached" });
  await look("panels");

  await user.step("Results");
  await user.upToDate();
  await user.sees(".choosable thead", "B − A");
  const shown = await page
    .locator(".choosable tbody tr")
    .evaluateAll((rows) =>
      rows.map((row) =>
        [row.querySelector("b"), ...row.querySelectorAll(".predicted")].map((cell) => cell.textContent),
      ),
    );
  await look("comparison");

  await user.step("Export");
  await user.type("Project", "Hill School <i>");
  await user.type("Client", "The council");
  const download = page.waitForEvent("download");
  await user.press("Export the report");
  const report = readFileSync(await (await download).path(), "utf8");
  await look("export");
  await user.press("Save");
  await page.locator("button.primary:disabled", { hasText: "Save" }).waitFor();
  return { surface, tilt, shown, report, scenePath: join(folder, `${basename(model, extname(model))}.json`) };
}

/** The table that the page should show for those results: each figure at the new seat. */
export function tableOf(designs: Results[]) {
  const pairs = designs.map((results) => results.pairs.find(({ receiver }) => receiver === "back row"));
  return MAIN_FIGURES.map((name) => [
    name,
    ...pairs.map(({ singleNumbers }) => formatFigure(name, singleNumbers[name])),
  ]);
}
