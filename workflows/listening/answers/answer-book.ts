import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../../base/input-error.ts";
import { writeWholeFile } from "../../../pipeline/files/write-whole.ts";
import { attributesFor, fingerprintOf, type Manifest, type Stimulus, trialsOf } from "../manifest.ts";
import { pointsOf } from "../test-file/scale.ts";
import type { AnswerRequest, Judgement } from "../types.ts";
import { formatAnswers, RATINGS_FILE } from "./answers-table.ts";
import { ANSWERS_FOLDER, type ListenerRecord, readRecords, saveRecord } from "./listener-files.ts";

const MAX_LISTENERS = 1000;

/** Tells the organiser what is going on. */
export type Reporter = (message: string) => void;

function isSameJudgement(a: Judgement, b: Judgement): boolean {
  return a.choice === b.choice && a.ratings.join() === b.ratings.join();
}

/** The answers of one test. Changes are made one at a time, and each is on disk before it is told to anyone. */
export class AnswerBook {
  readonly #folder: string;
  readonly #manifest: Manifest;
  readonly #records: Map<string, ListenerRecord>;
  readonly #report: Reporter;
  #lastChange: Promise<unknown> = Promise.resolve();

  private constructor(folder: string, manifest: Manifest, records: ListenerRecord[], report: Reporter) {
    this.#folder = folder;
    this.#manifest = manifest;
    this.#records = new Map(records.map((record) => [record.listener, record]));
    this.#report = report;
  }

  /** The caller must hold the folder. */
  static async open(folder: string, manifest: Manifest, report: Reporter): Promise<AnswerBook> {
    const records = await readRecords(folder, manifest);
    const tablePath = join(folder, RATINGS_FILE);
    if (records.length === 0 && existsSync(tablePath)) {
      throw new InputError(
        `${tablePath}: its ratings are not in ${ANSWERS_FOLDER}/, so they would be written over. Move it away, or delete it.`,
      );
    }
    const book = new AnswerBook(folder, manifest, records, report);
    if (records.length > 0) await book.#writeTable();
    return book;
  }

  find(listener: string): ListenerRecord | undefined {
    return this.#records.get(listener);
  }

  recordOf(listener: string): ListenerRecord {
    const record = this.find(listener);
    if (!record) throw new InputError(`Listener ${listener} has not started this test. Reload the page.`);
    return record;
  }

  /** Gives a new listener the first order that nobody has, which refills the place of one who was withdrawn. */
  join(listener: string): Promise<void> {
    return this.#inTurn(async () => {
      if (this.#records.has(listener)) return;
      if (this.#records.size >= MAX_LISTENERS) {
        throw new InputError(`The test has reached the limit of ${MAX_LISTENERS} listeners. Go on in a new folder.`);
      }
      const taken = new Set([...this.#records.values()].map((record) => record.order));
      let order = 1;
      while (taken.has(order)) order++;
      const fingerprint = fingerprintOf(this.#manifest);
      await this.#save({ fingerprint, listener, order, answers: [] });
      this.#report(`${listener} started, with order ${order}.`);
    });
  }

  /** A trial keeps its first answer, so a request may be repeated. Gives whether this answer is the one kept. */
  add({ listener, trial, ratings, choice, plays, seconds }: Omit<AnswerRequest, "fingerprint">): Promise<boolean> {
    return this.#inTurn(async () => {
      const record = this.recordOf(listener);
      if (trial <= record.answers.length) return isSameJudgement(record.answers[trial - 1], { ratings, choice });
      const trials = trialsOf(this.#manifest, record.order);
      if (trial > Math.min(record.answers.length + 1, trials.length)) {
        throw new InputError(`Trial ${trial} is not the next one for ${listener}. Reload the page.`);
      }
      this.#checkJudgement(trials[trial - 1][0], { ratings, choice });
      const stimuli = trials[trial - 1].map(({ name }) => name);
      const answer = { stimuli, ratings, choice, plays, seconds, answeredAt: new Date().toISOString() };
      await this.#save({ ...record, answers: [...record.answers, answer] });
      await this.#writeTable();
      if (trial === trials.length) this.#report(`${listener} finished.`);
      return true;
    });
  }

  /** Resolves once every change that has begun is on disk. */
  async settle(): Promise<void> {
    await this.#lastChange;
  }

  #checkJudgement(stimulus: Stimulus, { ratings, choice }: Judgement): void {
    const scales = attributesFor(this.#manifest, stimulus).map(({ scale }) => pointsOf(scale));
    const fitsScales =
      ratings.length === scales.length && ratings.every((value, index) => scales[index].includes(value));
    if (fitsScales && (choice !== undefined) === (this.#manifest.method === "abx")) return;
    throw new InputError("The answer does not fit the trial's questions. Reload the page.");
  }

  #inTurn<Result>(change: () => Promise<Result>): Promise<Result> {
    const result = this.#lastChange.then(change);
    this.#lastChange = result.catch(() => undefined);
    return result;
  }

  async #save(record: ListenerRecord): Promise<void> {
    await saveRecord(this.#folder, record);
    this.#records.set(record.listener, record);
  }

  /** The table is only a view of the listeners' files, so a spreadsheet that has it locked must not stop the test. */
  async #writeTable(): Promise<void> {
    const table = formatAnswers(this.#manifest, [...this.#records.values()]);
    await writeWholeFile(join(this.#folder, RATINGS_FILE), table).catch((error: Error) =>
      this.#report(`warning: ${error.message} The answers are safe in ${ANSWERS_FOLDER}/.`),
    );
  }
}
