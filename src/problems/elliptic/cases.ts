import type { Case } from "../verification.ts";
import { adaptiveCases } from "./cases-adaptive.ts";
import { holeCases } from "./cases-holes.ts";

export const cases: readonly Case[] = [...adaptiveCases, ...holeCases];
