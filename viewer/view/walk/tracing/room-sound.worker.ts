import { RoomSound } from "./room-sound.ts";

const sound = new RoomSound();

// One call at a time, since each may rest on the one before.
let working = Promise.resolve();
self.onmessage = ({
  data: [method, ...values],
  ports: [port],
}: MessageEvent<[keyof RoomSound, ...unknown[]]>): void => {
  working = working.then(async () => {
    try {
      port.postMessage({ value: await Reflect.apply(sound[method], sound, values) });
    } catch (error) {
      port.postMessage({ error: error instanceof Error ? error.message : String(error) });
    }
  });
};
