import { quoteSome } from "../../../base/wording.ts";
import { toBandTable } from "../../../scene/materials/coefficients.ts";
import { findMaterial } from "../../../scene/materials/library.ts";
import { note } from "../../shared/controls.ts";
import { asBandTable, type BandTable, bandFields, fieldRow, numberField } from "../../shared/fields.ts";
import { block } from "../panels/parts.ts";
import type { Editor } from "../view.ts";

const AT = ["objects", "people"];

/** It was measured with one person to the m², so its coefficients are also the m² that each absorbs. */
const SEATED_PERSON = "audience-sparse";

export function peopleBlock({ scene, edit }: Editor): HTMLElement {
  const people = scene.objects?.people;
  const change = (value: unknown): unknown => edit("Change the people", { at: AT, value });
  const seated = { absorptionArea: toBandTable(findMaterial(SEATED_PERSON).absorption) };
  const setAreas = (absorptionArea: BandTable): unknown =>
    change({ ...people, ...(Object.keys(absorptionArea).length > 0 ? { absorptionArea } : seated) });
  const others = Object.keys(scene.objects ?? {}).filter((name) => name !== "people");
  return block(
    "People",
    note(
      "Those whom the model does not show. Leave it empty if a surface already has an audience as its material. ",
      others.length > 0 && `They are added to the scene's other objects, under Settings: ${quoteSome(others)}.`,
    ),
    fieldRow(
      numberField({
        label: "Number of people",
        value: people && (people.count ?? 1),
        min: 0,
        set: (count) => change({ ...(people ?? seated), count }),
        clear: () => change(null),
      }),
    ),
    people?.absorptionArea !== undefined && [
      note("What each absorbs, in m². The first figures are for an adult on a wooden chair. A child absorbs less."),
      bandFields("Absorption of a person", asBandTable(people.absorptionArea), setAreas, { min: 0 }),
    ],
  );
}
