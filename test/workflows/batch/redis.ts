import { spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { scratchFolder } from "../../support/command.ts";

/** A loopback server that accepts connections and says nothing. */
export async function silentServer() {
  const server = createServer((socket) => socket.resume().on("error", () => undefined));
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { port: (server.address() as AddressInfo).port, close: () => new Promise((resolve) => server.close(resolve)) };
}

export async function freePort() {
  const { port, close } = await silentServer();
  await close();
  return port;
}

/** A Redis of our own on a loopback port. Unless it is told to save, it comes back empty from a restart. */
export async function startRedis(settings: (port: number) => string[] = () => []) {
  const port = await freePort();
  const args = ["--bind", "127.0.0.1", "--port", `${port}`, "--save", "", "--dir", scratchFolder(), ...settings(port)];
  const launch = async () => {
    const child = spawn("redis-server", args, { stdio: ["ignore", "pipe", "inherit"] });
    await new Promise((resolve, reject) => {
      let log = "";
      child.on("close", () => reject(new Error(`redis-server ended:\n${log}`)));
      child.stdout.on("data", (text) => {
        log += text;
        if (log.includes("Ready to accept connections")) resolve(undefined);
      });
    });
    return child;
  };
  let child = await launch();
  return {
    port,
    url: `redis://127.0.0.1:${port}`,
    async stop() {
      if (child.kill("SIGKILL")) await once(child, "close");
    },
    async resume() {
      child = await launch();
    },
  };
}
