import { InputError } from "../../base/input-error.ts";
import { type ByteSource, CONVERT, textAt } from "../wav/read-header.ts";

export type CompressedFormat = "flac" | "ogg-flac" | "ogg-vorbis" | "mp3";

const READ_FORMATS = [
  [/^(RIFF|RIFX|RF64|BW64).{4}WAVE/s, "wav"],
  [/^FORM.{4}AIF[FC]/s, "aiff"],
  [/^fLaC/, "flac"],
  [/^OggS.{25}FLAC/s, "ogg-flac"],
  [/^OggS.{25}vorbis/s, "ogg-vorbis"],
  [/^\xFF[\xE2\xE3\xF2\xF3\xFA\xFB]/, "mp3"],
] as const;

const UNREAD_FORMATS = [
  [/^OggS.{24}OpusHead/s, "an Opus file"],
  [/^OggS/, "an Ogg file that holds neither Vorbis nor FLAC, or is cut off"],
  [/^.{4}ftyp/s, "an M4A or MP4 file"],
  [/^\xFF[\xF0\xF1\xF8\xF9]/, "an AAC file"],
  [/^\xFF[\xF4\xF5\xFC\xFD]/, "an MP2 file"],
  [/^caff/, "a CAF file"],
  [/^riff/, "a Wave64 file"],
  [/^wvpk/, "a WavPack file"],
  [/^MAC /, "a Monkey's Audio file"],
  [/^\.snd/, "an AU file"],
  [/^0&\xB2u/, "a WMA file"],
  [/^.E\xDF\xA3/s, "a WebM or Matroska file"],
  [/^MThd/, "a MIDI file"],
] as const;

const MAX_TAGS = 8;
const SEARCHED_BYTES = 65_536;

/** What a file is, whatever its name, and where it starts after any ID3 tags. */
export function identifySound(file: ByteSource): { format: "wav" | "aiff" | CompressedFormat; start: number } {
  if (file.byteCount === 0) throw new InputError(`${file.name}: it is empty. Copy or export the file again.`);
  const start = afterTags(file);
  const text = textAt(file, start, 40);
  const [, format] = READ_FORMATS.find(([signature]) => signature.test(text)) ?? [];
  if (format) return { format, start };
  if (text.startsWith("\x89HDF")) {
    throw new InputError(`${file.name}: it is a SOFA file. Only analyze reads those, and --hrtf those of a head.`);
  }
  const [, other] = UNREAD_FORMATS.find(([signature]) => signature.test(text)) ?? [];
  const cause = other ? `${other}, which is not read` : "not a WAV, AIFF, FLAC, MP3 or Ogg file, or is cut off";
  throw new InputError(`${file.name}: it is ${cause}. ${CONVERT}`);
}

function afterTags(file: ByteSource): number {
  let start = 0;
  for (let count = 0; count < MAX_TAGS && textAt(file, start, 3) === "ID3"; count++) {
    const header = file.read(start, 10);
    const footerBytes = header[5] & 0x10 ? 10 : 0;
    start += 10 + header.subarray(6).reduce((size, byte) => 128 * size + (byte & 0x7f), 0) + footerBytes;
  }
  // Some programs pad a tag past its stated size.
  const padding = start > 0 ? file.read(start, SEARCHED_BYTES).findIndex((byte) => byte !== 0) : 0;
  return start + Math.max(0, padding);
}
