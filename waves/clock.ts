import { COURANT_SQUARED } from "./scheme.ts";

/** How a simulation keeps time. The receivers are read once a frame. */
export interface Clock {
  stepRateHz: number;
  stepsPerFrame: number;
  frameRateHz: number;
  /** The emission is this many frames in, since the pulse begins before its peak. */
  leadFrames: number;
}

/** The pulse is level to 1.2 times the top frequency, and has died away by half the frame rate. */
const LEAST_FRAMES_PER_PERIOD = 4.3;
const LEAD_PERIODS = 3;

export function clockFor(spacingMetres: number, speedMetresPerSecond: number, topHz: number): Clock {
  const stepRateHz = speedMetresPerSecond / (Math.sqrt(COURANT_SQUARED) * spacingMetres);
  const stepsPerFrame = Math.floor(stepRateHz / (LEAST_FRAMES_PER_PERIOD * topHz));
  const frameRateHz = stepRateHz / stepsPerFrame;
  return { stepRateHz, stepsPerFrame, frameRateHz, leadFrames: Math.ceil((LEAD_PERIODS * frameRateHz) / topHz) };
}
