import { expect, test } from "vitest";
import { aboutTheLog, matching } from "../src/screens/board/matching";

const offered = (subject: string, words: string, names = [subject]) => ({
  id: subject,
  names,
  offer: { subject, words, command: "" },
});

const LISTED = [
  offered("Medic 12", "Arrived"),
  offered("Medic 1", "Correct"),
  offered("Medic 5", "Arrived"),
  offered("Medic 7", "Arrived"),
  offered("Ambulance 7", "Arrived"),
  offered("Massachusetts General", "Totals", ["MGH", "H04"]),
];

test.each([
  ["medic 5 arr", ["Medic 5"]],
  ["medic5", ["Medic 5"]],
  ["a7", ["Ambulance 7"]],
  ["medic 1 arr", []],
  ["mgh tot", ["Massachusetts General"]],
  ["h4", ["Massachusetts General"]],
])("%s finds %j", (typed, found) => {
  expect(matching(LISTED, typed).map(({ id }) => id)).toEqual(found);
});

test.each([
  ["void walk mgh", { command: "void-entry", text: "walk mgh" }],
  ["Medic 1 corr", { command: "correct-trip", text: "medic 1" }],
  ["undo", { command: "restore-entry", text: "" }],
  ["cor cap", undefined],
  ["corner cap", undefined],
])("%s asks of the log %j", (typed, asked) => {
  expect(aboutTheLog(typed)).toEqual(asked);
});
