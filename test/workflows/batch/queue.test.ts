import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Queue } from "bullmq";
import { Redis } from "ioredis";
import { describe, expect, onTestFinished, test } from "vitest";
import { sha256 } from "../../../pipeline/files/hash.ts";
import { loadScene } from "../../../pipeline/inputs/load-scene.ts";
import { encodeWav } from "../../../render/wav/encode.ts";
import type { Task } from "../../../workflows/batch/plan/task.ts";
import { runTask } from "../../../workflows/batch/processes/run-task.ts";
import { Server } from "../../../workflows/batch/queue/connection.ts";
import { InputCache } from "../../../workflows/batch/queue/input-cache.ts";
import { InputStore } from "../../../workflows/batch/queue/input-store.ts";
import {
  checkOrder,
  decodeMessage,
  encodeMessage,
  orderFor,
  runKey,
  taskFor,
} from "../../../workflows/batch/queue/protocol.ts";
import { RunLink } from "../../../workflows/batch/queue/run-link.ts";
import { Submitter } from "../../../workflows/batch/queue/submitter.ts";
import { QUEUE_TIMING } from "../../../workflows/batch/queue/timing.ts";
import { runWorker } from "../../../workflows/batch/queue/worker.ts";
import { GLTF_BUFFER, gltf } from "../../geometry/model-files.ts";
import { scratchFolder } from "../../support/command.ts";
import { snapshot } from "../../support/scenes.ts";
import { noise } from "../../support/signals.ts";
import { lacks } from "../../support/tools.ts";
import { batch, project, QUICK_SCENE, start, tableOf, until } from "./batches.ts";
import { freePort, silentServer, startRedis } from "./redis.ts";

const RUN = "0123456789abcdef";
const HASH = sha256("");
const HURRIED = { ...QUEUE_TIMING, reconnect: 20, heartbeat: 100, review: 50, stallCheck: 50, retry: 20 };

async function redis(settings?: (port: number) => string[]) {
  const server = await startRedis(settings);
  onTestFinished(server.stop);
  return server;
}

function clientOf({ url }: { url: string }) {
  const client = new Redis(url).on("error", () => undefined);
  onTestFinished(() => client.disconnect());
  return client;
}

/** In an empty folder, with an empty temporary folder. */
function worker(url: string, env: NodeJS.ProcessEnv = {}) {
  const [cwd, temporary] = [scratchFolder(), scratchFolder()];
  const running = start(["worker", "--queue", url, "--threads", "1"], { cwd, env: { TMPDIR: temporary, ...env } });
  return Object.assign(running, { leftovers: () => [...readdirSync(cwd), ...readdirSync(temporary)] });
}

/** Spares a test the start of a process, and the waits of a real worker. */
function workerInThisProcess(url: string, sharedFolder?: string) {
  const [stop, notes] = [new AbortController(), [] as string[]];
  const note = (text: string) => notes.push(text);
  const working = runWorker({ url, threadCount: 1, sharedFolder, signal: stop.signal, note, timing: HURRIED });
  onTestFinished(() => {
    stop.abort();
    return working;
  });
  return notes;
}

/** The first job's process never hears of its job, so the worker stays in the middle of it. */
const STUCK = {
  NODE_OPTIONS: "--import data:text/javascript,if(process.send)process.on=()=>process.once(`message`,()=>{})",
};

function submit(paths: string[], out: string, url: string, signal = new AbortController().signal) {
  const notes: string[] = [];
  const connect = (workFolder: string) => Submitter.connect(url, workFolder, (note) => notes.push(note), HURRIED);
  return Object.assign(batch(paths, out, { connect, signal }), { notes });
}

async function taskOf(path: string, hashes: Task["hashes"] = []): Promise<Task> {
  const keys = { fingerprint: HASH, modelKey: sha256(path) };
  return { loaded: await loadScene(path), content: "everything", ...keys, hashes, companions: [] };
}

describe.skipIf(lacks("redis-server", "the queue tests"))("with a real Redis", () => {
  test("a user without the dangerous commands can work, on a cluster", async () => {
    const { scene, out } = project();
    const user = ["--user", "plain", "on", ">secret", "~auralize:*", "+@all", "-@dangerous"];
    const busPort = await freePort();
    const server = await redis(() => ["--cluster-enabled", "yes", "--cluster-port", `${busPort}`, ...user]);
    const url = server.url.replace("//", "//plain:secret@");
    await expect(new Server(url).connect()).rejects.toThrow("a cluster that is down");
    const admin = clientOf(server);
    await admin.call("CLUSTER", "ADDSLOTSRANGE", 0, 16383);
    await until(async () => String(await admin.call("CLUSTER", "INFO")).includes("cluster_state:ok"));
    workerInThisProcess(url);
    const { index } = await submit([scene("a.json")], out, url);
    expect(index.jobs.map(({ cause }) => cause)).toEqual([undefined]);
  });

  test("a worker rests between refusals, and ends when they would last", async () => {
    const server = await redis(() => ["--maxmemory", "1"]);
    const admin = clientOf(server);
    await admin.replicaof("127.0.0.1", await freePort());
    const notes: string[] = [];
    const timing = { ...QUEUE_TIMING, retry: 100 };
    const signal = new AbortController().signal;
    const working = runWorker({ url: server.url, threadCount: 1, signal, note: (text) => notes.push(text), timing });
    await until(() => notes.some((note) => /READONLY|OOM/.test(note)));
    await admin.acl("SETUSER", "default", "-@scripting");
    await expect(working).rejects.toThrow("refuses a command");
    expect(Number(/total_error_replies:(\d+)/.exec(await admin.info("stats"))?.[1])).toBeLessThan(30);
  });

  test("two workers give the bytes of a local run, for every kind of input, and leave nothing behind", async () => {
    const { scene, sweep, write, folder, out } = project();
    write("long.wav", encodeWav({ sampleRateHz: 8000, channels: [noise(300_000, 1)] }));
    write("tables/finishes.csv", "surface,absorption_500\n*,0.5\nUNUSED,0.1\n");
    write("rig.json", { speakers: [0, 120, 240].map((azimuth) => ({ azimuth, elevation: 0 })) });
    write("models/stage.gltf", gltf({ buffers: [{ byteLength: 60, uri: "../stage.bin" }] }));
    write("stage.bin", GLTF_BUFFER);
    const paths = [
      sweep({ vary: { "output.layout": ["stereo", "rig.json"] }, place: { receivers: 1 } }),
      scene("long.json", {
        materials: "tables\\finishes.csv",
        sources: [{ ...QUICK_SCENE.sources[0], audio: join(folder, "long.wav") }],
      }),
      scene("stage.json", { model: { file: "models/stage.gltf", open: true } }),
    ];
    const server = await redis();
    const workers = [worker(server.url), worker(server.url)];
    const { index } = await submit([...paths, scene("bad.json", { model: "gone.obj" })], out, server.url);
    expect(index.jobs.flatMap(({ cause }) => cause ?? [])).toEqual([
      expect.stringMatching(/^gone.obj: there is no such/),
    ]);

    await batch(paths, join(folder, "local"));
    const { "batch.json": _index, "failures.csv": _failures, ...local } = snapshot(join(folder, "local"));
    expect(snapshot(out)).toMatchObject(local);
    for (const running of workers) {
      await until(() => running.output.includes("Taking jobs"));
      running.child.kill("SIGTERM");
      expect([await running.ended, running.leftovers()]).toEqual([0, []]);
    }
    expect((await clientOf(server).keys("*")).filter((key) => /:run:|:[\da-f]{16}-/.test(key))).toEqual([]);
  });

  test("a worker writes straight to a batch within its shared folder, and sends to any other", async () => {
    const { path, folder } = project();
    const [server, shared] = [await redis(), scratchFolder()];
    const notes = workerInThisProcess(server.url, shared);
    await submit([path], join(shared, "near"), server.url);
    await submit([path], join(folder, "far"), server.url);
    await until(() => notes.at(-1)?.startsWith("Sent"));
    expect(notes.join()).toMatch(/Wrote job 1.*results go through Redis: the batch's --out is not within.*Sent job 1/);
    await batch([path], join(folder, "local"));
    const local = snapshot(join(folder, "local"));
    expect([snapshot(join(shared, "near")), snapshot(join(folder, "far"))]).toEqual([local, local]);
  });

  test("every job is done once, though one worker is stopped and one killed in the middle of it", async () => {
    const { sweep, folder, out } = project();
    const paths = [sweep({ vary: { "tracing.seed": [1, 2] } })];
    const server = await redis();
    const running = submit(paths, out, server.url);
    for (const signal of ["SIGINT", "SIGKILL"] as const) {
      const doomed = worker(server.url, STUCK);
      await until(() => doomed.output.includes("Began"));
      doomed.child.kill(signal);
      await doomed.ended;
    }
    // The first handed its job back. The lock of the second would run out in 15 s, and its turn to look for
    // lost jobs in 3 s.
    const client = clientOf(server);
    const locks = await client.keys("*:lock");
    expect(locks).toHaveLength(1);
    await client.pexpire(locks[0], 1);
    await client.del("auralize:{jobs}:stalled-check");
    workerInThisProcess(server.url);
    expect((await running).ran).toEqual(["scene_1", "scene_2"]);
    await batch(paths, join(folder, "local"));
    expect(snapshot(out)).toEqual(snapshot(join(folder, "local")));
  });

  test.each([
    ["empty", []],
    ["with its data", ["--appendonly", "yes"]],
  ])("every job is done once, though Redis restarts %s", async (_, settings) => {
    const { sweep, folder, out } = project();
    const paths = [sweep({ vary: { "tracing.seed": [1, 2, 3, 4] } })];
    const server = await redis(() => settings);
    const running = submit(paths, out, server.url);
    workerInThisProcess(server.url);
    await until(() => existsSync(join(out, "scene_1")));
    await server.stop();
    expect(existsSync(join(out, "scene_4"))).toBe(false);
    if (settings.length === 0) await until(() => running.notes.join().includes("cannot be reached. Trying again"));
    await server.resume();
    expect((await running).ran).toHaveLength(4);
    await batch(paths, join(folder, "local"));
    expect(snapshot(out)).toEqual(snapshot(join(folder, "local")));
  });

  test("a job from another version is refused, and a run that is stopped takes its jobs back", async () => {
    const { path, out } = project();
    const server = await redis();
    const queue = new Queue("{jobs}", { connection: clientOf(server), prefix: "auralize" });
    const stop = new AbortController();
    const stopped = submit([path], out, server.url, stop.signal);
    await until(() => queue.getWaitingCount());
    stop.abort();
    expect([(await stopped).index.jobs[0].status, await queue.getWaitingCount()]).toEqual(["pending", 0]);

    const refused = submit([path], out, server.url);
    await until(() => queue.getWaitingCount());
    const [job] = await queue.getWaiting();
    await job.updateData({ ...job.data, auralize: "9.0.0" });
    workerInThisProcess(server.url);
    expect((await refused).index.jobs[0].cause).toMatch(/refuses a job from version "9.0.0". Install the same version/);
  });

  test("Redis holds no more than 32 chunks of results and 64 of inputs", async () => {
    const client = clientOf(await redis());
    const inputCache = new InputCache(client, RUN);
    inputCache.register(new Map([[HASH, project().path]]));
    for (let number = 0; number < 70; number++) await inputCache.supply(HASH, number);
    await inputCache.supply(sha256("not offered"), 0);
    expect(await client.dbsize()).toBe(64);

    const links = Array.from({ length: 40 }, () => new RunLink(client, RUN));
    const posts = links.map((link, number) => link.post({ kind: "want", hash: HASH, number }));
    await Promise.all(posts.slice(0, 32));
    expect(await client.llen(runKey(RUN, "inbox"))).toBe(32);
    await client.del(runKey(RUN, "inbox"));
    await Promise.all(posts);
    for (const link of links) link.close();
    expect(await client.llen(runKey(RUN, "inbox"))).toBe(8);
  });

  test.skipIf(lacks("openssl", "the TLS tests"))("TLS and a password work, and the password is nowhere", async () => {
    const { path, folder, out } = project();
    const [key, certificate] = ["key.pem", "certificate.pem"].map((name) => join(folder, name));
    const request =
      "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=test -addext subjectAltName=IP:127.0.0.1";
    execFileSync("openssl", [...request.split(" "), "-keyout", key, "-out", certificate], { stdio: "ignore" });
    const { port } = await redis((port) => [
      ...["--port", "0", "--tls-port", `${port}`, "--tls-auth-clients", "no", "--requirepass", "sesame/@1"],
      ...["--tls-cert-file", certificate, "--tls-key-file", key],
    ]);
    const url = `rediss://:sesame%2F%401@127.0.0.1:${port}/2`;
    await expect(new Server(url).connect()).rejects.toThrow(/certificate that is not trusted.*NODE_EXTRA_CA_CERTS/);

    const env = { NODE_EXTRA_CA_CERTS: certificate };
    const working = worker(`rediss://127.0.0.1:${port}/2`, { ...env, AURALIZE_QUEUE_PASSWORD: "sesame/@1" });
    const submitting = start(["batch", path, "--out", out, "--queue", url], { env });
    expect(await submitting.ended).toBe(0);
    expect(tableOf(out)).toContain("\nscene,voice,seat,T30,");
    const stored = Object.keys(snapshot(out)).map((name) => readFileSync(join(out, name), "latin1"));
    expect([working.output, submitting.output, ...stored].join()).not.toContain("sesame");
  });

  test("a wrong or missing password is told as such", async () => {
    const { port } = await redis(() => ["--requirepass", "right"]);
    for (const login of [":sesame@", ""]) {
      const error = await new Server(`redis://${login}127.0.0.1:${port}`).connect().catch((error) => error);
      expect(error.message).toContain(`Redis at 127.0.0.1:${port} refuses the password`);
      expect(error.message).not.toContain("sesame");
    }
  });
});

test("a closed port, a silent one and a bad URL each get a message without the password", async () => {
  const silent = await silentServer();
  const failureOf = (url: string, timing = QUEUE_TIMING) =>
    Promise.resolve()
      .then(() => new Server(url, timing).connect())
      .catch((error) => error.message);
  const errors = [
    await failureOf(`redis://:sesame@127.0.0.1:${await freePort()}`),
    await failureOf(`redis://:sesame@127.0.0.1:${silent.port}`, { ...QUEUE_TIMING, firstAnswer: 50 }),
    await failureOf("redis://:ses/ame@"),
  ];
  await silent.close();
  expect(errors).toEqual(
    [/cannot be reached.*ECONNREFUSED/, /does not answer/, /not a Redis URL/].map((text) =>
      expect.stringMatching(text),
    ),
  );
  expect(errors.join()).not.toMatch(/ses.?ame/);
});

describe("a worker", () => {
  test("checks a job as it would any scene", async () => {
    const order = orderFor(await taskOf(project().path), RUN, 0);
    const take = (changes: object) => taskFor(checkOrder({ ...order, ...changes }, "here"), "store", "out");
    expect(() => take({ scene: { ...QUICK_SCENE, tracing: { rays: 1e12 } } })).toThrow(/rays is .* over the limit/);
    expect(() => take({ hashes: [["room.obj", "../room.obj"]] })).toThrow(/refuses the job/);
    expect(() => take({ folder: "elsewhere" })).toThrow(/unknown key "folder"/);
  });

  test("opens no path that a job or its model names", async () => {
    const { scene, write, folder } = project();
    const store = join(folder, "store");
    const model = gltf({ buffers: [{ byteLength: 60, uri: "../../stage.bin" }] });
    write("stage.bin", GLTF_BUFFER);
    write(`store/${sha256(model)}`, model);
    for (const [file, missing] of [[join(folder, "room.obj")], ["../../room.obj"], ["stage.gltf", "../../stage.bin"]]) {
      const task = await taskOf(scene(`${sha256(file)}.json`, { model: file }), [["stage.gltf", sha256(model)]]);
      await expect(runTask({ ...task, store })).rejects.toThrow(`${missing ?? file}: there is no such file`);
    }
  });

  test("fetches an input once, checks it, and drops the oldest when it holds too much", async () => {
    const store = new InputStore(scratchFolder(), 5);
    const fetched: string[] = [];
    const use = (text: string, sent = text) => {
      const fetchChunk = async () => Buffer.from(fetched[fetched.push(sent) - 1]);
      return store.withFiles([["a.obj", sha256(text)]], { fetchChunk }, async () => undefined);
    };
    await Promise.all([use("one"), use("one")]);
    await use("two");
    await expect(use("six", "ten")).rejects.toThrow("a.obj: it changed while the batch ran");
    expect([fetched, readdirSync(store.folder)]).toEqual([["one", "two", "ten"], [sha256("two")]]);
  });
});

test("a submitter takes no file from a worker that would leave the job's folder", () => {
  const chunk = { kind: "chunk", ticket: 0, delivery: RUN, number: 0 } as const;
  const isTaken = (path: string) => decodeMessage(encodeMessage({ ...chunk, path })) !== undefined;
  expect(["seat/a.wav", "../a.wav", "/a.wav", "..\\a.wav"].map(isTaken)).toEqual([true, false, false, false]);
});
