import {
  DECAY_RANGE_METRES,
  type Desk,
  isInDecayRange,
  OFFICE_FIGURES,
  type OfficeFigures,
  officeFigures,
  speechAtDesk,
} from "../../acoustics/parameters/open-plan.ts";
import { distance } from "../../base/vector.ts";
import { counted, listed, quoteSome } from "../../base/wording.ts";
import type { PreparedScene } from "../../scene/prepared-scene.ts";
import type { DeskLine } from "../formats/desk-line.ts";
import type { TracedPair } from "../formats/field.ts";
import type { Results } from "../formats/results.ts";

const LEAST_DESKS = 4;

/** The pair as a desk, if its source is the talker of a line. */
export function describeDesk(
  { loaded, sources }: PreparedScene,
  { source, field, estimate }: TracedPair,
): Desk | undefined {
  const { name, speech } = sources[source];
  if (!loaded.scene.deskLines?.some((line) => line.source === name)) return undefined;
  return {
    distanceMetres: distance(field.sourcePosition, field.receiverPosition),
    ...speechAtDesk(estimate.transmission.whole, field.sourceMeanEnergy, speech?.noiseLevelsDb),
  };
}

export function describeDeskLines(
  { loaded }: PreparedScene,
  pairs: readonly { result: { source: string; receiver: string }; desk?: Desk }[],
): Pick<Results, "deskLines"> {
  const { deskLines, sources, backgroundNoiseDb } = loaded.scene;
  if (!deskLines) return {};
  const lines = deskLines.map(({ name, source, receivers }): DeskLine => {
    const desks = pairs
      .filter(({ result }) => result.source === source && (receivers?.includes(result.receiver) ?? true))
      .flatMap(({ result, desk }) => (desk ? { receiver: result.receiver, ...desk } : []))
      .sort((a, b) => a.distanceMetres - b.distanceMetres);
    const figures = officeFigures(desks);
    const notes = [...deskNotes(desks), ...distanceNotes(figures, desks)];
    if (backgroundNoiseDb === undefined) {
      notes.push("STI is for a silent office, so its distances are too long. Give the scene a backgroundNoiseDb.");
    }
    if (sources.find((talker) => talker.name === source)?.directivity !== undefined) {
      notes.push("The source has a directivity, where the standard's is omnidirectional. It is given the same power.");
    }
    return { name, source, desks, ...figures, notes };
  });
  return { deskLines: lines };
}

function deskNotes(desks: DeskLine["desks"]): string[] {
  const unknown = desks.filter((desk) => desk.speechLevelDb === null).map((desk) => desk.receiver);
  const fitted = desks.filter((desk) => desk.speechLevelDb !== null && isInDecayRange(desk));
  const { min, max } = DECAY_RANGE_METRES;
  const notes: string[] = [];
  if (unknown.length > 0) notes.push(`The level at ${quoteSome(unknown)} is not known, and is left out.`);
  if (fitted.length < LEAST_DESKS) {
    notes.push(
      `It has ${counted(fitted.length, "desk")} from ${min} to ${max} m. The standard asks for at least ${LEAST_DESKS}.`,
    );
  }
  return notes;
}

function distanceNotes(figures: OfficeFigures, desks: readonly Desk[]): string[] {
  const [nearest, farthest] = [desks[0]?.distanceMetres, desks.at(-1)?.distanceMetres ?? 0];
  const about = (isMeant: (metres: number | null) => boolean, saying: string): string[] => {
    const names = (["rC", "rD", "rP"] as const).filter((name) => isMeant(figures[name]));
    const titles = listed(names.map((name) => OFFICE_FIGURES[name].title.toLowerCase()));
    return names.length > 0 ? [`The ${titles} ${names.length > 1 ? "are" : "is"} ${saying}.`] : [];
  };
  return [
    ...about((metres) => metres === null, "not given: speech does not fall that far anywhere near the desks"),
    ...about((metres) => metres !== null && (metres < nearest || metres > farthest), "extrapolated beyond the desks"),
  ];
}
