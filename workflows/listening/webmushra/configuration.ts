import { posix } from "node:path";
import { type Attribute, attributesFor, type Manifest, type SoundFile, type Stimulus, trialsOf } from "../manifest.ts";
import { groupBy } from "../statistics/collections.ts";
import { pointsOf } from "../test-file/scale.ts";
import { textsFor } from "../test-file/texts.ts";
import type { Yaml } from "./yaml.ts";

// A page's id is what its results are to be called, so that `stats` needs nothing but webMUSHRA's own file.

/** Past these, webMUSHRA refuses a MUSHRA page as not following BS.1534, unless it is told not to check. */
const STRICT = { conditions: 12, seconds: 12 };

/** Where a sound goes, from webMUSHRA's root. */
export function audioPathOf(testId: string, { file }: SoundFile): string {
  return posix.join("configs/resources/audio", testId, posix.basename(file));
}

/** webMUSHRA takes its texts for HTML. */
function html(...lines: (string | undefined)[]): string {
  const text = lines.filter(Boolean).join("\n");
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`).replaceAll("\n", "<br>");
}

function meaningOf({ description, low, high, scale }: Attribute, [min, max] = [scale.min, scale.max]): string {
  return [description, low && `${min}: ${low}`, high && `${max}: ${high}`].filter(Boolean).join("\n");
}

type PathOf = (sound: SoundFile) => string;

/** One stimulus on one attribute, on the test's own scale. */
function likertPages(manifest: Manifest, trials: Stimulus[][], pathOf: PathOf): Yaml[] {
  return trials.flatMap(([stimulus]) =>
    attributesFor(manifest, stimulus).map((attribute) => ({
      type: "likert_single_stimulus",
      id: attribute.ratedAs,
      name: html(attribute.label),
      content: html(stimulus.label, meaningOf(attribute)),
      mustRate: true,
      showWaveform: false,
      stimuli: { [stimulus.scene]: pathOf(stimulus) },
      response: pointsOf(attribute.scale).map((value) => ({
        value: String(value),
        label: html(String(value), attribute.scale.labels[value]),
      })),
    })),
  );
}

/** All the scenes of one recording on one attribute, against the reference. webMUSHRA adds the hidden reference. */
function mushraPages(manifest: Manifest, trials: Stimulus[][], pathOf: PathOf): Yaml[] {
  return [...groupBy(trials, ([, reference]) => reference)].flatMap(([reference, group]) => {
    const conditions = manifest.stimuli.filter((item) => item.recording === reference.recording && item !== reference);
    const pages = attributesFor(manifest, reference).map((attribute) => ({
      type: "mushra",
      id: attribute.ratedAs,
      name: html(attribute.label),
      content: html(meaningOf(attribute, [0, 100])),
      strict: conditions.length < STRICT.conditions && manifest.seconds <= STRICT.seconds,
      showWaveform: false,
      enableLooping: true,
      createAnchor35: false,
      createAnchor70: false,
      randomize: true,
      showConditionNames: false,
      reference: pathOf(reference),
      stimuli: Object.fromEntries(conditions.map((item) => [item.scene, pathOf(item)])),
    }));
    const repeats = group.length / (conditions.length + 1);
    return Array.from({ length: repeats }, () => pages).flat();
  });
}

/** webMUSHRA's form of ABX: the first of the pair is the open reference, which A or B repeats. */
function comparisonPages(manifest: Manifest, trials: Stimulus[][], pathOf: PathOf): Yaml[] {
  return trials.map((trial) => {
    const [first, second] = manifest.stimuli.filter((item) => trial.includes(item));
    return {
      type: "paired_comparison",
      id: first.name,
      name: "ABX",
      content: "",
      showWaveform: false,
      enableLooping: true,
      reference: pathOf(first),
      stimuli: { [second.name]: pathOf(second) },
    };
  });
}

/** The test as webMUSHRA's configuration. That shuffles the pages itself, in place of the balanced orders. */
export function configurationOf(manifest: Manifest, testId: string): Yaml {
  const texts = textsFor(manifest.language, manifest.texts);
  const pathOf: PathOf = (sound) => audioPathOf(testId, sound);
  const trials = trialsOf(manifest, 1);
  const hasReference = trials[0].length > 1;
  const trialPages = manifest.method === "abx" ? comparisonPages : hasReference ? mushraPages : likertPages;
  const instructions = { type: "generic", id: "instructions", name: html(texts.instructions) };
  const level = { type: "volume", id: "level", name: html(texts.level), content: html(texts.levelHelp) };
  const finish = { type: "finish", name: html(texts.done), content: html(texts.codeHelp) };
  return {
    testname: manifest.title,
    testId,
    bufferSize: 2048,
    stopOnErrors: true,
    showButtonPreviousPage: false,
    remoteService: "service/write.php",
    pages: [
      ...(manifest.instructions === "" ? [] : [{ ...instructions, content: html(manifest.instructions) }]),
      { ...level, stimulus: pathOf(manifest.sample), defaultVolume: 0.5 },
      ["random", ...trialPages(manifest, trials, pathOf)],
      {
        ...finish,
        showResults: false,
        writeResults: true,
        questionnaire: [{ type: "text", label: html(texts.code), name: "listener" }],
      },
    ],
  };
}
