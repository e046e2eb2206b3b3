// What a file says of its products elsewhere than in their own entities.

import * as ifc from "web-ifc";
import { type Entity, type IfcFile, referencesIn, textIn, valueIn } from "./ifc-file.ts";

const PREFIXES: Record<string, number> = {
  NANO: 1e-9,
  MICRO: 1e-6,
  MILLI: 1e-3,
  CENTI: 0.01,
  DECI: 0.1,
  DECA: 10,
  HECTO: 100,
  KILO: 1000,
};

export function metresPerUnit(file: IfcFile): number | undefined {
  const [project] = file.idsOf(ifc.IFCPROJECT);
  const units = project ? referencesIn(file.follow(file.entity(project).UnitsInContext).Units) : [];
  const unit = units.map((id) => file.entity(id)).find(({ UnitType }) => textIn(UnitType) === "LENGTHUNIT");
  return unit && metresIn(file, unit);
}

/** An SI unit with its prefix, or one that is defined as a multiple of another. */
function metresIn(file: IfcFile, { Prefix, ConversionFactor }: Entity): number {
  if (!ConversionFactor) return Prefix ? PREFIXES[textIn(Prefix)] : 1;
  const { ValueComponent, UnitComponent } = file.follow(ConversionFactor);
  return Number(valueIn(ValueComponent)) * metresIn(file, file.follow(UnitComponent));
}

/** The products whose `Pset_SpaceCommon` has `IsExternal`. */
export function externalSpaces(file: IfcFile, spaces: ReadonlySet<number>): Set<number> {
  const external = new Set<number>();
  for (const id of file.idsOf(ifc.IFCRELDEFINESBYPROPERTIES)) {
    const { RelatedObjects, RelatingPropertyDefinition } = file.entity(id);
    const related = referencesIn(RelatedObjects).filter((product) => spaces.has(product));
    const set = related.length > 0 ? file.follow(RelatingPropertyDefinition) : {};
    if (textIn(set.Name) !== "Pset_SpaceCommon") continue;
    const properties = referencesIn(set.HasProperties).map((property) => file.entity(property));
    const says = properties.some(
      ({ Name, NominalValue }) => textIn(Name) === "IsExternal" && /^T/i.test(textIn(NominalValue)),
    );
    if (says) for (const product of related) external.add(product);
  }
  return external;
}

/** By product: the name of its material, where one material is on all of its faces. */
export function materialNames(file: IfcFile): Map<number, string> {
  const names = new Map<number, string>();
  for (const id of file.idsOf(ifc.IFCRELASSOCIATESMATERIAL)) {
    const { RelatedObjects, RelatingMaterial } = file.entity(id);
    const name = outerMaterial(file, file.follow(RelatingMaterial));
    if (name) for (const product of referencesIn(RelatedObjects)) names.set(product, name);
  }
  return names;
}

function outerMaterial(file: IfcFile, material: Entity): string | undefined {
  if (material.type === ifc.IFCMATERIAL) return textIn(material.Name);
  const { MaterialLayers } = material.ForLayerSet ? file.follow(material.ForLayerSet) : material;
  const layers = referencesIn(MaterialLayers).map((layer) => textIn(file.follow(file.entity(layer).Material).Name));
  return layers[0] === layers.at(-1) ? layers[0] : undefined;
}

/** The names of the layers that are switched off or frozen. */
export function hiddenLayers(file: IfcFile): string[] {
  return file
    .idsOf(ifc.IFCPRESENTATIONLAYERWITHSTYLE)
    .map((id) => file.entity(id))
    .filter(({ LayerOn, LayerFrozen }) => /^(F|0)/i.test(textIn(LayerOn)) || /^(T|1)/i.test(textIn(LayerFrozen)))
    .map(({ Name }) => textIn(Name));
}
