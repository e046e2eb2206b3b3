import { version } from "../package.json";

export const AURALIZE_VERSION: string = version;

/**
 * Goes up by one in each release that may give a scene other sound fields. The first release's is 1. Fields from
 * another solver still render, with a note, and a batch does its jobs again.
 */
export const SOLVER_VERSION: number = 2;
