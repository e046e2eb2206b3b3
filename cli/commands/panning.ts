import { type Command, InvalidArgumentError, Option } from "commander";
import { BUILT_IN_NAMES } from "../../render/layouts/built-in.ts";
import { HULL_MODES, PANNER_NAMES, PANNING_LAWS } from "../../render/panning/panner.ts";
import type { PanningFlags } from "../actions/panning.ts";
import { integerBetween, numberBetween } from "../options.ts";

const MAX_METRES = 1e6;

export function definePanningCommands(program: Command): void {
  withPanningOptions(program.command("gains"))
    .description("print each channel's gain for a sound from one place")
    .option("--json", "print {gains, channels, trims} as JSON")
    .action(async (flags: PanningFlags & { json?: boolean }) => {
      const { showGains } = await import("../actions/panning.ts");
      await showGains(flags);
    });

  withPanningOptions(program.command("pan"))
    .description("place a dry sound, or move it along a path")
    .argument("<in.wav>", "the recording, which is mixed to mono")
    .argument("<out.wav>", "the float32 file to write, which is not normalised")
    .addOption(
      new Option(
        "--path <file.csv>",
        "a timed path: columns time_s, and azimuth and elevation or x, y and z",
      ).conflicts(["direction", "position"]),
    )
    .option("--hrtf <file.sofa>", "a head for the binaural layout, in place of the built-in one")
    .action(async (inPath: string, outPath: string, flags: PanningFlags & { path?: string }) => {
      const { panFile } = await import("../actions/panning.ts");
      await panFile(inPath, outPath, flags);
    });

  program
    .command("rig-test")
    .description("write a file that plays noise on each loudspeaker in turn, to check the wiring and the levels")
    .argument("<out.wav>", "the 24-bit file to write")
    .option("--layout <layout>", "ortho5, stereo, 5.1, 7.1.4, or a layout file", "ortho5")
    .addOption(pannerOption())
    .option("--rate <hz>", "the sample rate", integerBetween(8000, 192_000), 48_000)
    .action(async (outPath: string, flags: PanningFlags & { rate: number }) => {
      const { writeRigTest } = await import("../actions/panning.ts");
      await writeRigTest(outPath, flags);
    });
}

function withPanningOptions(command: Command): Command {
  return command
    .option("--layout <layout>", `${BUILT_IN_NAMES.join(", ")}, or a layout file`, "ortho5")
    .option("--direction <az,el>", "in degrees: anticlockwise from the front, and upwards", parseDirection)
    .addOption(
      new Option("--position <x,y,z>", "in metres from the listener: front, left and up")
        .argParser(parsePosition)
        .conflicts("direction"),
    )
    .addOption(pannerOption())
    .addOption(new Option("--law <law>", "VBAP on a ring or in stereo (default: tangent)").choices(PANNING_LAWS))
    .option(
      "--rolloff <db>",
      "DBAP: the fall in level for each doubling of distance (default: 6)",
      numberBetween(0, 60),
    )
    .option("--blur <metres>", "DBAP: spreads the sound (default: 0)", numberBetween(0, 1000))
    .addOption(new Option("--hull <mode>", "DBAP: for a sound outside the rig (default: none)").choices(HULL_MODES));
}

function pannerOption(): Option {
  return new Option("--panner <panner>", "by direction, or by distance (default: vbap)").choices(PANNER_NAMES);
}

/** The numbers between commas, or none if any is not a number. */
function numbersIn(text: string): number[] {
  const numbers = text.split(",").map((part) => (part.trim() === "" ? Number.NaN : Number(part.replace("−", "-"))));
  return numbers.every(Number.isFinite) ? numbers : [];
}

function parseDirection(text: string): [number, number] {
  const [azimuth, elevation = 0, ...more] = numbersIn(text);
  if (azimuth === undefined || more.length > 0 || Math.abs(elevation) > 90) {
    throw new InvalidArgumentError("Give an azimuth and an elevation from -90 to 90, in degrees, such as -30,0.");
  }
  return [azimuth, elevation];
}

function parsePosition(text: string): [number, number, number] {
  const [x, y, z = 0, ...more] = numbersIn(text);
  if (y === undefined || more.length > 0 || Math.hypot(x, y, z) > MAX_METRES) {
    throw new InvalidArgumentError("Give x, y and z in metres, within 1000 km, such as 2,-1.5,0.");
  }
  return [x, y, z];
}
