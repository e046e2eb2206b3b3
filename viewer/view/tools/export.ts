import { BUILT_IN_NAMES } from "../../../render/layouts/built-in.ts";
import type { ReportDetails } from "../../../scene/report-details.ts";
import type { Exported, ExportRequest } from "../../../workflows/browser/types.ts";
import { button, note } from "../../shared/controls.ts";
import { type Content, element } from "../../shared/dom.ts";
import { checkbox, fieldRow, pickerField, textField } from "../../shared/fields.ts";
import { postJson } from "../../shared/requests.ts";
import { block } from "../panels/parts.ts";
import { type Editor, isEditor, type View } from "../view.ts";
import { draftOf, progress, uploadButton } from "./parts.ts";

const LAYOUT_TITLES: Record<string, string> = {
  binaural: "Headphones",
  mono: "Mono",
  stereo: "Stereo",
  ortho5: "Five loudspeakers: front, back, sides, top",
};
const MAX_LINKS = 24;

export function exportTool(view: View): Content {
  const designs = view.state.designs.filter(({ kind }) => kind !== "saved");
  const [left, leaveOut] = draftOf<string[]>(view, "designs left out", []);
  const ids = designs.map(({ id }) => id).filter((id) => !left.includes(id));
  const boxes = designs.map(({ id, label }) =>
    checkbox(label, ids.includes(id), (isIn) => leaveOut(isIn ? left.filter((other) => other !== id) : [...left, id])),
  );
  return [
    block(
      "Report and figures",
      element("div", { class: "stack" }, isEditor(view) && reportFields(view)),
      element(
        "div",
        { class: "row", role: "group", "aria-label": "Designs to export", hidden: designs.length < 2 },
        boxes,
      ),
      element(
        "div",
        { class: "row" },
        exportButton(view, "Export the report", { kind: "report", designs: ids }),
        exportButton(view, "Export the figures as a table", { kind: "figures", designs: ids }),
      ),
      outcome(view, ["report", "figures"]),
    ),
    isEditor(view) && soundBlock(view),
  ];
}

function reportFields(editor: Editor): Content {
  const details = editor.scene.report ?? {};
  const set = (key: keyof ReportDetails, value: string): unknown =>
    editor.edit(`Set the report's ${key}`, { at: ["report", key], value: value || null });
  const field = (key: keyof ReportDetails, label: string, rows?: number): HTMLElement =>
    textField({ label, rows, value: details[key], set: (text) => set(key, text) });
  return [
    fieldRow(field("project", "Project"), field("client", "Client")),
    fieldRow(field("author", "Author"), field("date", "Date")),
    field("comments", "Your comments", 3),
    element(
      "div",
      { class: "row" },
      uploadButton(editor, "Logo…", ".png,.jpg,.jpeg,.svg,.webp", (file) => set("logo", file)),
      details.logo && [
        element("span", { class: "muted small" }, details.logo),
        button("Remove the logo", () => set("logo", ""), { class: "link" }),
      ],
    ),
  ];
}

function soundBlock(editor: Editor): HTMLElement {
  const { scene, shown, state } = editor;
  const [layout, setLayout] = draftOf(editor, "exported layout", "binaural");
  const names = [...new Set(["binaural", ...BUILT_IN_NAMES, scene.output?.layout ?? layout, layout])];
  const options = names.map((value) => ({
    value,
    label: LAYOUT_TITLES[value] ?? value.replace(/^ambisonic(\d)$/, "Ambisonics of order $1"),
  }));
  return block(
    state.designs.length > 1 ? `Sound: ${shown[0].label}` : "Sound",
    note("WAV files of the scene's recordings at each seat, and the impulse responses."),
    element(
      "div",
      { class: "fields with-button" },
      pickerField({ label: "Layout", options, value: layout, choose: setLayout }),
      uploadButton(editor, "Your own layout…", ".json,.csv,.txt,.xlsx", setLayout),
    ),
    element("div", {}, exportButton(editor, "Export the sound", { kind: "sound", designs: [shown[0].id], layout })),
    outcome(editor, ["sound"]),
  );
}

interface LastExport {
  kind?: ExportRequest["kind"];
  exported?: Exported;
}

function exportButton(view: View, label: string, request: ExportRequest): HTMLElement {
  const [last, setLast] = draftOf<LastExport>(view, "last export", {});
  const run = async (): Promise<void> => {
    if (last.kind && !last.exported) return;
    setLast({ kind: request.kind });
    try {
      await view.settled();
      const exported = await postJson<Exported>("/api/export", request);
      setLast({ kind: request.kind, exported });
      if (request.kind !== "sound") link(exported.downloads[0]).click();
    } catch (error) {
      setLast();
      view.report(error);
    }
  };
  return button(label, run, {
    class: request.kind === "report" ? "primary" : undefined,
    disabled: request.designs.length === 0,
  });
}

function link({ label, file }: Exported["downloads"][number]): HTMLAnchorElement {
  const parts = file.split("/");
  const download = parts.slice(parts.length > 2 ? 2 : 1).join("-");
  return element("a", { href: `/api/exported?${new URLSearchParams({ file })}`, download }, label);
}

function outcome(view: View, kinds: readonly ExportRequest["kind"][]): HTMLElement {
  const [{ kind, exported }] = draftOf<LastExport>(view, "last export", {});
  const content = exported
    ? element(
        "div",
        { class: "inset stack done" },
        element("p", {}, "Saved in the job's folder as ", element("b", {}, exported.place)),
        element(
          "ul",
          {},
          exported.downloads.slice(0, MAX_LINKS).map((each) => element("li", {}, link(each))),
        ),
        exported.warnings.map((warning) => note(warning)),
      )
    : progress(view);
  return element("div", { "aria-live": "polite" }, kind && kinds.includes(kind) && content);
}
