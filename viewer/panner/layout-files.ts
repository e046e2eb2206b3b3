import { roundPoint } from "../../base/round.ts";
import { type Layout, loudspeakersOf } from "../../render/layouts/layout.ts";
import type { LayoutOutcome } from "../../workflows/design/view/types.ts";
import { element } from "../shared/dom.ts";
import { postJson } from "../shared/requests.ts";

const MAX_FILE_KILOBYTES = 500;

export function fileNameOf({ name }: Layout): string {
  return /\.json$/i.test(name) ? name : "layout.json";
}

/** A layout file, with a loudspeaker on each line. */
function formatLayout({ channels }: Layout): string {
  const lines = channels.map(({ name, loudspeaker }) => {
    const rest = loudspeaker
      ? `"position": [${roundPoint(loudspeaker.position, 6).join(", ")}], "weight": ${loudspeaker.weight}`
      : '"silent": true';
    return `    { "name": ${JSON.stringify(name)}, ${rest} }`;
  });
  return `{\n  "version": 1,\n  "speakers": [\n${lines.join(",\n")}\n  ]\n}\n`;
}

/** The server reads it, with the reader that every command uses. */
async function readLayout(file: File): Promise<Layout> {
  const bytes = Array.from(new Uint8Array(await file.arrayBuffer()), (byte) => String.fromCharCode(byte));
  const outcome = await postJson<LayoutOutcome>("/api/layout", { name: file.name, base64: btoa(bytes.join("")) });
  if ("refusal" in outcome) throw new Error(outcome.refusal);
  return outcome.layout;
}

/** `lost` tells of what a saved file could not hold. That is dropped at once, so that what is heard is what is saved. */
export async function openLayout(file: File): Promise<{ layout: Layout; lost?: string }> {
  if (file.size > MAX_FILE_KILOBYTES * 1024) {
    throw new Error(`${file.name} is over the limit of ${MAX_FILE_KILOBYTES} kB. Choose a layout file.`);
  }
  const layout = await readLayout(file);
  if (layout.virtualDirections.length === 0 && loudspeakersOf(layout).every(({ gain }) => gain === 1))
    return { layout };
  const channels = layout.channels.map(({ name, loudspeaker }) => ({
    name,
    loudspeaker: loudspeaker && { ...loudspeaker, gain: 1 },
  }));
  return {
    layout: { ...layout, name: "layout.json", channels, virtualDirections: [] },
    lost: `The imaginary loudspeakers and the gains of ${file.name} are left out, because a layout saved here has none.`,
  };
}

/** Hands the layout to the browser as a download, unless the commands would refuse it. */
export async function saveLayout(layout: Layout): Promise<void> {
  const file = new File([formatLayout(layout)], fileNameOf(layout), { type: "application/json" });
  await readLayout(file);
  element("a", { href: URL.createObjectURL(file), download: file.name }).click();
}
