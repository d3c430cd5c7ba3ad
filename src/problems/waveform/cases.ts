import type { Case } from "../verification.ts";
export const cases: readonly Case[] = [];
