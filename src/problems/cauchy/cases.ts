import type { Case } from "../verification.ts";
import { cases as secondOrder } from "./cases-berger.ts";
import { cases as fourthOrder } from "./cases-mongwane.ts";

export const cases: readonly Case[] = [...secondOrder, ...fourthOrder];
