// What the rating page and its server say to each other. Nothing here tells which stimulus is which.

import type { ENGLISH } from "./test-file/texts.ts";

export type TextKey = keyof typeof ENGLISH;

/** The page's wording. A key such as `channel.left` names an output channel. */
export type Texts = Record<TextKey, string> & Record<string, string>;

export interface Scale {
  min: number;
  max: number;
  step: number;
  /** Words for some of the points, by value. */
  labels: Record<string, string>;
}

/** An attribute as the listener sees it. */
export interface Question {
  label: string;
  description?: string;
  /** What the two ends of the scale mean. */
  low?: string;
  high?: string;
  scale: Scale;
  /** Every value that the scale allows. */
  points: number[];
}

export interface TestDescription {
  /** Changes with the stimuli, orders or scales, so that a page left open cannot answer another test. */
  fingerprint: string;
  title: string;
  instructions: string;
  language: string;
  texts: Texts;
  method: "rating" | "abx";
  sampleRateHz: number;
  /** A silent one, such as LFE, has its place but carries nothing. */
  channels: { name: string; isSilent: boolean }[];
  /** Of the loudest stimulus. */
  loudnessLufs: number;
}

export interface Trial {
  /** From 1. */
  number: number;
  /** What the test says to tell the listener about the stimulus. */
  label?: string;
  /** The stimulus and perhaps a reference; or A, B and X. */
  soundCount: number;
  questions: Question[];
}

export interface Progress {
  /** The code as it is stored. */
  listener: string;
  hasJoined: boolean;
  answered: number;
  total: number;
  /** The next one, for a listener who has joined and not finished. */
  trial?: Trial;
}

export interface ListenerRequest {
  fingerprint: string;
  listener: string;
}

export interface Judgement {
  /** One for each of the trial's questions. */
  ratings: number[];
  /** Which of A and B the listener takes X to be. */
  choice?: "A" | "B";
}

export interface AnswerRequest extends ListenerRequest, Judgement {
  trial: number;
  plays: number;
  seconds: number;
}

export interface AnswerReply extends Progress {
  /** False if the trial already had a different answer, which stands. */
  isKept: boolean;
}
