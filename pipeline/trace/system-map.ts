import { mapBands } from "../../acoustics/bands.ts";
import type { Programme } from "../../acoustics/findings/echo-criterion.ts";
import { findEchoes } from "../../acoustics/findings/echoes.ts";
import { keyByBand, mapParameters } from "../../acoustics/parameters/names.ts";
import type { SoundField } from "../../acoustics/sound-field.ts";
import { mixFields, withStrongestPaths } from "../../acoustics/systems/mix-fields.ts";
import { type HeardField, hearTogether, type SoundSystem, systemFigures } from "../../acoustics/systems/system.ts";
import type { SourceTrace } from "../../tracing/trace.ts";
import type { SystemSeatValues } from "../formats/seat-map.ts";
import { rounded } from "./seat-map.ts";

const PATHS_KEPT_AT_A_SEAT = 48;

/** Sums a system's sources at each seat as they are traced, so that only one source's fields are held at a time. */
export class SystemMap {
  private sums: SoundField[] = [];
  /** A system of one source has that source's own parameters. */
  private alone?: HeardField[];

  constructor(private readonly system: SoundSystem) {}

  add(source: number, { receivers }: SourceTrace): void {
    const { members } = this.system;
    const feed = members.find((member) => member.source === source);
    if (!feed) return;
    if (members.length === 1) {
      this.alone = receivers;
      return;
    }
    this.sums = receivers.map(({ field }, seat) => {
      const soFar = this.sums[seat] ? [{ field: this.sums[seat], gain: 1, delaySeconds: 0 }] : [];
      return withStrongestPaths(mixFields([...soFar, { field, ...feed }]), PATHS_KEPT_AT_A_SEAT);
    });
  }

  values(programme: Programme): SystemSeatValues {
    const seats = (this.alone ?? this.sums.map(hearTogether)).map((heard) => ({
      ...systemFigures(this.system, heard),
      echo: findEchoes(heard.field, programme).at(0),
    }));
    const list = (pick: (seat: (typeof seats)[number]) => number | null | undefined): (number | null)[] =>
      seats.map((seat) => rounded(pick(seat) ?? null));
    return {
      system: this.system.name,
      parameters: mapParameters((name) => keyByBand(mapBands((band) => list((seat) => seat.values[name][band])))),
      singleNumbers: {
        ...mapParameters((name) => list((seat) => seat.singleNumbers[name])),
        STI: list((seat) => seat.sti),
      },
      soundPressureLevelDb: list((seat) => seat.soundPressureLevelDb),
      echoCriterion: list((seat) => seat.echo?.criterion),
      echoDelaySeconds: list((seat) => seat.echo?.delaySeconds),
    };
  }
}
