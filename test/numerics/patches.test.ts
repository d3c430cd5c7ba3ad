import { describe, expect, test } from "vitest";
import { openSphere } from "../../src/numerics/sphere/backends.ts";
import { ladder, Modes } from "../../src/numerics/sphere/modes.ts";
import { addField, newField, rootMeanSquare, viewPart } from "../../src/numerics/sphere/sphere.ts";
import { harmonic, makeField, measureError } from "../../src/verify/sphere/fields.ts";
import { withArena } from "../../src/wasm/arena.ts";
import { expectWithin, randomFrom } from "../support/helpers.ts";

const onSphere = (grid, work) => withArena((arena) => work(openSphere(arena, grid, 2)));

describe.each([
  [{ kind: "spectral", size: 6 }, 1e-12],
  [{ kind: "cubed", size: 16, order: 8 }, 2e-3],
  [{ kind: "square", size: 12, order: 8 }, 2e-3],
  [{ kind: "circular", size: 12, order: 6 }, 1e-2],
])("on %j", (grid, tolerance) => {
  // A wrong phase between patches would show as an error of order 1, but only for a spin other than 0.
  test("each derivative of a harmonic of any spin is on the ladder, and it projects on itself", () =>
    onSphere(grid, (sphere) => {
      const [out, other] = [newField(sphere), newField(sphere)];
      const modes = new Modes(sphere.arena, 4);
      for (const spin of [-3, -1, 0, 2]) {
        const f = makeField(sphere, harmonic(spin, 3, -2));
        const expectRung = (field, by, factor) =>
          expect(measureError(sphere, field, harmonic(spin + by, 3, -2, factor))).toBeLessThan(tolerance);
        sphere.differentiate(f, spin, out, other);
        expectRung(out, 1, ladder(3, spin, 1));
        expectRung(other, -1, ladder(3, spin, -1));
        for (const first of [1, -1]) {
          for (const second of [1, -1]) {
            sphere.differentiateTwice(out, f, spin, first, second);
            expectRung(out, first + second, ladder(3, spin, first) * ladder(3, spin + first, second));
          }
        }
        sphere.analyse(f, spin, modes);
        expectWithin(modes.get(3, -2).re, 1, tolerance / 100);
        expectWithin(modes.get(4, -2).re, 0, tolerance / 100);
        sphere.synthesise(out, modes, spin);
        expectRung(out, 0, 1);
      }
    }));

  test("the weights integrate a harmonic's square", () =>
    onSphere(grid, (sphere) => {
      const squares = sphere.θ.map((θ, n) => sphere.weights[n] * harmonic(0, 3, 0)(θ, 0).re ** 2);
      expectWithin(
        squares.reduce((sum, square) => sum + square),
        1,
        tolerance / 100,
      );
    }));
});

describe.each(["cubed", "square", "circular"])("%s patches", (kind) => {
  test.each([2, 4, 6, 8])(
    "at order %i, no eigenvalue of the Laplacian is beyond the stiffness, and noise is damped",
    (order) =>
      onSphere({ kind, size: order + 2, order }, (sphere) => {
        const random = randomFrom(order);
        const [f, image] = [newField(sphere), newField(sphere)];
        viewPart(sphere, f).set(sphere.θ.map(() => random() - 0.5));
        const noise = rootMeanSquare(sphere, f);
        addField(sphere, image, 0, f, 1);
        for (let round = 0; round < 10; round++) sphere.stabilise(image, image, 0, 1 / Math.sqrt(sphere.stiffness));
        expect(rootMeanSquare(sphere, image)).toBeLessThan(0.9 * noise);

        for (let round = 0; round < 60; round++) {
          sphere.differentiateTwice(image, f, 0, 1, -1);
          addField(sphere, f, 0, image, 1 / rootMeanSquare(sphere, image));
        }
        expect(rootMeanSquare(sphere, image)).toBeLessThan(sphere.stiffness);
        expect(rootMeanSquare(sphere, image)).toBeGreaterThan(sphere.stiffness / 2);
      }),
  );
});
