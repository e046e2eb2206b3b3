import { ROOM_USES, type RoomUse } from "../../acoustics/findings/uses.ts";
import { capitalised } from "../../base/wording.ts";
import type { Option } from "./controls.ts";

export const USE_OPTIONS: Option<RoomUse | undefined>[] = [
  { value: undefined, label: "Not said" },
  ...ROOM_USES.map((use) => ({ value: use, label: capitalised(use.replaceAll("-", " ")) })),
];
