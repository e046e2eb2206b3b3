import { workerData } from "node:worker_threads";
import { Stepper } from "../../waves/engine/stepper.ts";

new Stepper(workerData).assist();
