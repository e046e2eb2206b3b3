import type { SoundField } from "../../acoustics/sound-field.ts";
import { distance } from "../../base/vector.ts";
import type { ReceiverResult } from "../../pipeline/formats/results.ts";
import type { SeatMap } from "../../pipeline/formats/seat-map.ts";
import type {
  DesignDetails,
  DesignEntry,
  DisplayMesh,
  LibraryEntry,
  ViewState,
} from "../../workflows/design/view/types.ts";
import { RECEIVER_COLOUR } from "../shared/colours.ts";
import { getPacked } from "../shared/requests.ts";
import { Recent } from "./recent.ts";
import type { Choices, Shown, View } from "./view.ts";

/** Lighter than the first design's colour, as well as of another hue. */
const COMPARED_COLOUR = "#d99a1e";

const recent = new Recent<unknown>(24);

/** `version` names the state of the data, so that a new state is fetched afresh. */
function getRecent<Value>(name: string, version: string, query: Record<string, string> = {}): Promise<Value> {
  const { design: _, ...rest } = query;
  return recent.get(JSON.stringify([name, version, rest]), () => getPacked(name, query)) as Promise<Value>;
}

/** Fetches what the choices need, unless it is at hand. */
export async function loadShown(state: ViewState, choices: Choices): Promise<Pick<View, "shown" | "library">> {
  const entry = state.designs.find(({ id }) => id === choices.design) ?? state.designs[0];
  const others = choices.compared === null ? [] : state.designs.filter((other) => other !== entry);
  const compared = others.find(({ id }) => id === choices.compared) ?? others.at(0);
  const library = state.editing ? await getRecent<LibraryEntry[]>("library", "") : [];
  const first = await loadDesign(entry, choices, (all) => all.find(({ name }) => name === choices.seat) ?? all[0]);
  if (!compared) return { shown: [first], library };
  const second = await loadDesign(compared, { ...choices, source: first.source.name }, (all) =>
    counterpart(first.receiver, all),
  );
  return { shown: [first, { ...second, letter: "B", colour: COMPARED_COLOUR }], library };
}

/** The seat of the same name in another design, or else the nearest. */
function counterpart(seat: ReceiverResult | undefined, others: ReceiverResult[]): ReceiverResult | undefined {
  if (!seat) return undefined;
  const metresFromSeat = ({ position }: ReceiverResult): number => distance(position, seat.position);
  return (
    others.find(({ name }) => name === seat.name) ?? others.toSorted((a, b) => metresFromSeat(a) - metresFromSeat(b))[0]
  );
}

async function loadDesign(
  entry: DesignEntry,
  { source: sourceName, tab }: Choices,
  chooseSeat: (receivers: ReceiverResult[]) => ReceiverResult | undefined,
): Promise<Shown> {
  const { id: design, revision } = entry;
  const details = await getRecent<DesignDetails>("details", revision, { design });
  const { sources, receivers, pairs } = details.results;
  const source = sources.find(({ name }) => name === sourceName) ?? sources[0];
  const receiver = chooseSeat(receivers);
  const pair = pairs.find((each) => each.source === source.name && each.receiver === receiver?.name);
  const fieldAt = (seat: string): Promise<SoundField> =>
    getRecent("field", revision, { design, source: source.name, receiver: seat });
  const [mesh, seatMap, field, firstField] = await Promise.all([
    details.meshKey ? getRecent<DisplayMesh>("mesh", details.meshKey, { design }) : undefined,
    details.hasSeatMap ? getRecent<SeatMap>("seats", revision, { design }) : undefined,
    details.sound && pair && fieldAt(pair.receiver),
    details.sound && details.results.waves && tab === "bass" ? fieldAt(receivers[0].name) : undefined,
  ]);
  const floor = firstField?.standingWaves?.floor;
  return {
    ...entry,
    ...details,
    letter: "A",
    colour: RECEIVER_COLOUR,
    source,
    receiver,
    pair,
    mesh,
    seatMap,
    field,
    floor,
  };
}
