// Warnings are stored as they were written for the terminal, by this release or an earlier one. So they are reworded
// by their form and not one by one, and one that is new to this file still reads well.

import { fileNameOf } from "../../../base/file-names.ts";
import { capitalised } from "../../../base/wording.ts";
import { keyInWords } from "./settings.ts";

/** Users' names stand in quotes. While the rest is reworded, each is its number between two private characters. */
const QUOTED = /"(?:[^"\\]|\\.)*"/g;
const HIDDEN = /\uE000(\d+)\uE001/g;

const DOTTED_KEY = /\b(?:model|air|tracing|output|seatMap|target|report|waves)(?:\.[a-z][A-Za-z]+)+/;
const FILE_EXTENSION = /\.(?:dxf|obj|mtl|stl|ply|gltf|glb|dae|fbx|ifc|zip|csv|xlsx|sofa|wav|json)$/;
const JOINED_KEY = /[a-z]{3,}(?:[A-Z][a-z]+)+/;
const KEY = new RegExp(
  `(?<![\\w/\\\\.-])(?:(an?|the|no|its) )?(${DOTTED_KEY.source}|${JOINED_KEY.source})\\b(?!\\.\\w)`,
  "g",
);

/** A sentence that has any of these tells how to use the command line or to edit a file. */
const FOR_THE_TERMINAL = /(?:^|\s)--[a-z]|"auralize |: auralize |[{}]/;

/** Where a key cannot just be swapped for its name. */
const REWORDINGS: [RegExp, string][] = [
  [/set model\.open to true/g, "mark the model as open-air"],
  [/Check their standard errors, and set tracing\.rays to use more/, "Trace it again with more rays"],
  [/Raise tracing\.specularOrder to find its path/, "Its path could not be told apart"],
  [/, or with --space/, ""],
  [/this auralize/g, "this program"],
  [/the material key (\S+) is unused/, "the material for $1 is not used"],
  [/each surface that it matches has a closer key/, "each surface that it matches has a material of its own"],
  [/so that key does nothing/, "so that has no effect"],
  [/Give the scene an? /, "Set the "],
];

/** A warning, a finding or an error without keys, flags, commands and folders. Names in quotes are left as they are. */
export function inPlainWords(message: string): string {
  const names: string[] = [];
  const hidden = message.replace(QUOTED, (name) => `\uE000${names.push(name) - 1}\uE001`);
  const restore = (text: string): string => text.replace(HIDDEN, (whole, index) => names[index] ?? whole);
  const reworded = REWORDINGS.reduce((text, [from, to]) => text.replace(from, to), withoutFolders(hidden));
  const [statement, ...advice] = reworded.split(/(?<=[.?])\s+(?=[A-Z])/);
  const isForTerminal = (sentence: string): boolean =>
    FOR_THE_TERMINAL.test(
      sentence.replace(HIDDEN, (_, index) => (names[index]?.startsWith('"auralize ') ? names[index] : "")),
    );
  const sentences = [statement, ...advice.filter((sentence) => !isForTerminal(sentence))].map((sentence) => {
    const said = sentence.replace(KEY, (whole, article = "the", key: string) =>
      FILE_EXTENSION.test(key) ? whole : `${article} ${keyInWords(key).replace(/ \(.*\)$/, "")}`,
    );
    return /^\S+\.\w+:/.test(said) ? said : capitalised(said);
  });
  return restore(sentences.join(" "));
}

/** A message starts with its place. The scene's own goes, and another file keeps its name. */
function withoutFolders(message: string): string {
  const [, path, within, rest] = /^(.+?\.[A-Za-z]\w{1,4})((?:[, ][^:]*)?): (.*)$/s.exec(message) ?? [];
  const isPlace = path !== undefined && !/\. |\uE000/.test(path);
  const placed = !isPlace ? message : /\.json$/i.test(path) ? rest : `${fileNameOf(path)}${within}: ${rest}`;
  return placed.replace(/(?<=^|\s)(?:[A-Za-z]:|\.{0,2})[/\\](?:[^\s/\\]+[/\\])+/g, "");
}
