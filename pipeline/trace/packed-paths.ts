import type { Arrival, EdgePath } from "../../acoustics/sound-field.ts";
import type { Vector3 } from "../../base/vector.ts";
import type { ExactPaths } from "../../tracing/exact-paths.ts";

/**
 * Receivers' paths on their way to another thread. Sent as objects, a seat map's would take as long to copy as to find,
 * and twice the memory.
 */
export interface PackedPaths {
  numbers: Float64Array;
  /** Each once. In `numbers`, a word is its place here, and a list begins with its length. */
  words: string[];
}

/** In place of a length. */
const MISSING = -1;

/** Fails to compile if a key is left out, even an optional one. */
type Complete<Type> = { [Key in keyof Required<Type>]: Type[Key] };

export function packPaths(receivers: readonly ExactPaths[]): PackedPaths {
  let numbers = new Float64Array(4096);
  let count = 0;
  const places = new Map<string, number>();
  const put = (value: number): void => {
    if (count === numbers.length) {
      const longer = new Float64Array(2 * count);
      longer.set(numbers);
      numbers = longer;
    }
    numbers[count++] = value;
  };
  const putWord = (word: string): void => {
    if (!places.has(word)) places.set(word, places.size);
    put(places.get(word) as number);
  };
  const putNumbers = (values: readonly number[] | undefined): void => {
    put(values ? values.length : MISSING);
    for (let at = 0; values && at < values.length; at++) put(values[at]);
  };
  const putList = <Item>(items: readonly Item[], putItem: (item: Item) => void): void => {
    put(items.length);
    items.forEach(putItem);
  };
  const putArrival = (arrival: Arrival): void => {
    put(arrival.timeSeconds);
    putNumbers(arrival.imagePosition);
    putNumbers(arrival.energy);
    putList(arrival.surfaces, putWord);
    putList(arrival.reflectionPoints, putNumbers);
    putNumbers(arrival.factor);
    putNumbers(arrival.netEnergy);
  };
  const putEdgePath = (path: EdgePath): void => {
    putWord(path.id);
    putWord(path.kind);
    put(path.timeSeconds);
    putNumbers(path.imagePosition);
    putNumbers(path.gain);
    putList(path.points, putNumbers);
    putList(path.surfaces, putWord);
    putNumbers(path.netEnergy);
    putNumbers(path.faceShare === undefined ? undefined : [path.faceShare]);
  };
  putList(receivers, ({ arrivals, edgePaths }) => {
    putList(arrivals, putArrival);
    putList(edgePaths, putEdgePath);
  });
  return { numbers: numbers.slice(0, count), words: [...places.keys()] };
}

export function unpackPaths({ numbers, words }: PackedPaths): ExactPaths[] {
  let next = 0;
  const takeWord = (): string => words[numbers[next++]];
  /** By length. A copy of one has no spare room, and keeps its numbers unboxed. */
  const blanks: number[][] = [];
  const takeNumbers = (): number[] => {
    const length = numbers[next++];
    blanks[length] ??= Array.from(new Float64Array(length), () => 0.5);
    const values = blanks[length].slice();
    for (let at = 0; at < length; at++) values[at] = numbers[next++];
    return values;
  };
  const takeOptional = (): number[] | undefined => {
    if (numbers[next] !== MISSING) return takeNumbers();
    next++;
    return undefined;
  };
  const takeVector = takeNumbers as () => readonly number[] as () => Vector3;
  const takeList = <Item>(takeItem: () => Item): Item[] => {
    const items: Item[] = [];
    for (let left = numbers[next++]; left > 0; left--) items.push(takeItem());
    return items.slice();
  };
  const takeArrival = (): Complete<Arrival> => ({
    timeSeconds: numbers[next++],
    imagePosition: takeVector(),
    energy: takeNumbers(),
    surfaces: takeList(takeWord),
    reflectionPoints: takeList(takeVector),
    factor: takeOptional(),
    netEnergy: takeOptional(),
  });
  const takeEdgePath = (): Complete<EdgePath> => ({
    id: takeWord(),
    kind: takeWord(),
    timeSeconds: numbers[next++],
    imagePosition: takeVector(),
    gain: takeNumbers(),
    points: takeList(takeVector),
    surfaces: takeList(takeWord),
    netEnergy: takeOptional(),
    faceShare: takeOptional()?.[0],
  });
  return takeList(() => ({ arrivals: takeList(takeArrival), edgePaths: takeList(takeEdgePath) }));
}
