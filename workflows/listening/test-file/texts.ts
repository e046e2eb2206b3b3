import type { TextKey, Texts } from "../types.ts";

/** The rating page's wording. The page fills in the words in braces. */
export const ENGLISH = {
  code: "Your listener code",
  codeHelp: "Type the code that you were given, not your name.",
  codeInvalid: "A code is up to 32 letters from A to Z, digits and hyphens, such as L01.",
  continue: "Continue",
  resume: "{code} has already answered {answered} of {total}. If that is you, carry on from there.",
  otherCode: "Use another code",
  instructions: "Instructions",
  check: "Sound check",
  level: "Level",
  levelHelp: "Turn the volume down, play the sample, and raise it to a comfortable level. Then leave it as it is.",
  playSample: "Play the sample",
  channels: "Channels",
  channelsHelp: "Press each button. The noise should come from the place that it names, and from nowhere else.",
  channelsConfirmed: "Each noise came from the correct place",
  checkFirst: "Play the sample and every channel, and tick the box.",
  tooFewChannels:
    "This test needs {needed} audio channels, and the device in use has {available}. Choose another device in the system's sound settings, then reload this page.",
  start: "Start",
  trial: "Trial {number} of {total}",
  loading: "Loading…",
  play: "Play",
  reference: "Reference",
  stop: "Stop",
  listenFirst: "Listen first. You may replay as often as you like.",
  answerAll: "Answer every question to go on.",
  abxQuestion: "X is the same as A or B. Which is it? If you cannot tell, guess.",
  abxChoice: "X is {sound}",
  next: "Next",
  saving: "Saving…",
  waiting: "The test cannot go on just now. Keep this page open and tell the organiser: it will carry on by itself.",
  answeredElsewhere: "That trial was already answered under this code in another window. The first answer stands.",
  done: "Thank you",
  doneHelp: "The test is over, and your answers are saved.",
  nextListener: "Next listener",
};

const JAPANESE: Record<TextKey, string> = {
  code: "参加者コード",
  codeHelp: "お名前ではなく、お渡ししたコードを入力してください。",
  codeInvalid: "コードは英字・数字・ハイフンで32文字以内です（例：L01）。",
  continue: "次へ",
  resume: "{code} は全{total}問中{answered}問に回答済みです。ご本人であれば、続きから再開できます。",
  otherCode: "別のコードを使う",
  instructions: "実験の説明",
  check: "音の確認",
  level: "音量",
  levelHelp: "音量を下げてからサンプルを再生し、聞きやすい大きさまで上げてください。その後は音量を変えないでください。",
  playSample: "サンプルを再生",
  channels: "チャンネル",
  channelsHelp: "ボタンを順に押し、表示された方向だけからノイズが聞こえることを確認してください。",
  channelsConfirmed: "すべて正しい方向から聞こえました",
  checkFirst: "サンプルと全チャンネルを再生し、チェックを入れてください。",
  tooFewChannels:
    "この実験には{needed}チャンネルが必要ですが、使用中の機器は{available}チャンネルです。システムのサウンド設定で機器を選び直し、このページを再読み込みしてください。",
  start: "開始",
  trial: "第{number}問（全{total}問）",
  loading: "読み込み中…",
  play: "再生",
  reference: "基準音",
  stop: "停止",
  listenFirst: "まず音を聴いてください。何度でも再生できます。",
  answerAll: "すべての項目に回答すると次へ進めます。",
  abxQuestion: "X は A と B のどちらと同じ音ですか。わからない場合も、どちらかを選んでください。",
  abxChoice: "X は {sound}",
  next: "次へ",
  saving: "保存中…",
  waiting: "現在、実験を続けられません。このページを開いたまま担当者にお知らせください。復旧すると自動的に再開します。",
  answeredElsewhere: "この問題は、同じコードで別のウィンドウから回答済みです。先の回答が有効になります。",
  done: "ありがとうございました",
  doneHelp: "実験は以上です。回答は保存されました。",
  nextListener: "次の参加者",
};

const JAPANESE_CHANNELS = {
  "channel.front": "前",
  "channel.left": "左",
  "channel.back": "後ろ",
  "channel.right": "右",
  "channel.top": "上",
};

export const CHANNEL_KEY_PREFIX = "channel.";

function isJapanese(language: string): boolean {
  return /^ja(-|$)/i.test(language);
}

export function hasBuiltInTexts(language: string): boolean {
  return /^en(-|$)/i.test(language) || isJapanese(language);
}

/** The test's own texts, over the built-in ones of its language, over English. */
export function textsFor(language: string, replacements: Record<string, string>): Texts {
  return { ...ENGLISH, ...(isJapanese(language) && { ...JAPANESE, ...JAPANESE_CHANNELS }), ...replacements };
}
