import { BAND_CENTRES_HZ } from "../../../acoustics/bands.ts";
import { singleNumberBands } from "../../../acoustics/parameters/iso-3382.ts";
import { isParameterName } from "../../../acoustics/parameters/names.ts";
import type { Limit } from "../../../acoustics/targets/limit.ts";
import { InputError } from "../../../base/input-error.ts";
import type { PreparedScene } from "../../../scene/prepared-scene.ts";
import type { Target } from "./targets.ts";

/** The limits of a scene's own target, as figures to fit. */
export function targetsOfScene(prepared: PreparedScene): { targets: Target[]; warnings: string[] } {
  const { target, loaded, receivers } = prepared;
  if (!target)
    throw new InputError(`${loaded.label}: it has no target. Give it one, such as "target": "din-18041-a3".`);
  const targets = receivers.length > 0 ? target.limits.flatMap((limit) => targetsOf(limit, prepared)) : [];
  if (targets.length === 0) {
    throw new InputError(
      `${loaded.label}: its target has nothing to fit. That takes receivers, and a limit on a parameter by band, such as T30. ` +
        "For any other, use auralize advise.",
    );
  }
  const namesOf = (limits: readonly Limit[]): string =>
    [...new Set(limits.map(({ parameter }) => parameter))].join(", ");
  const leftOut = namesOf(target.limits.filter(({ parameter }) => !isParameterName(parameter)));
  const averaged = namesOf(target.limits.filter(({ parameter, band }) => isParameterName(parameter) && band === null));
  return {
    targets,
    warnings: [
      ...(leftOut ? [`the limits on ${leftOut} took no part in the fit. To meet those too, use auralize advise.`] : []),
      ...(averaged ? [`a limit on a mean of bands (${averaged}) was held in each of those bands.`] : []),
    ],
  };
}

function targetsOf({ parameter, band, meanOfBands, min, max, everySeat }: Limit, prepared: PreparedScene): Target[] {
  if (!isParameterName(parameter)) return [];
  const centres: readonly number[] = BAND_CENTRES_HZ;
  const bands =
    (band === null ? meanOfBands : [band])?.map((hz) => centres.indexOf(hz)) ?? singleNumberBands(parameter);
  const [sources, receivers] = [[...prepared.sources.keys()], [...prepared.receivers.keys()]];
  const places = everySeat
    ? sources.flatMap((source) => receivers.map((receiver) => ({ sources: [source], receivers: [receiver] })))
    : [{ sources, receivers }];
  const bounds: Pick<Target, "value" | "bound">[] = [
    ...(min === null ? [] : [{ value: min, bound: "at least" } as const]),
    ...(max === null ? [] : [{ value: max, bound: "at most" } as const]),
  ];
  return places.flatMap((place) =>
    bands.flatMap((own) => bounds.map((bound) => ({ ...place, parameter, band: own, ...bound }))),
  );
}
