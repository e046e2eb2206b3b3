import { type Random, seededRandom } from "../../../base/random.ts";
import { type Manifest, withRecording } from "../manifest.ts";
import type { ListeningTest } from "../test-file/load-test.ts";

/** Orders are made for at least so many listeners. Any more start again from the first. */
const LEAST_ORDERS = 24;

export function shuffled<Item>(items: readonly Item[], random: Random): Item[] {
  const result = [...items];
  for (let last = result.length - 1; last > 0; last--) {
    const other = Math.floor(random() * (last + 1));
    [result[last], result[other]] = [result[other], result[last]];
  }
  return result;
}

/**
 * Williams's Latin square: each item stands in each place, and straight after each other item, equally often.
 * The first row is 0, 1, n − 1, 2, n − 2, … An odd count needs the mirror images too.
 */
function williamsSquare(count: number): number[][] {
  const places = [...Array(count).keys()];
  const first = places.map((place) => (place % 2 === 1 ? (place + 1) / 2 : count - place / 2));
  const rows = places.map((shift) => first.map((item) => (item + shift) % count));
  return count % 2 === 0 ? rows : [...rows, ...rows.map((row) => row.toReversed())];
}

/**
 * The order of the items for each listener in turn, in whole squares. A listener meets every item once before any is
 * repeated. Each square, and each round of repeats, deals the items out afresh.
 */
export function balancedOrders<Item>(items: readonly Item[], repeats: number, seed: number): Item[][] {
  const square = williamsSquare(items.length);
  return Array.from({ length: Math.ceil(LEAST_ORDERS / square.length) }, (_, cycle) => {
    const rounds = Array.from({ length: repeats }, (_, round) => shuffled(items, seededRandom(seed, cycle, round)));
    return square.map((row) => rounds.flatMap((dealt) => row.map((index) => dealt[index])));
  }).flat();
}

/** A, B and X for one trial. Independent tosses make guessing exactly binomial, whatever the listener's habits. */
function drawAbx<Item>(pair: readonly Item[], random: Random): Item[] {
  const [a, b] = shuffled(pair, random);
  return [a, b, random() < 0.5 ? a : b];
}

/** Each listener's trials, as the names of their stimuli. */
export function ordersFor({
  method,
  scenes,
  recordings,
  pairs,
  reference,
  repeats,
  seed,
}: ListeningTest): Manifest["orders"] {
  const sceneGroups = method === "abx" ? pairs : scenes.map(({ name }) => (reference ? [name, reference] : [name]));
  const trials = (recordings ?? [undefined]).flatMap((recording, _, all) =>
    sceneGroups.map((group) => group.map((scene) => withRecording(scene, recording?.name, all.length))),
  );
  const orders = balancedOrders(trials, repeats, seed);
  const random = seededRandom(seed);
  return method === "abx" ? orders.map((order) => order.map((pair) => drawAbx(pair, random))) : orders;
}
