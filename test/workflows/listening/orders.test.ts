import { expect, it } from "vitest";
import { balancedOrders, ordersFor } from "../../../workflows/listening/stimuli/orders.ts";
import { loadTest } from "../../../workflows/listening/test-file/load-test.ts";
import { writeSmallTest } from "./small-test.ts";

function counts(keys: string[]) {
  return [...new Set(keys)].map((key) => keys.filter((other) => other === key).length);
}

it.each([2, 3, 5, 6, 8])("puts each of %d items in each place, and after each other, equally often", (count) => {
  const times = count % 2 === 0 ? 1 : 2;
  const square = balancedOrders([...Array(count).keys()], 1, 7).slice(0, times * count);
  const places = square.flatMap((order) => order.map((item, place) => `${item} at ${place}`));
  const neighbours = square.flatMap((order) => order.slice(1).map((item, place) => `${item} after ${order[place]}`));
  expect(counts(places)).toEqual(Array(count * count).fill(times));
  expect(counts(neighbours)).toEqual(Array(count * (count - 1)).fill(times));
});

it("repeats nothing until all has been heard, and follows the seed", () => {
  const items = [..."abcdef"];
  const orders = balancedOrders(items, 2, 1);
  for (const order of orders) expect([order.slice(0, 6).sort(), order.slice(6).sort()]).toEqual([items, items]);
  expect(balancedOrders(items, 2, 1)).toEqual(orders);
  expect(balancedOrders(items, 2, 2)).not.toEqual(orders);
});

it("draws A and X fairly, and otherwise for each listener", async () => {
  const orders = ordersFor(
    await loadTest(writeSmallTest({ method: "abx", attributes: undefined, pairs: [["dry", "live"]], repeats: 50 })),
  );
  const arrangements = counts(orders.flat().map(String));
  expect(arrangements).toHaveLength(4);
  // Of 1200 trials, each arrangement has 300 with a standard deviation of 15.
  for (const count of arrangements) expect(Math.abs(count - 300)).toBeLessThan(60);
  expect(new Set(orders.map(String)).size).toBe(orders.length);
});
