import type { Finding } from "../../../acoustics/findings/findings.ts";
import { USES } from "../../../acoustics/findings/uses.ts";
import { inPlainWords } from "../../report/wording/messages.ts";
import { button, note } from "../../shared/controls.ts";
import { type Content, element } from "../../shared/dom.ts";
import type { Choices, Shown, View } from "../view.ts";
import { block, designHeading } from "./parts.ts";

export function findingsTab(view: View): Content {
  return view.shown.map((design) => {
    const { findings, warnings } = design.results;
    return block(
      designHeading(design, view),
      design.kind !== "result" &&
        view.state.editing?.stage === "estimated" &&
        note("From a quick estimate: these may change."),
      findings.length === 0 && element("p", { class: "finding good" }, allIsWell(design)),
      findings.map((finding) =>
        element(
          "p",
          { class: "finding" },
          `${inPlainWords(finding.message)} `,
          !design.isCompared && showButton(finding, view),
        ),
      ),
      warnings.map((warning) => warningNotice(warning, view)),
    );
  });
}

function warningNotice(warning: string, { scene, choose }: View): HTMLElement {
  const check = button("Check under Surfaces", () => choose({ tab: "room", surface: undefined }), { class: "link" });
  return element(
    "p",
    { class: "notice" },
    `${inPlainWords(warning)} `,
    scene && warning.includes("only a guess") && check,
  );
}

function allIsWell({ results: { scene } }: Shown): string {
  return scene.use
    ? `The figures are within the ranges for ${USES[scene.use].title}, and no echo was found.`
    : "No echo was found. To have the figures judged as well, say under Brief what the room is for.";
}

function showButton(finding: Finding, view: View): HTMLElement {
  const { receiver, source = view.choices.source } = finding;
  const isOnMap = receiver !== undefined && !view.shown[0].results.receivers.some(({ name }) => name === receiver);
  const where = isOnMap ? whereOnMap(finding) : { seat: receiver ?? view.choices.seat, ...whereToLook(finding) };
  const show = (): void => view.choose({ source, ...where });
  return button("Show", show, { class: "link" });
}

function whereOnMap(finding: Finding): Partial<Choices> {
  if (finding.kind === "range") return { tab: "seats", seatFigure: finding.parameter, mappedSystem: undefined };
  return { tab: "seats", mappedSystem: finding.kind === "echo" ? finding.system : undefined };
}

function whereToLook(finding: Finding): Partial<Choices> {
  if (finding.kind === "range") return { tab: "figures", figure: finding.parameter };
  if (finding.kind === "echo") return { tab: "reflections", spanSeconds: finding.delaySeconds < 0.18 ? 0.2 : 1 };
  return { tab: "bass", toneHz: finding.frequencyHz };
}
