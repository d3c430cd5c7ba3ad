import { Modes } from "../../numerics/sphere/modes.ts";
import { SpectralSphere } from "../../numerics/sphere/spectral.ts";
import { newField, selectShells, viewPart } from "../../numerics/sphere/sphere.ts";
import { Workspace } from "../../numerics/sphere/workspace.ts";
import { Flow, type Pace } from "../robinson-trautman/flow.ts";
import type { WorldtubeOn } from "./worldtube.ts";

/** The flow smooths, so that this degree and these steps hold it to about 1e-9. */
const DEGREE = 16;
const PACE: Pace = { slowest: 0.5, fastest: 1e-3, fineness: 0.0125, accuracy: 1e-10 };

/** The spacetime that starts from w = `shape`. Times must not be asked for in falling order. */
export function robinsonTrautmanWorldtube(shape: (θ: number, φ: number) => number, radius: number): WorldtubeOn {
  return (sphere) => {
    const own = new SpectralSphere(sphere.arena, DEGREE);
    // Its steps do not depend on the times that are asked for, so a resumed run has the same data.
    const flow = new Flow(own, shape, PACE);
    const state = newField(own, 2);
    const modes = new Modes(sphere.arena, DEGREE);
    const workspace = new Workspace(sphere, 1);
    const { w, ew, bew, ρ } = workspace.fields;
    return {
      firstCone() {},
      write({ β, U, Q, W, R }, u, z) {
        while (flow.time < u) flow.step();
        flow.interpolate(state, u);
        own.analyse(selectShells(own, state, 0), 0, modes);
        sphere.synthesise(w, modes, 0);
        sphere.synthesise(ew, modes, 0, 1);
        modes.scale((l) => -l * (l + 1));
        sphere.synthesise(bew, modes, 0);
        viewPart(sphere, ρ).fill(z / radius);
        viewPart(sphere, R).fill(radius);
        workspace.run("robinsonTrautmanBondi", { β, U, Q, W });
      },
    };
  };
}
