import type { Case } from "../verification.ts";
import { differenceCases } from "./cases-differences.ts";
import { spectralCases } from "./cases-spectral.ts";

export const cases: readonly Case[] = [...spectralCases, ...differenceCases];
