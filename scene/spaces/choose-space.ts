import { InputError } from "../../base/input-error.ts";
import { didYouMean } from "../../base/nearest-word.ts";
import { foldCase } from "../../base/text.ts";
import type { Vector3 } from "../../base/vector.ts";
import { quote } from "../../base/wording.ts";
import { type DeclaredSpace, type SpaceChoice, shellHolds } from "../../geometry/building.ts";
import { describeSome, type Space } from "./space.ts";

/** The space of that GlobalId, number or name, or of that number and name together. */
export function spaceCalled(spaces: readonly Space[], wanted: string): Space {
  const tests: ((space: Space) => boolean)[] = [
    ({ id }) => id === wanted,
    ({ number }) => number !== undefined && foldCase(number) === foldCase(wanted),
    ({ name }) => foldCase(name) === foldCase(wanted),
    ({ name, number }) => foldCase(`${number} ${name}`) === foldCase(wanted),
  ];
  const matches = tests.map((test) => spaces.filter(test)).find((some) => some.length > 0) ?? [];
  if (matches.length === 1) return matches[0];
  if (matches.length > 1) {
    throw new InputError(
      `${matches.length} spaces are called ${quote(wanted)}: ${describeSome(matches)}. ` +
        'Give the number or the GlobalId of one, as "auralize check --json" lists them.',
    );
  }
  const hint = didYouMean(
    wanted,
    spaces.map(({ name }) => name),
  );
  throw new InputError(
    `the model has no space ${quote(wanted)}.${hint}${spaces.length > 0 ? ` It has ${describeSome(spaces)}.` : ""} ` +
      'Give a name that "auralize check" lists, or a point in the room.',
  );
}

/** The shortest choice that a scene can keep. The names of spaces that were found change with the model, so a point. */
export function choiceOf(space: Space, spaces: readonly Space[]): SpaceChoice {
  if (space.id === undefined) return [...space.inside];
  const isUnique = (text: string): boolean =>
    spaces.every(
      (other) =>
        other === space || ![other.name, other.number ?? "", other.id ?? ""].map(foldCase).includes(foldCase(text)),
    );
  return [space.name, space.number, space.id].find((text) => text && isUnique(text)) ?? [...space.inside];
}

/** A room goes before a zone that overlaps it. */
export function declaredSpaceAt(spaces: readonly DeclaredSpace[], point: Vector3): DeclaredSpace | undefined {
  const holding = spaces.filter((space) => shellHolds(space, point));
  return holding.find(({ isZone }) => !isZone) ?? holding[0];
}
