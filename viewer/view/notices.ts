import { counted, quoteSome } from "../../base/wording.ts";
import { inPlainWords } from "../report/wording/messages.ts";
import { button } from "../shared/controls.ts";
import { type Content, element } from "../shared/dom.ts";
import type { View } from "./view.ts";

interface Situation {
  view?: View;
  /** Why the last thing that the user tried did not work. */
  problem?: string;
  /** What the last command did, where that may not show. */
  remark?: string;
  isCutOff: boolean;
  dismiss(): void;
}

const CUT_OFF = "auralize is not answering. Your edits are kept. Start it again, and open the address that it prints.";

export function notices({ view, problem, remark, isCutOff, dismiss }: Situation): Content {
  return [
    isCutOff && notice(CUT_OFF),
    view && sceneNotices(view),
    remark && notice(remark, button("Dismiss", dismiss)),
    problem &&
      element("p", { class: "notice error" }, element("span", {}, inPlainWords(problem)), button("Dismiss", dismiss)),
  ];
}

function notice(text: string, ...buttons: Content[]): HTMLElement {
  return element("p", { class: "notice" }, element("span", {}, text), buttons);
}

function sceneNotices({ state: { editing }, shown: [{ results }], choices, choose, command }: View): Content {
  if (!editing) return undefined;
  const { problem, historyProblem, setAside, newSurfaces, movedInside, fileName } = editing;
  const guessed = results.room.surfaces.filter(({ name, guess }) => guess && newSurfaces.includes(name));
  return [
    problem &&
      notice(
        `${problem.includes("JSON") ? problem : inPlainWords(problem)}\nThe last design that worked is shown until this is put right.`,
        /outside the room|on the surface/.test(problem) &&
          button("Bring them inside", () => command({ kind: "bring-inside" })),
      ),
    movedInside.length > 0 &&
      choices.tab !== "receivers" &&
      notice(
        `Outside the room, and so moved into it: ${quoteSome(movedInside, 6)}.`,
        button("Check", () => choose({ tab: "receivers" })),
      ),
    historyProblem && notice(`${historyProblem}\nEdits that are not saved will be lost when auralize stops.`),
    setAside.length > 0 &&
      notice(
        `${fileName} or its model was changed elsewhere, and that clashes with ${counted(setAside.length, "edit")} ` +
          `of yours: ${quoteSome(setAside, 4)}. The page shows what the file has.`,
        button("Use mine", () => command({ kind: "reapply" })),
        button("Keep the file's", () => command({ kind: "forget" })),
      ),
    guessed.length > 0 &&
      choices.tab !== "room" &&
      notice(
        `New in the model, with a guess for a material: ${quoteSome(
          guessed.map(({ name }) => name),
          6,
        )}.`,
        button("Check", () => choose({ tab: "room", surface: undefined })),
      ),
  ];
}
