import { test } from "vitest";
import { expectHonest } from "../support/manufactured.ts";

// The whole 200 take three quarters of an hour, and are run by hand before a release.
const COUNT = Number(process.env.NULLCONE_CASES ?? 8);

test.each(["evolve", "elliptic", "ringdown", "collapse", "collapse --incoming", "collapse --method ingoing"])(
  `%s covers its true error on ${COUNT} manufactured solutions`,
  (family) => expectHonest(family, [...Array(COUNT).keys()]),
  COUNT * 30_000,
);

const CONES = process.env.NULLCONE_CASES ? [...Array(COUNT).keys()] : [0, 1, 2, 4];

test.each(["robinson-trautman", "scalar-cones", "bondi"])(
  `%s covers its true error on ${CONES.length} sets of random data`,
  (family) => expectHonest(family, CONES),
  COUNT * 30_000,
);

// Each takes some seconds. On seeds 47 and 63 the changes of Δ and of γ between two grids are below their true errors.
const THRESHOLDS = process.env.NULLCONE_CASES ? [...Array(COUNT).keys()] : [0, 3, 47, 63];

test(
  `critical covers its true error on ${THRESHOLDS.length} profiles`,
  () => expectHonest("critical", THRESHOLDS),
  COUNT * 30_000,
);
