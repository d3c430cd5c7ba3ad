import type { Case } from "../verification.ts";
import { circularCases } from "./cases-circular.ts";
import { eccentricCases } from "./cases-eccentric.ts";

export const cases: readonly Case[] = [...circularCases, ...eccentricCases];
