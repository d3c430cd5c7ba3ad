import type { Case } from "../verification.ts";
import { circularCases } from "./cases-circular.ts";
import { eccentricCases } from "./cases-eccentric.ts";
import { kerrCases } from "./cases-kerr.ts";
import { layerCases } from "./cases-layer.ts";

export const cases: readonly Case[] = [...circularCases, ...eccentricCases, ...layerCases, ...kerrCases];
