import type { LayerDescription } from "../../../scene/materials/layers.ts";
import { button } from "../../shared/controls.ts";
import { type Content, element } from "../../shared/dom.ts";
import { fieldRow, numberField } from "../../shared/fields.ts";

interface Quantity {
  caption: string;
  /** How many of the box's units make one of the scene's. */
  factor: number;
  min: number;
  max: number;
}

const QUANTITIES: Record<string, Quantity> = {
  thicknessMetres: { caption: "Thickness (mm)", factor: 1000, min: 0.1, max: 5000 },
  flowResistivity: { caption: "Flow resistivity (kPa·s/m²)", factor: 0.001, min: 0.5, max: 1e6 },
  holeDiameterMetres: { caption: "Holes (mm)", factor: 1000, min: 0.01, max: 90 },
  holeSpacingMetres: { caption: "Spacing (mm)", factor: 1000, min: 0.01, max: 900 },
  openShare: { caption: "Open area (%)", factor: 100, min: 0.01, max: 90 },
  massKgPerSquareMetre: { caption: "Mass (kg/m²)", factor: 1, min: 0.001, max: 1000 },
};

const KINDS: Record<LayerDescription["kind"], { title: string; first: LayerDescription }> = {
  porous: { title: "Wool or foam", first: { kind: "porous", thicknessMetres: 0.05, flowResistivity: 20_000 } },
  air: { title: "Air gap", first: { kind: "air", thicknessMetres: 0.1 } },
  perforated: {
    title: "Perforated sheet",
    first: { kind: "perforated", thicknessMetres: 0.012, holeDiameterMetres: 0.008, openShare: 0.15 },
  },
  membrane: { title: "Board or foil", first: { kind: "membrane", massKgPerSquareMetre: 4 } },
};

export const FIRST_LAYERS = [KINDS.porous.first, KINDS.air.first];

export function layerFields(layers: LayerDescription[], set: (layers: LayerDescription[]) => void): Content {
  const rows = layers.map((layer, index) => {
    const name = `layer ${index + 1}`;
    const boxes = Object.entries(layer).flatMap(([key, value]) => {
      if (typeof value !== "number") return [];
      const { caption, factor, min, max } = QUANTITIES[key];
      const setValue = (given: number): void =>
        set(layers.with(index, { ...layer, [key]: Number((given / factor).toPrecision(9)) }));
      return numberField({
        label: `${caption} of ${name}`,
        caption,
        min,
        max,
        value: Number((value * factor).toPrecision(9)),
        set: setValue,
      });
    });
    const moveUp = (): void => set(layers.toSpliced(index - 1, 2, layer, layers[index - 1]));
    return element(
      "li",
      { class: "inset" },
      element(
        "div",
        { class: "row" },
        element("b", {}, `${index + 1}. ${KINDS[layer.kind].title}`),
        button("Move up", moveUp, { class: "link push", "aria-label": `Move up ${name}`, disabled: index === 0 }),
        button("Remove", () => set(layers.toSpliced(index, 1)), { class: "link", "aria-label": `Remove ${name}` }),
      ),
      fieldRow(boxes),
    );
  });
  // A sheet does nothing against the wall, so a new one goes in front.
  const adders = Object.values(KINDS).map(({ title, first }) =>
    button(
      `+ ${title}`,
      () => set(first.kind === "porous" || first.kind === "air" ? [...layers, first] : [first, ...layers]),
      {
        "aria-label": `Add a layer: ${title}`,
      },
    ),
  );
  return [element("ol", { class: "layers" }, rows), element("div", { class: "row compact" }, adders)];
}
