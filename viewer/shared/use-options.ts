import { ROOM_USES, type RoomUse } from "../../acoustics/findings/uses.ts";
import type { Option } from "./controls.ts";

export const USE_OPTIONS: Option<RoomUse | undefined>[] = [
  { value: undefined, label: "Not said" },
  ...ROOM_USES.map((use) => ({ value: use, label: use[0].toUpperCase() + use.slice(1).replaceAll("-", " ") })),
];
