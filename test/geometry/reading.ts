import { expect } from "vitest";
import { InputError } from "../../base/input-error.ts";
import { type ReadOptions, readModel } from "../../geometry/read-model.ts";
import type { Room } from "../../geometry/room.ts";

export const read = (name: string, content: string | Uint8Array, options?: ReadOptions) =>
  readModel(typeof content === "string" ? Buffer.from(content) : content, name, options);

/** The message of the `InputError` that reading must end in. */
export async function refusal(...args: Parameters<typeof read>) {
  const outcome = await read(...args).catch((error) => error);
  expect(outcome).toBeInstanceOf(InputError);
  return outcome.message as string;
}

const rounded = (value: number) => Number(value.toFixed(5)) + 0;

export const areas = (room: Room) =>
  Object.fromEntries(room.surfaceNames.map((name, surface) => [name, rounded(room.surfaceAreasSquareMetres[surface])]));

export const corners = ({ bounds }: Room) => [bounds.min.map(rounded), bounds.max.map(rounded)];
