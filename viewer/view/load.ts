import type { SoundField } from "../../acoustics/sound-field.ts";
import { distance } from "../../base/vector.ts";
import type { ReceiverResult, Results } from "../../pipeline/formats/results.ts";
import type { SeatMap } from "../../pipeline/formats/seat-map.ts";
import type { DesignDetails, DesignEntry, DisplayMesh, ViewState } from "../../workflows/design/view/types.ts";
import { RECEIVER_COLOUR } from "../shared/colours.ts";
import { getJson, getPacked } from "../shared/requests.ts";
import type { Schema } from "../shared/schema-form.ts";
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

/**
 * Fetches what the choices need, unless it is at hand. A source or seat that is not traced yet gives way to the one
 * that was shown `before`. `onMore` is told when something that was not waited for comes.
 */
export async function loadShown(
  state: ViewState,
  choices: Choices,
  before: Shown | undefined,
  onMore: () => void,
): Promise<Pick<View, "shown" | "schema" | "outlines">> {
  const entry = state.designs.find(({ id }) => id === choices.design) ?? state.designs[0];
  const compared = comparedWith(entry, state, choices);
  const schema =
    choices.tab === "settings"
      ? await (recent.get("schema", () => getJson("/api/schema")) as Promise<Schema>)
      : undefined;
  const first = await loadDesign(entry, choices.tab, [choices.source, before?.source.name], (all) =>
    firstNamed(all, [choices.seat, before?.receiver?.name]),
  );
  const outlines = choices.tab === "options" ? outlinesOf(state, onMore) : new Map();
  if (!compared) return { shown: [first], schema, outlines };
  const second = await loadDesign(compared, choices.tab, [first.source.name], (all) =>
    counterpart(first.receiver, all),
  );
  const rank = (design: DesignEntry): number => (design.kind === "saved" ? -1 : state.designs.indexOf(design));
  const [own, other] = rank(entry) < rank(compared) ? (["A", "B"] as const) : (["B", "A"] as const);
  const shown: View["shown"] = [
    { ...first, letter: own },
    { ...second, letter: other, isCompared: true, colour: COMPARED_COLOUR },
  ];
  return { shown, schema, outlines };
}

/** Unless the user has said, an option is compared with the base design, and that with its saved self or a result. */
function comparedWith(entry: DesignEntry, { designs }: ViewState, { compared }: Choices): DesignEntry | undefined {
  const others = compared === null ? [] : designs.filter((other) => other !== entry);
  return others.find(({ id }) => id === compared) ?? others.find(({ option }) => option === undefined);
}

const MAX_OUTLINES = 12;
let outlined = new Map<string, Results | undefined>();

/** Each option is traced when it is first asked for, so the page does not wait for these. */
function outlinesOf({ designs }: ViewState, onMore: () => void): Map<string, Results> {
  const wanted = designs.filter(({ kind }) => kind === "scene").slice(0, MAX_OUTLINES);
  for (const { id, revision } of wanted.filter(({ revision }) => !outlined.has(revision))) {
    const keep = ({ results }: DesignDetails): void => {
      outlined.set(revision, results);
      onMore();
    };
    // An option that cannot be traced says why when it is opened.
    getRecent<DesignDetails>("details", revision, { design: id }).then(keep, () => undefined);
  }
  outlined = new Map(wanted.map(({ revision }) => [revision, outlined.get(revision)]));
  return new Map(
    wanted.flatMap(({ id, revision }) => (outlined.get(revision) ? [[id, outlined.get(revision) as Results]] : [])),
  );
}

/** The seat of the same name in another design, or else the nearest. */
function counterpart(seat: ReceiverResult | undefined, others: ReceiverResult[]): ReceiverResult | undefined {
  if (!seat) return undefined;
  const metresFromSeat = ({ position }: ReceiverResult): number => distance(position, seat.position);
  return (
    others.find(({ name }) => name === seat.name) ?? others.toSorted((a, b) => metresFromSeat(a) - metresFromSeat(b))[0]
  );
}

function firstNamed<Item extends { name: string }>(
  items: readonly Item[],
  names: readonly (string | undefined)[],
): Item {
  return names.flatMap((wanted) => items.filter(({ name }) => name === wanted))[0] ?? items[0];
}

async function loadDesign(
  entry: DesignEntry,
  tab: Choices["tab"],
  sourceNames: readonly (string | undefined)[],
  chooseSeat: (receivers: ReceiverResult[]) => ReceiverResult | undefined,
): Promise<Shown> {
  const { id: design, revision } = entry;
  const details = await getRecent<DesignDetails>("details", revision, { design });
  const { sources, receivers, pairs } = details.results;
  const source = firstNamed(sources, sourceNames);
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
    isCompared: false,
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
