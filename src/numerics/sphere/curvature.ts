import type { Field, Sphere } from "./sphere.ts";
import { Workspace } from "./workspace.ts";

/** The scalar curvature of the 2-metric with the dyad components J and K. The unit sphere, J = 0 and K = 1, has 2. */
export function computeCurvature(sphere: Sphere, J: Field, K: Field): Field {
  const workspace = new Workspace(sphere, J.shells, { J, K });
  const { eJ, bJ, bbJ, eK, beK, curvature } = workspace.fields;
  sphere.differentiate(J, 2, eJ, bJ);
  sphere.differentiate(K, 0, eK);
  sphere.differentiateTwice(bbJ, J, 2, -1, -1);
  sphere.differentiateTwice(beK, K, 0, 1, -1);
  workspace.run("scalarCurvature");
  return curvature;
}
