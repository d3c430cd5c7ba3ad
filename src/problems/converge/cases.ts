import { THORNBURG_TEST } from "../evolve/cases.ts";
import { solve } from "../prepare.ts";
import { atLeast, type Case } from "../verification.ts";
import { problem } from "./problem.ts";

export const cases: readonly Case[] = [
  {
    name: "thornburg-playback",
    summary: "the order of the adaptive test, played back ×2, ×3 and ×4, on the slice rv = 150",
    citation: "Thornburg 2010, Fig. 8",
    async run(options) {
      const { tables } = await solve(problem, { ...THORNBURG_TEST, slice: 150, factors: [2, 3, 4] }, options);
      return tables.orders.map(({ region, order }) => atLeast(String(region), Number(order), 4, 3.7));
    },
  },
];
