import * as z from "zod";
import { path } from "../base/json/values.ts";

const line = z.string().max(300).optional();

/** What a report says besides its figures. Nothing is traced or rendered with it. */
export const reportDetails = z.strictObject({
  project: line.describe("The project's name, which heads the report."),
  client: line.describe("Whom the report is for."),
  author: line.describe("Who wrote it, and their firm."),
  date: line.describe("Such as 2026-03-14, or any words. Without it the report has no date."),
  logo: path.optional().describe("A PNG, JPEG, WebP or SVG image of up to 2 MB."),
  comments: z.string().max(50_000).optional().describe("The author's own words. A blank line starts a paragraph."),
});

export type ReportDetails = z.output<typeof reportDetails>;
