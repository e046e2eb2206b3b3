import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { beforeAll, expect, it, onTestFinished, vi } from "vitest";
import { serveTest } from "../../../workflows/listening/serve-test.ts";
import { scratchFolder } from "../../support/command.ts";
import { makeSmallTest, ratingRows } from "./small-test.ts";

let made: Awaited<ReturnType<typeof makeSmallTest>>;

beforeAll(async () => {
  made = await makeSmallTest({ scenes: ["dead.json", { file: "live.json", label: "A hall" }] });
});

function freshFolder() {
  const folder = scratchFolder();
  cpSync(made.folder, folder, { recursive: true });
  return folder;
}

async function serve(folder = freshFolder()) {
  const server = await serveTest(folder, { port: 0 });
  onTestFinished(server.close);
  const get = (path: string) => fetch(server.url + path);
  const test = await (await get("api/test")).json();
  const post = async (path: string, body: object) => {
    const request = { method: "POST", headers: { "Content-Type": "application/json" } };
    const response = await fetch(`${server.url}api/${path}`, {
      ...request,
      body: JSON.stringify({ fingerprint: test.fingerprint, ...body }),
    });
    return { status: response.status, ...(await response.json()) };
  };
  const answer = (listener: string, trial: number, rating: number, more = {}) =>
    post("answer", { listener, trial, ratings: [rating], plays: 1, seconds: 2, ...more });
  const sound = (listener: string, trial: number) =>
    get(`api/sound?fingerprint=${test.fingerprint}&listener=${listener}&trial=${trial}&sound=0`);
  return { ...server, folder, test, get, post, answer, sound };
}

const ratingsIn = (folder: string) => ratingRows(folder).map((row) => row.slice(0, 4).join(" "));
const firstStimulusOf = (order: number) => made.manifest.orders[order - 1][0][0];

it("keeps one answer however often it is sent, even across a restart", async () => {
  const first = await serve();
  await first.post("join", { listener: "L1" });
  const replies = await Promise.all([1, 1, 1].map((trial) => first.answer("L1", trial, 2)));
  expect(replies).toMatchObject(Array(3).fill({ status: 200, answered: 1, isKept: true }));
  await first.close();

  const second = await serve(first.folder);
  expect(await second.answer("ｌ１", 1, 2)).toMatchObject({ listener: "L1", answered: 1, isKept: true });
  expect(await second.answer("L1", 1, -1)).toMatchObject({ answered: 1, isKept: false, trial: { number: 2 } });
  expect(ratingsIn(first.folder)).toEqual([`L1 ${firstStimulusOf(1)} clarity 2`]);
});

it("acknowledges no answer that the disk has not synced", async () => {
  const { post, answer, folder } = await serve();
  await post("join", { listener: "L1" });
  const handle = await open(join(folder, "manifest.json"));
  await handle.close();
  const sync = vi.spyOn(Object.getPrototypeOf(handle), "sync");
  onTestFinished(() => sync.mockRestore());
  sync.mockRejectedValueOnce(Object.assign(new Error(), { code: "ENOSPC" }));
  expect(await answer("L1", 1, 2)).toMatchObject({ status: 400, error: expect.stringContaining("disk is full") });
  expect(await post("look-up", { listener: "L1" })).toMatchObject({ answered: 0 });
  expect(await answer("L1", 1, 2)).toMatchObject({ status: 200, answered: 1 });
});

it("asks each attribute of its own recordings, and keeps their ratings apart", async () => {
  const recordings = ["music", "speech"].map((name) => ({ file: "noise.wav", name }));
  const attributes = ["width", { name: "clarity", recordings: ["speech"] }];
  const { post, answer, folder } = await serve(
    (await makeSmallTest({ scenes: ["dead.json"], recordings, attributes })).folder,
  );
  let { trial } = await post("join", { listener: "L1" });
  while (trial) {
    const ratings = trial.questions.length === 1 ? [0] : [1, 2];
    ({ trial } = await answer("L1", trial.number, 0, { ratings }));
  }
  expect(ratingsIn(folder)).toEqual(["L1 dead width (music) 0", "L1 dead width (speech) 1", "L1 dead clarity 2"]);
});

it("goes on when ratings.csv cannot be written", async () => {
  const { post, answer, folder } = await serve();
  await post("join", { listener: "L1" });
  mkdirSync(join(folder, "ratings.csv"));
  expect(await answer("L1", 1, 2)).toMatchObject({ status: 200, answered: 1 });
});

it("gives listeners who join at once different orders, and a withdrawn one's to the next", async () => {
  const first = await serve();
  const orderOf = (code: string) =>
    JSON.parse(readFileSync(join(first.folder, `answers/listener-${code}.json`), "utf8")).order;
  await first.post("look-up", { listener: "SLIP" });
  await Promise.all(["A", "B", "A"].map((listener) => first.post("join", { listener })));
  const withdrawn = orderOf("A");
  expect([withdrawn, orderOf("B")].sort()).toEqual([1, 2]);
  await Promise.all([first.answer("A", 1, 1), first.answer("B", 1, -1)]);
  await first.close();

  rmSync(join(first.folder, "answers/listener-A.json"));
  await (await serve(first.folder)).post("join", { listener: "C" });
  expect(orderOf("C")).toBe(withdrawn);
  expect(ratingsIn(first.folder)).toEqual([`B ${firstStimulusOf(orderOf("B"))} clarity -1`]);
});

it("tells the page the label, and nothing else of which stimulus is which", async () => {
  const { test, get, post, answer, sound, folder } = await serve();
  const said = [test, await post("join", { listener: "L1" })];
  expect((await sound("L1", 2)).status).toBe(404);
  said.push(await answer("L1", 1, 0));
  for (const [index, [name]] of made.manifest.orders[0].entries()) {
    const response = await sound("L1", index + 1);
    const file = made.manifest.stimuli.find((stimulus) => stimulus.name === name)?.file ?? "";
    expect(Buffer.from(await response.arrayBuffer()).equals(readFileSync(join(folder, file)))).toBe(true);
    said.push([...response.headers]);
  }
  const secrets = made.manifest.stimuli.flatMap(({ name, sha256 }) => [
    `\\b${name}\\b(?<!keep-alive)`,
    sha256.slice(0, 12),
  ]);
  expect(JSON.stringify(said)).not.toMatch(new RegExp(secrets.join("|")));
  expect(JSON.stringify(said)).toContain("A hall");
  for (const path of ["manifest.json", "ratings.csv", made.manifest.stimuli[0].file])
    expect((await get(path)).status).toBe(404);
});

it("turns down what is no answer to the listener's next trial", async () => {
  const { post, answer } = await serve();
  await post("join", { listener: "L1" });
  const replies = await Promise.all([
    post("join", { listener: "../x" }),
    answer("L2", 1, 0),
    answer("L1", 2, 0),
    answer("L1", 1, 3),
    answer("L1", 1, 0.5),
    answer("L1", 1, 0, { ratings: [] }),
    answer("L1", 1, 0, { choice: "A" }),
    answer("L1", 1, 0, { fingerprint: "another" }),
  ]);
  expect(replies.map(({ status }) => status)).toEqual([400, 400, 400, 400, 400, 400, 400, 409]);
  expect(await post("look-up", { listener: "L1" })).toMatchObject({ answered: 0 });
});

it("listens on loopback, and keeps a second server and new stimuli out of its folder", async () => {
  const { url, folder } = await serve();
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  await expect(serveTest(folder, { port: 0 })).rejects.toThrow(/another auralize/);
  await expect(makeSmallTest({}, {}, folder)).rejects.toThrow(/another auralize/);
});

it.each([
  [() => "ratings.csv", "typed in by hand", /would be written over/],
  [() => made.manifest.stimuli[0].file, "edited", /has changed since it was made/],
  [() => "manifest.json", '{"version": 2}', /Update auralize/],
  [
    () => "answers/listener-A.json",
    '{"version": 1, "fingerprint": "", "listener": "A", "order": 1, "answers": []}',
    /another test/,
  ],
])("does not start on a folder that it would spoil or misread (%#)", async (file, content, message) => {
  const folder = freshFolder();
  mkdirSync(join(folder, "answers"));
  writeFileSync(join(folder, file()), content);
  await expect(serveTest(folder, { port: 0 })).rejects.toThrow(message);
});
