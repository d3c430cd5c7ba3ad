import { expect, test } from "vitest";
import { ProgressLine } from "../../src/io/progress-line.ts";

test("the time left follows the pace within a stage", () => {
  const line = new ProgressLine();
  expect(line.text({ stage: "evolving", fraction: 0 }, 0)).toBe("evolving: 0%");
  expect(line.text({ stage: "evolving", fraction: 0.25 }, 10_000)).toBe("evolving: 25%, about 30 s left");
  expect(line.text({ stage: "playing back", fraction: 0 }, 50_000)).toBe("playing back: 0%");
  expect(line.text({ stage: "playing back", fraction: 0.01 }, 56_000)).toBe("playing back: 1%, about 10 min left");
});
