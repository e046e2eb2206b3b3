import { quote } from "../../base/wording.ts";
import type { Assembly } from "../mesh/assembly.ts";
import type { SurfaceTable } from "../mesh/soup.ts";

/** In `model.ignore`, this stands for every hidden object, since many have no name. */
export const HIDDEN_OBJECTS = "(hidden)";
const MAX_NAMES_LISTED = 20;

/** People hide a ceiling to see inside, so what is hidden is read. This names the layers and objects that gave faces. */
export function hiddenWarnings(
  { soup, hidden }: Assembly,
  surfaces: SurfaceTable,
  hiddenLayers: ReadonlySet<string> = new Set(),
): string[] {
  const used = new Set(hiddenLayers.size > 0 ? soup.surfaces.view() : []);
  const layers = surfaces.names.filter((name, at) => hiddenLayers.has(name) && (used.has(at) || hidden.has(name)));
  const objects = [...hidden].filter((name) => !hiddenLayers.has(name));
  const warnings: string[] = [];
  if (layers.length > 0) {
    warnings.push(`Hidden layers were read too: ${listOf(layers)}. To leave them out, list them in model.ignore.`);
  }
  if (objects.length > 0) {
    warnings.push(
      `Hidden objects were read too: ${listOf(objects)}. To leave them all out, put "${HIDDEN_OBJECTS}" in model.ignore.`,
    );
  }
  return warnings;
}

function listOf(names: string[]): string {
  const listed = names.slice(0, MAX_NAMES_LISTED).map((name) => (name ? quote(name) : "some with no name"));
  return listed.join(", ") + (names.length > listed.length ? ` and ${names.length - listed.length} more` : "");
}
