import { roundTo } from "../../base/round.ts";
import type { Block } from "../../render/signal/stream.ts";
import type { Watch } from "./playback-errands.ts";

/** Reports how far work has come that is done in stages of so many streams each, and stops it when asked. */
export class Progress {
  #stage = { start: 0, share: 0, streamCount: 1, doneCount: 0 };

  constructor(private readonly listener: { signal?: AbortSignal; onProgress?(fraction: number): void }) {}

  /** Starts the next stage. Gives the wrapper for those of its streams that are read on this thread, one at a time. */
  begin(share: number, streamCount: number): Watch {
    this.#stage = { start: this.#stage.start + this.#stage.share, share, streamCount, doneCount: 0 };
    return (stream) => ({ ...stream, blocks: () => this.#follow(stream.blocks(), stream.frameCount) });
  }

  /** Counts a stream that another thread has read. */
  endStream(): void {
    this.#advance(1);
  }

  async *#follow(blocks: AsyncIterable<Block>, frameCount: number): AsyncIterable<Block> {
    for await (const block of blocks) {
      this.#advance(block[0].length / frameCount);
      yield block;
    }
  }

  #advance(streams: number): void {
    const { start, share, streamCount } = this.#stage;
    this.#stage.doneCount += streams;
    this.listener.signal?.throwIfAborted();
    // Rounded, so that the sum of many small steps ends at exactly 1.
    this.listener.onProgress?.(roundTo(start + (share * this.#stage.doneCount) / streamCount, 9));
  }
}
