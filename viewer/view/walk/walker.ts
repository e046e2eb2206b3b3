import { distance, length, scale, subtract, type Vector3 } from "../../../base/vector.ts";
import { anglesOf, directionAt, roomFrame } from "../../../render/layouts/listener-frame.ts";
import type { Place } from "../../../render/moving/pose.ts";
import { EAR_HEIGHTS_METRES, type Ground, stepFrom } from "./body.ts";
import type { Motion } from "./sound/live-mix.ts";
import type { Intent } from "./steering.ts";

const METRES_PER_SECOND = { walking: 1.4, hurrying: 3.5 };
const TURN_DEGREES_PER_SECOND = 100;
const MAX_TILT_DEGREES = 80;
/** A longer wait is a stall, in which the walker stands still. */
const MAX_STEP_SECONDS = 0.15;
const PROBE_SECONDS = 1 / 60;

/** Where the user is and looks. The ears stay at the seat's own height until the first step. */
export class Walker {
  motion: Motion;
  earMetres = EAR_HEIGHTS_METRES.standing;
  hasLeftSeat = false;

  constructor(start: Place) {
    this.motion = { position: start.position, facing: start.facing, velocity: [0, 0, 0] };
  }

  look(leftDegrees: number, upDegrees: number): void {
    if (leftDegrees === 0 && upDegrees === 0) return;
    const { azimuthDegrees, elevationDegrees } = anglesOf(this.motion.facing);
    const tiltDegrees = Math.max(-MAX_TILT_DEGREES, Math.min(MAX_TILT_DEGREES, elevationDegrees + upDegrees));
    this.motion = { ...this.motion, facing: directionAt(azimuthDegrees + leftDegrees, tiltDegrees) };
  }

  /** Goes on for a time. `motion` stays the same object while nothing changes. */
  advance(ground: Ground, intent: Intent, elapsedSeconds: number): void {
    const seconds = Math.min(elapsedSeconds, MAX_STEP_SECONDS);
    this.look(intent.turnLeft * TURN_DEGREES_PER_SECOND * seconds, 0);
    this.hasLeftSeat ||= intent.ahead !== 0 || intent.left !== 0;
    if (!this.hasLeftSeat) return;
    const { facing, position: from, velocity: before } = this.motion;
    const speed = intent.isHurrying ? METRES_PER_SECOND.hurrying : METRES_PER_SECOND.walking;
    const wanted = roomFrame([facing[0], facing[1], 0])([speed * intent.ahead, speed * intent.left, 0]);
    const after = (start: Vector3, time: number): Vector3 =>
      stepFrom(ground, start, scale(wanted, time), this.earMetres, time);
    const position = after(from, seconds);
    // The sound goes on at this pace until it is told more, so it is that of the step to come.
    const velocity = scale(subtract(after(position, PROBE_SECONDS), position), 1 / PROBE_SECONDS);
    if (distance(position, from) + length(velocity) + length(before) > 0) this.motion = { position, facing, velocity };
  }
}
