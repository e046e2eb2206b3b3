import type { RoomUse } from "../../acoustics/findings/uses.ts";
import { fileNameOf } from "../../base/file-names.ts";
import { InputError } from "../../base/input-error.ts";
import { counted } from "../../base/wording.ts";
import { sizeOf } from "../../geometry/mesh/measure.ts";
import { formatSize, volumeWarnings } from "../../geometry/plausibility.ts";
import type { ReadOptions } from "../../geometry/read-model.ts";
import { UNIT_NAMES } from "../../geometry/units.ts";
import { findMaterial } from "../../scene/materials/library.ts";
import type { LoadedModel } from "../../scene/prepared-model.ts";
import { sampleSoundFor } from "../../scene/sample-sounds.ts";
import { SCENE_FORMAT, type SceneInput } from "../../scene/schema.ts";
import { describeSome, describeSpace, type Space } from "../../scene/spaces/space.ts";
import { guessFinishes } from "./guess-finishes.ts";
import { type Inspection, inspectModel, type ModelFlags, spaceChoice } from "./inspect-model.ts";
import { suggestPositions } from "./suggest-positions.ts";

export interface InitFlags extends ModelFlags {
  use?: RoomUse;
}

export interface ProposedScene {
  /** It renders as it is, from the model's folder. Its source has no recording. */
  scene: SceneInput;
  /** The likeliest first. */
  spaces: Space[];
  /** How the model was read and which space was taken, in sentences. */
  reading: string;
  warnings: string[];
}

export type ModelReader = (options: ReadOptions) => Promise<LoadedModel>;

const TAKEN_AS_OPEN = "The scene has model.open, so renders will not warn of leaks. Delete it once the room is closed.";
const NO_AUDIENCE =
  "The ranges for a use hold with people in the room, but no surface is named as seating. " +
  'Give the floor where they sit a material from "auralize materials audience".';

/** A first scene for the model that `read` gives. `modelPath` names it. */
export async function proposeScene(
  read: ModelReader,
  modelPath: string,
  flags: InitFlags = {},
): Promise<ProposedScene> {
  const { model, changes } = await readAsLikely(read, fileNameOf(modelPath), flags);
  const inspection = inspectModel(model, spaceChoice(flags.space), true);
  const { choice, isEnclosed, measures, spaces } = inspection;
  const positions = suggestPositions(inspection);
  if (!positions) {
    throw new InputError(
      `${modelPath}: it spans ${formatSize(sizeOf(model.room.bounds))}, and has no floor with room for a source and a listener. ` +
        'Look at it with "auralize check", and give --space, --units or --up if they are wrong.',
    );
  }

  const { use, ignore = [] } = flags;
  const materials = guessFinishes(inspection, use);
  const receiverNames = positions.receivers.length > 1 ? ["near", "far"] : ["listener"];
  const scene: SceneInput = {
    version: SCENE_FORMAT.version,
    model: {
      file: fileNameOf(modelPath),
      // A unit that is in doubt is left unsaid, so that renders go on warning of it.
      units: volumeWarnings(model, measures.volumeCubicMetres).length > 0 ? undefined : model.units,
      up: model.up,
      space: choice,
      ignore: ignore.length > 0 ? [...ignore] : undefined,
      open: !isEnclosed || undefined,
    },
    materials,
    use,
    sources: [{ name: sampleSoundFor(use), position: [...positions.source] }],
    receivers: positions.receivers.map((position, index) => ({ name: receiverNames[index], position: [...position] })),
    output: { layout: "ortho5", headphones: true },
  };
  const hasAudience = Object.values(materials).some(({ material }) => findMaterial(material).group === "audience");
  const warnings = [...changes, ...inspection.warnings, ...(use && !hasAudience ? [NO_AUDIENCE] : [])];
  return {
    scene,
    spaces,
    reading: describeReading(model, inspection),
    warnings: isEnclosed ? warnings : [...warnings, TAKEN_AS_OPEN],
  };
}

function describeReading(model: LoadedModel, { prepared, space, spaces, choice }: Inspection): string {
  const unit = model.units ? UNIT_NAMES[model.units] : "its own unit";
  const others = spaces.filter((other) => other !== space);
  const surfaces = counted(prepared.room.surfaceNames.length, "surface");
  const isPoint = Array.isArray(choice) && !model.building;
  const alias = isPoint ? ` Results call it ${prepared.chosen?.name}.` : "";
  return [
    `Read in ${unit} with ${model.up} up, the model spans ${formatSize(sizeOf(model.room.bounds))}.`,
    ...(space ? [`The scene is in ${describeSpace(space)}, and has ${surfaces}.${alias}`] : []),
    ...(others.length > 0 ? [`For another space, give --space: ${describeSome(others)}.`] : []),
  ].join("\n");
}

/** Reads the model again if its size or shape speaks against what was declared or assumed, unless the user has chosen. */
export async function readAsLikely(
  read: ModelReader,
  name: string,
  flags: ModelFlags,
): Promise<{ model: LoadedModel; changes: string[] }> {
  const options = { ignore: flags.ignore, withElements: true };
  const first = await read({ ...options, units: flags.units, up: flags.up });
  const [units, up] = [flags.units ?? first.likelyUnits, flags.up ?? first.likelyUp];
  const changes: string[] = [];
  if (units && units !== first.units)
    changes.push(`Its size suggests ${UNIT_NAMES[units]}, so the scene has model.units "${units}".`);
  if (up !== first.up) changes.push(`Its shape suggests that ${up} is up, so the scene has model.up "${up}".`);
  const advice = 'If that is wrong, delete the scene and run "auralize init" with --units or --up.';
  if (changes.length === 0) return { model: first, changes };
  return {
    model: await read({ ...options, units: units === first.units ? flags.units : units, up }),
    changes: [`${name}: ${[...changes, advice].join(" ")}`],
  };
}
