import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { unpack } from "../../../base/packed.ts";
import { serveViewer } from "../../../workflows/browser/serve-viewer.ts";
import { scratchFolder } from "../../support/command.ts";
import { snapshot, writeScene } from "../../support/scenes.ts";
import { box, toObj } from "../../tracing/shapes.ts";

const BYTES = { "Content-Type": "application/octet-stream" };

async function serve(paths: string[] = []) {
  const outer = scratchFolder();
  const folder = join(outer, "job");
  mkdirSync(folder);
  const viewer = await serveViewer(paths, { folder });
  onTestFinished(() => viewer.close());
  const send = (route: string, body: BodyInit, headers: Record<string, string>) =>
    fetch(`${viewer.url}api/${route}`, { method: "POST", body, headers });
  return {
    outer,
    folder,
    url: viewer.url,
    post: (route: string, body: object) => send(route, JSON.stringify(body), { "Content-Type": "application/json" }),
    upload: (name: string, body: BodyInit, headers: Record<string, string> = BYTES) =>
      send(`upload?${new URLSearchParams({ name })}`, body, headers),
  };
}

it("never overwrites: another file of a name gets a number, and the same file is reused", async () => {
  const { folder, upload } = await serve();
  const answers = [];
  for (const text of ["one", "two", "one"]) answers.push(await (await upload("hall.obj", text)).json());
  expect(answers.map(({ file, isRenamed }) => `${file} ${isRenamed}`)).toEqual([
    "hall.obj false",
    "hall-2.obj true",
    "hall.obj false",
  ]);
  expect(readdirSync(folder).map((name) => readFileSync(join(folder, name), "utf8"))).toEqual(["two", "one"]);
});

it("refuses bad names, other kinds of file, other sites and files past the limit, and keeps nothing of them", async () => {
  const { outer, url, upload } = await serve();
  for (const name of ["../a.obj", "..\\a.obj", "..", "", ".hidden.obj", "<b>a.obj"]) {
    expect((await upload(name, "x")).status, name).toBe(400);
  }
  expect((await upload("page.html", "x")).status).toBe(415);
  expect((await upload("a.obj", "x", { "Content-Type": "text/plain" })).status).toBe(415);
  expect((await upload("a.obj", "x", { ...BYTES, Origin: "http://elsewhere.example" })).status).toBe(403);
  expect((await fetch(`${url}api/upload?name=a.obj&bytes=${2 ** 31}`)).status).toBe(413);
  // Sent in pieces, its size is known only as it comes.
  const status = await new Promise((resolve, reject) => {
    const sending = request(`${url}api/upload?name=logo.png`, { method: "POST", headers: BYTES }, (reply) =>
      resolve(reply.statusCode),
    );
    sending.on("error", reject).write(Buffer.alloc(2 * 2 ** 20 + 1));
  });
  expect([status, snapshot(outer)]).toEqual([413, {}]);
});

it("opens nothing outside its folder, by a path or by a link", async () => {
  const { outer, folder, post } = await serve();
  writeFileSync(join(outer, "room.obj"), toObj(box(7, 5, 3)));
  symlinkSync(join(outer, "room.obj"), join(folder, "link.obj"));
  for (const route of ["preview", "create", "open", "example"]) {
    for (const file of ["../room.obj", "link.obj", join(outer, "room.obj")])
      expect((await post(route, { file })).status).toBe(404);
  }
});

it("shows a model in the unit that is chosen, and makes a scene beside one that is there", async () => {
  const { folder, url, post, upload } = await serve();
  await upload("room.obj", toObj(box(10, 8, 9)));
  writeFileSync(join(folder, "room.json"), "mine");
  const reading = { file: "room.obj", units: "ft", up: "z" };
  const preview = unpack(new Uint8Array(await (await post("preview", reading)).arrayBuffer()), "preview");
  expect(preview.volumeCubicMetres).toBeCloseTo(720 * 0.3048 ** 3, 0);
  expect(await (await post("create", { ...reading, name: "Den" })).json()).toEqual({ file: "room-2.json" });
  expect(readFileSync(join(folder, "room.json"), "utf8")).toBe("mine");
  const { scenes, examples } = await (await fetch(`${url}api/folder`)).json();
  expect(scenes).toEqual([{ file: "room-2.json", name: "Den", hasUnsavedEdits: false }]);
  expect(examples.map(({ file }) => file)).toContain("studio.json");
});

it("exports the figures and the sound beside the scene, and hands out nothing else", async () => {
  const { path, folder } = writeScene({ options: { "=soft": { "materials.floor": { absorption: 1 } } } });
  const { url, post } = await serve([path]);
  const download = (file: string) => fetch(`${url}api/exported?${new URLSearchParams({ file })}`);
  const figures = await (await post("export", { kind: "figures", designs: ["scene", "option:=soft"] })).json();
  const rows = (await (await download(figures.place)).text()).split("\n").filter((row) => row.includes(",T30,s,,"));
  expect(rows).toEqual([
    expect.stringMatching(/^Base design,voice,seat,T30,s,,0\.\d+,0\.\d+,0\.\d+/),
    expect.stringMatching(/^'=soft,/),
  ]);
  const sound = await (await post("export", { kind: "sound", designs: ["scene"], layout: "5.1" })).json();
  const wav = new Uint8Array(await (await download(sound.downloads[0].file)).arrayBuffer());
  expect(new DataView(wav.buffer).getUint16(22, true)).toBe(6);
  expect(readdirSync(join(folder, "exports"))).toEqual(["scene-5.1", "scene-figures.csv"]);
  expect((await download("scene.json")).status).toBe(404);
});
