import type { TestDescription } from "../../workflows/listening/types.ts";
import type { Connection } from "./connection.ts";
import type { Player } from "./player.ts";
import type { TabMemory } from "./tab-memory.ts";

/** What every screen works with. */
export interface ListeningSession {
  test: TestDescription;
  server: Connection;
  player: Player;
  memory: TabMemory;
}
