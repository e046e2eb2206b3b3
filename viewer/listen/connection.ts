import type { AnswerReply, AnswerRequest, Progress, TestDescription } from "../../workflows/listening/types.ts";
import { getBytes, getJson, postJson } from "../shared/requests.ts";
import { part, say } from "./screen.ts";

const RETRY_MS = 1000;

export function fetchTest(): Promise<TestDescription> {
  return getJson("api/test");
}

/** The server, as the page uses it. Every request is safe to repeat, and is repeated until it succeeds. */
export class Connection {
  readonly #test: TestDescription;

  constructor(test: TestDescription) {
    this.#test = test;
  }

  /** Gives `null` for what is no valid code. */
  lookUp(listener: string): Promise<Progress | null> {
    return this.#post("api/look-up", { listener });
  }

  join(listener: string): Promise<Progress> {
    return this.#post("api/join", { listener });
  }

  answer(answer: Omit<AnswerRequest, "fingerprint">): Promise<AnswerReply> {
    return this.#post("api/answer", answer);
  }

  sample(): Promise<ArrayBuffer> {
    return this.#persist(() => getBytes("api/sample"));
  }

  sound(listener: string, trial: number, sound: number): Promise<ArrayBuffer> {
    const { fingerprint } = this.#test;
    const query = new URLSearchParams({ fingerprint, listener, trial: String(trial), sound: String(sound) });
    return this.#persist(() => getBytes(`api/sound?${query}`));
  }

  #post<Value>(path: string, body: object): Promise<Value> {
    return this.#persist(() => postJson(path, { ...body, fingerprint: this.#test.fingerprint }));
  }

  async #persist<Value>(attempt: () => Promise<Value>): Promise<Value> {
    const trouble = part("trouble");
    for (;;) {
      try {
        const value = await attempt();
        trouble.hidden = true;
        return value;
      } catch (error) {
        const message = `${say(this.#test, "waiting")}\n(${(error as Error).message})`;
        // Setting the same text again would have a screen reader repeat it.
        if (trouble.textContent !== message) trouble.textContent = message;
        trouble.hidden = false;
      }
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      const served = await fetchTest().catch(() => this.#test);
      if (served.fingerprint !== this.#test.fingerprint) location.reload();
    }
  }
}
