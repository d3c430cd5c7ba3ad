import { collapse } from "../../src/index.ts";
import { BUMPS, dice, missBy } from "./features.ts";

// The manufactured solutions of a self-gravitating scalar field.

/** A weak field, rΦ = F(v/2) − F(u/2), has the curvature 2π F″² at the centre. F is a broad pulse and a narrow one. */
export function collapseCase(seed) {
  const { between, decades, pick } = dice(seed);
  const outerRadius = 4;
  const centre = between(0.8, 3);
  const width = decades(1e-3, 0.05) * outerRadius;
  const height = decades(0.1, 10) * width ** 2;
  const bump = pick(BUMPS.filter(({ name }) => name === "Gaussian" || name.startsWith("kink")));
  const narrow = (r) => bump.at(((r - centre) / width) ** 2);
  const broad = (r) => Math.exp(-(((r - 1.5) / 0.3) ** 2)) / 10;
  // Each part is differenced on its own scale, lest round-off pass for an error.
  const bend = (f, r, h) => ((r + h) * f(r + h) - 2 * r * f(r) + (r - h) * f(r - h)) / h ** 2;
  const curvatureAt = (r) => 2 * Math.PI * (bend(broad, r, 1e-4) + height * bend(narrow, r, width / 2000)) ** 2;
  let exact = 0;
  for (let k = -4000; k <= 4000; k++)
    exact = Math.max(exact, curvatureAt(centre + (k * width) / 2000), curvatureAt(1.5 + k / 5000));
  const amplitude = 1e-5;
  const profile = `A*(exp(-((r - 1.5)/0.3)^2)/10 + ${height}*${bump.f.replaceAll("Q", `((r - ${centre})/${width})^2`)})`;
  return {
    solve: collapse,
    parameters: { profile, amplitude, outerRadius, tolerance: decades(3e-3, 0.1), maxCells: 3e8 },
    judge: ({ values }) => missBy(values.maxCurvature, amplitude ** 2 * exact),
  };
}
