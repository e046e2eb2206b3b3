import { extensionOf, fileNameOf } from "../../base/file-names.ts";
import type { FolderListing, ModelPreview } from "../../workflows/browser/types.ts";
import { inPlainWords } from "../report/wording/messages.ts";
import { button } from "../shared/controls.ts";
import { element, refresh, region } from "../shared/dom.ts";
import { getJson, postForPacked, postJson, uploadFile } from "../shared/requests.ts";
import type { Picture } from "./picture.ts";
import { questions } from "./questions.ts";
import type { Reading, Start, StartState } from "./start.ts";
import { welcome } from "./welcome.ts";

let state: StartState = { name: "" };
let picture: Picture | undefined;
let lastWork: Promise<void> = Promise.resolve();

function change(changed: Partial<StartState>): void {
  state = { ...state, ...changed };
  const start: Start = { ...state, change, take, look, enter };
  const { model } = state;
  region("welcome").hidden = model !== undefined;
  region("confirm").hidden = model === undefined;
  refresh(region("welcome"), !model && welcome(start));
  refresh(region("questions"), model && questions(model, start));
  if (model) picture?.show(model.preview);
}

function report(error?: unknown): void {
  const text = error instanceof Error && element("span", {}, inPlainWords(error.message));
  refresh(
    region("problems"),
    text &&
      element(
        "p",
        { class: "notice error" },
        text,
        button("Dismiss", () => report()),
      ),
  );
}

/** Does one piece of work at a time, and says what it is. */
function work(activity: string, run: () => Promise<void>): void {
  lastWork = lastWork.then(async () => {
    report();
    change({ activity });
    await run().catch(report);
    change({ activity: undefined });
  });
}

async function list(): Promise<void> {
  change({ listing: await getJson<FolderListing>("/api/folder") });
}

async function read(reading: Reading): Promise<void> {
  const [preview, { Picture }] = await Promise.all([
    postForPacked<ModelPreview>("preview", reading),
    import("./picture.ts"),
  ]);
  picture ??= new Picture(region("picture"));
  const isNew = reading.file !== state.model?.reading.file;
  change({ model: { reading, preview }, ...(isNew && { name: "" }) });
  if (isNew) document.querySelector<HTMLElement>("#questions h1")?.focus();
}

function look(reading: Reading): void {
  work(`Reading ${fileNameOf(reading.file)}…`, () => read(reading));
}

/** The files beside the model are those that it refers to, such as a glTF's buffer. */
function take(files: File[]): void {
  if (files.length === 0) return;
  work(`Reading ${files[0].name}…`, async () => {
    const isModel = ({ name }: File): boolean => state.listing?.modelExtensions.includes(extensionOf(name)) ?? false;
    const model = files.find(isModel) ?? files[0];
    for (const file of files.filter((other) => other !== model)) await uploadFile(file);
    const { file, isRenamed } = await uploadFile(model);
    change({ remark: isRenamed ? `The folder has another ${model.name}, so this one is kept as ${file}.` : undefined });
    await list();
    if (extensionOf(file) === "json") await go("open", { file });
    else await read({ file });
  });
}

async function go(route: string, request: object): Promise<void> {
  await postJson(`/api/${route}`, request);
  location.assign("/");
}

/** A click while the server is at work would make a second job, or one of a room that is no longer chosen. */
function enter(route: string, request: object): void {
  if (state.activity === undefined) work("Tracing the room…", () => go(route, request));
}

window.addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("dragging");
});
window.addEventListener("dragleave", () => document.body.classList.remove("dragging"));
window.addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("dragging");
  take(Array.from(event.dataTransfer?.files ?? []));
});

work("Looking in the folder…", list);
const named = new URLSearchParams(location.search).get("model");
if (named) look({ file: named });
