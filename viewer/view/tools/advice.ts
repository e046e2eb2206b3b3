import { LIMITED_FIGURES } from "../../../acoustics/targets/limit.ts";
import { variantOf } from "../../../scene/edit-scene.ts";
import { isSame } from "../../../scene/scene-differences.ts";
import type { SceneChanges } from "../../../scene/scene-keys.ts";
import type { SceneInput } from "../../../scene/schema.ts";
import type { Advice, Ranking, Treatment } from "../../../workflows/design/advice/types.ts";
import { inPlainWords } from "../../report/wording/messages.ts";
import { button, note } from "../../shared/controls.ts";
import { type Content, element } from "../../shared/dom.ts";
import { checkbox, checkboxGroup } from "../../shared/fields.ts";
import { formatNumber, formatSigned } from "../../shared/format.ts";
import { postJson } from "../../shared/requests.ts";
import { freeName } from "../adding.ts";
import { nameOfLimit } from "../panels/compliance.ts";
import { block, table } from "../panels/parts.ts";
import { overallVerdict } from "../verdicts.ts";
import type { Editor } from "../view.ts";
import { keepOption, optionsIn } from "./option-edits.ts";
import { draftOf, progress, surfacesInRoom } from "./parts.ts";

const MAX_RANKED = 5;

/** Advice holds for the design that it was asked for, as that was then. */
interface Asked {
  label: string;
  option?: string;
  scene: SceneInput;
  advice?: Advice;
}

function lastAsked(editor: Editor): ReturnType<typeof draftOf<Asked | undefined>> {
  return draftOf<Asked | undefined>(editor, "advice", undefined);
}

interface Wishes {
  margin: boolean;
  /** With none, the advice chooses. */
  surfaces: string[];
}

/** Without the surfaces that the design has lost since. */
function wishesOf(editor: Editor): ReturnType<typeof draftOf<Wishes>> {
  const [wishes, set] = draftOf<Wishes>(editor, "advice wishes", { margin: false, surfaces: [] });
  return [{ ...wishes, surfaces: surfacesInRoom(editor).filter((name) => wishes.surfaces.includes(name)) }, set];
}

function wishFields(editor: Editor): Content {
  const [wishes, set] = wishesOf(editor);
  const { margin, surfaces } = wishes;
  return [
    checkbox("With a margin, so that the whole range meets it", margin, (isOn) => set({ ...wishes, margin: isOn })),
    note("To treat only some surfaces, tick them."),
    checkboxGroup("Surfaces to treat", surfacesInRoom(editor), surfaces, (ticked) =>
      set({ ...wishes, surfaces: ticked }),
    ),
  ];
}

export async function askAdvice(editor: Editor): Promise<void> {
  const { scene, shown } = editor;
  const [{ id, label, option }] = shown;
  const [asked, setAsked] = lastAsked(editor);
  if (asked && !asked.advice) return;
  setAsked({ label, option, scene });
  requestAnimationFrame(() => document.querySelector("progress")?.closest(".block")?.scrollIntoView());
  try {
    await editor.settled();
    const [{ margin, surfaces }] = wishesOf(editor);
    const request = { design: id, margin, vary: surfaces.length > 0 ? surfaces : undefined };
    setAsked({ label, option, scene, advice: await postJson<Advice>("/api/advice", request) });
  } catch (error) {
    setAsked();
    editor.report(error);
  }
}

export function adviceBlock(editor: Editor): HTMLElement {
  const [{ label, results }] = editor.shown;
  const [asked] = lastAsked(editor);
  const isWaiting = asked !== undefined && !asked.advice;
  return block(
    "Advice",
    note(
      results.target
        ? "Finds the least treatment from the library that would meet the target, and checks it by a trace."
        : "Finds the surfaces that matter most. With a target under Brief, it proposes treatments too.",
    ),
    element("div", { class: "stack", hidden: !results.target }, wishFields(editor)),
    element(
      "div",
      {},
      button(`Advise on ${label}`, () => askAdvice(editor)),
    ),
    element(
      "div",
      { class: "stack", "aria-live": "polite" },
      isWaiting ? progress(editor) : asked && answer(asked, editor),
    ),
  );
}

function answer({ advice, label, option, scene }: Asked, editor: Editor): Content {
  const whole = editor.state.editing?.scene;
  const options = optionsIn(editor);
  const isThere = option === undefined || Object.hasOwn(options, option);
  if (!advice || !whole || !isThere) return undefined;
  if (!isSame(variantOf(whole, option), scene)) return note(`${label} has changed since the last advice. Ask again.`);
  const underlying = option === undefined ? {} : options[option];
  return [
    element("p", {}, element("b", {}, `${label}: `), inPlainWords(advice.summary)),
    element(
      "ul",
      { class: "options" },
      advice.treatments.map((treatment) => treatmentCard(treatment, underlying, editor)),
    ),
    advice.rankings.slice(0, 1).map(rankingTable),
  ];
}

function treatmentCard(
  { name, parts, compliance, changes }: Treatment,
  underlying: SceneChanges,
  editor: Editor,
): HTMLElement {
  const options = optionsIn(editor);
  const all = { ...underlying, ...changes };
  const isKept = Object.values(options).some((option) => isSame(option, all));
  const lines = parts.map(({ surface, material, share, areaSquareMetres }) =>
    element(
      "p",
      {},
      element("b", {}, `${formatNumber(areaSquareMetres, 0)} m² of ${material}`),
      ` on ${surface} (${formatNumber(100 * share, 0)} % of it)`,
    ),
  );
  return element(
    "li",
    { class: "inset" },
    lines,
    element(
      "div",
      { class: "row" },
      button(
        isKept ? "Kept as an option" : "Try it as an option",
        () => keepOption(editor, freeName(name, Object.keys(options)), all),
        { disabled: isKept },
      ),
      element("span", { class: "push" }, overallVerdict(compliance)),
    ),
  );
}

function rankingTable({ limit, surfaces }: Ranking): Content {
  const { decimals, unit } = LIMITED_FIGURES[limit.parameter];
  const rows = surfaces
    .slice(0, MAX_RANKED)
    .map(({ surface, areaSquareMetres, effect }) => [
      surface,
      `${formatNumber(areaSquareMetres, 0)} m²`,
      `${formatSigned(effect, decimals)} ${unit}`,
    ]);
  return [
    table(["Surface", "Area", nameOfLimit(limit)], rows),
    note("The change in that figure if the surface absorbed 0.1 more."),
  ];
}
