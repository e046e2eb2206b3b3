import { describe, expect, it } from "vitest";
import { readJudgements } from "../../../../workflows/listening/statistics/reading/read-judgements.ts";

const read = (...lines: string[]) => readJudgements(new TextEncoder().encode(`${lines.join("\r\n")}\r\n`), "r.csv");
const ratingsIn = (...lines: string[]) =>
  read(...lines)
    .ratings.map(({ listener, stimulus, attribute, rating }) => `${listener}|${stimulus}|${attribute}|${rating}`)
    .sort();

describe("tables of ratings", () => {
  const expected = ["L1|Big hall|clarity|-1.5", "L1|Big hall|残響感|2", "L1|tunnel|clarity|null", "L1|tunnel|残響感|0"];

  it.each([
    [
      "long",
      "listener,stimulus,attribute,rating",
      "L1,Big hall,clarity,-1.5",
      "L1,Big hall,残響感,+2",
      "L1,tunnel,clarity,NA",
      "L1,tunnel,残響感,0",
    ],
    ["an attribute a column", "Pilot run", "", "Subject;Room;clarity;残響感", "L1;Big hall;−1,5;2", "L1;tunnel;;0"],
    ["a stimulus a column", "listener\tattribute\tBig hall\ttunnel", "L1\tclarity\t-1.5\t-", "L1\t残響感\t2\t0"],
    [
      "a listener a row",
      "Timestamp,listener,clarity [Big hall],clarity [tunnel],残響感 [Big hall],残響感 [tunnel]",
      "2025-01-01,L1,-1.5,,2,0",
    ],
  ])("reads %s", (_, ...lines) => {
    expect(ratingsIn(...lines)).toEqual(expected);
    expect(read(...lines).warnings).toEqual(
      lines[0].includes("Timestamp") ? [expect.stringMatching(/"Timestamp"/)] : [],
    );
  });

  it("needs no attribute where there is only one", () => {
    expect(ratingsIn("listener,a,b", "L1,1,2")).toEqual(ratingsIn("listener,stimulus,score", "L1,a,1", "L1,b,2"));
  });

  it("says which columns it leaves out, and which spellings it joins", () => {
    const { ratings, warnings } = read("listener,stimulus,clarity,Remark", "L1,Hall,1,too loud", "l1,hall,2,");
    expect(ratings.map(({ listener, stimulus }) => listener + stimulus)).toEqual(["L1Hall", "L1Hall"]);
    expect(warnings).toEqual([
      'r.csv: these columns are not used: "Remark".',
      'r.csv: listener "l1" is taken to be "L1".',
      'r.csv: stimulus "hall" is taken to be "Hall".',
    ]);
  });

  it.each([
    [/line 3: rating is "good"/, "listener,stimulus,attribute,rating", "L1,a,x,1", "L1,b,x,good"],
    [/line 3: hall is "o"/, "listener,hall,church", "L1,1,1", "L2,o,1"],
    [/line 2: listener is blank/, "listener,stimulus,attribute,rating", ",a,x,1"],
    [/no column "listener".*"listner" misspelt/, "listner,stimulus,attribute,rating", "L1,a,x,1"],
    [/no column "rating"/, "listener,stimulus,attribute,ratng", "L1,a,x,1"],
    [/no column "stimulus"/, "listener,stimulas,attribute,rating", "L1,a,x,1"],
    [/no column holds ratings/, "listener,stimulus,clarity", "L1,a,good"],
    [/past the limit/, "listener,stimulus,rating", "L1,a,1e200"],
    [/no answers yet/, "listener,stimulus,attribute,rating"],
    [/correct is "maybe"/, "listener,a,b,correct", "L1,x,y,maybe"],
  ])("refuses with %s", (message, ...lines) => {
    expect(() => read(...lines)).toThrow(message);
  });

  it("reads ABX answers", () => {
    const { abxTrials } = read("listener,a,b,correct", "L1,x,y,TRUE", "L1,x,y,0");
    expect(abxTrials).toEqual([true, false].map((correct) => ({ listener: "L1", a: "x", b: "y", correct })));
  });
});

// The headings are those of webMUSHRA's service/write.php. The answers are synthetic.
describe("webMUSHRA's results", () => {
  it("reads mushra.csv, by the listener's code or else by session", () => {
    const heading = "session_uuid,trial_id,rating_stimulus,rating_score,rating_time,rating_comment";
    expect(ratingsIn(`session_test_id,${heading}`, "t,u1,clarity,reference,100,9,")).toEqual([
      "u1|reference|clarity|100",
    ]);
    expect(
      ratingsIn(`session_test_id,listener,${heading}`, "t,L1,u1,clarity,hall,40,9,", "t,,u2,clarity,hall,7,9,"),
    ).toEqual(["L1|hall|clarity|40", "u2|hall|clarity|7"]);
  });

  it("reads Likert pages with one scale or several", () => {
    const heading = (scales: string) => `session_test_id,listener,trial_id,${scales},stimuli,rating_time`;
    expect(ratingsIn(heading("stimuli_rating"), 't,L1,clarity," -2 ",hall,9')).toEqual(["L1|hall|clarity|-2"]);
    expect(ratingsIn(heading("stimuli_rating1,stimuli_rating2"), "t,L1,page,1,NA,hall,9")).toEqual([
      "L1|hall|page 1|1",
      "L1|hall|page 2|null",
    ]);
  });

  it("reads paired comparisons, and counts those without a choice", () => {
    const { abxTrials, warnings } = read(
      "session_test_id,listener,trial_id,choice_reference,choice_non_reference,choice_answer,choice_time,choice_comment",
      ...["correct", "incorrect", "undecided"].map((answer) => `t,L1,hall,reference,church,${answer},9,`),
    );
    expect(abxTrials).toEqual([true, false].map((correct) => ({ listener: "L1", a: "hall", b: "church", correct })));
    expect(warnings).toEqual([expect.stringContaining("1 in all")]);
  });
});
