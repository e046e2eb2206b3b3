import type { Programme } from "../../acoustics/findings/echo-criterion.ts";
import { type EchoFinding, echoInWords, type Finding } from "../../acoustics/findings/findings.ts";
import { systemEchoFindings } from "../../acoustics/findings/system-echoes.ts";
import { programmeOf } from "../../acoustics/findings/uses.ts";
import { toParameterTable, toReasonTable } from "../../acoustics/parameters/names.ts";
import { type FedField, mixFields, NO_DIRECTIONS } from "../../acoustics/systems/mix-fields.ts";
import { suggestDelays } from "../../acoustics/systems/suggest-delays.ts";
import { type HeardField, hearTogether, type SoundSystem, systemFigures } from "../../acoustics/systems/system.ts";
import { roundTo } from "../../base/round.ts";
import { counted } from "../../base/wording.ts";
import type { PreparedScene } from "../../scene/prepared-scene.ts";
import type { TracedPair } from "../formats/field.ts";
import type { Results } from "../formats/results.ts";
import type { SeatMap, SystemSeatValues } from "../formats/seat-map.ts";
import type { SystemDelay, SystemResult } from "../formats/systems.ts";

/** What the systems need of a pair's field, if they need it. The directions, which are most of its size, are let go. */
export function fieldForSystems(
  { systems }: PreparedScene,
  { source, field, estimate }: TracedPair,
): HeardField | undefined {
  if (!systems.some(({ members }) => members.some((member) => member.source === source))) return undefined;
  const { hitRates: _hitRates, lowBand: _lowBand, ...kept } = field;
  return { field: { ...kept, directions: NO_DIRECTIONS }, estimate };
}

/** `fields` are those of `fieldForSystems`, in the order of the pairs. */
export function describeSystems(
  prepared: PreparedScene,
  fields: readonly (HeardField | undefined)[],
  seatMap: SeatMap | undefined,
): Pick<Results, "systems" | "systemDelays" | "findings" | "warnings"> {
  const { systems, sources, receivers, seats, air, loaded } = prepared;
  if (systems.length === 0) return { findings: [], warnings: [] };
  const programme = programmeOf(loaded.scene.use);
  const listeners = [...receivers, ...seats].map(({ position }) => position);
  const [results, delays, findings]: [SystemResult[], SystemDelay[], Finding[]] = [[], [], []];
  for (const system of systems) {
    const loudspeakers = system.members.map(({ source, gain }) => ({ ...sources[source], gain }));
    const suggested = suggestDelays(loudspeakers, listeners, air.speedMetresPerSecond);
    for (const [member, { source, delaySeconds }] of system.members.entries()) {
      const { name, delay } = loaded.scene.sources[source];
      const suggestedSeconds = roundTo(delay - delaySeconds + suggested[member], 6);
      delays.push({ system: system.name, source: name, delaySeconds: delay, suggestedSeconds });
    }
    for (const [receiver, { name }] of receivers.entries()) {
      const parts = system.members.flatMap((member) => {
        const heard = fields[member.source * receivers.length + receiver];
        return heard ? { ...member, ...heard, source: sources[member.source].name } : [];
      });
      if (parts.length < system.members.length) continue;
      const result = describeAt(system, name, parts, suggested, programme);
      results.push(result);
      // A lone source's echoes are among its pair's findings already.
      if (parts.length > 1) findings.push(...result.echoes);
    }
  }
  for (const [index, values] of (seatMap?.systems ?? []).entries()) {
    findings.push(...seatEchoFinding(values, sources[systems[index].members[0].source].name, programme));
  }
  const warnings =
    seatMap && !seatMap.systems ? ["The saved seat map has no systems. To map them, render without --from."] : [];
  return { systems: results, systemDelays: delays, findings, warnings };
}

function describeAt(
  system: SoundSystem,
  receiver: string,
  parts: readonly (FedField & HeardField & { source: string })[],
  suggestedSeconds: readonly number[],
  programme: Programme,
): SystemResult {
  const sumOf = (fed: typeof parts): HeardField => (fed.length > 1 ? hearTogether(mixFields(fed)) : fed[0]);
  const mixed = sumOf(parts);
  const { values, reasons, singleNumbers, sti, stiReason, soundPressureLevelDb } = systemFigures(system, mixed);
  const retimed = sumOf(parts.map((part, member) => ({ ...part, delaySeconds: suggestedSeconds[member] })));
  return {
    system: system.name,
    receiver,
    parameters: toParameterTable(values),
    reasons: { ...toReasonTable(reasons), ...(stiReason !== null && { STI: stiReason }) },
    singleNumbers: { ...singleNumbers, STI: sti },
    soundPressureLevelDb,
    echoes: systemEchoFindings(mixed.field, parts, { system: system.name, receiver, programme }),
    stiWithSuggestedDelays: systemFigures(system, retimed).sti,
  };
}

/** One finding for the whole map, about its worst seat. */
function seatEchoFinding(
  { system, echoCriterion, echoDelaySeconds }: SystemSeatValues,
  mainSource: string,
  programme: Programme,
): EchoFinding[] {
  const heard = echoCriterion.filter((criterion) => criterion !== null);
  if (heard.length === 0) return [];
  const criterion = heard.reduce((a, b) => Math.max(a, b));
  const seat = echoCriterion.indexOf(criterion);
  const echo = { delaySeconds: echoDelaySeconds[seat] ?? 0, criterion, surfaces: [] };
  const receiver = `seat ${seat + 1}`;
  const message =
    `System "${system}" echoes at ${heard.length} of ${counted(echoCriterion.length, "seat")}. The worst, ${receiver}, ` +
    `has ${echoInWords(echo, programme)}. Put a receiver there to find its cause.`;
  return [{ kind: "echo", message, system, source: mainSource, receiver, programme, ...echo }];
}
