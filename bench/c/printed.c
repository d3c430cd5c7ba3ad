/* The schemes of Thornburg (2010) as the paper prints them, with the potential tabulated as in its section B.1.
   V[k] is the potential k half-diagonals downstream of a cell's centre. The layouts are those of bench/kernels/. */
#include <complex.h>
#include <stddef.h>

#include "driver.h"

typedef double complex Field;

/* Eq. (15a). */
static inline Field cell2(const Field *row0, const Field *row1, const double *V, double delta) {
  const Field E = row0[-1], W = row1[0], S = row1[-1];
  return E + W - S - delta * delta * V[0] * (E + W) / 2;
}

/* Eqs. (17) to (19). */
static inline Field cell4(const Field *row0, const Field *row1, const Field *row2, const Field *row3, const double *V,
                          double delta) {
  const double Vhh = V[0], Vh0 = V[1], V0h = V[-1], V10 = V[2], V01 = V[-2];
  const Field phi10 = row1[0], phi01 = row0[-1], phi11 = row1[-1];
  const Field G10 = V10 * phi10, G01 = V01 * phi01, G11 = Vhh * phi11;
  const Field G20 = V[4] * row2[0], G02 = V[-4] * row0[-2];
  const Field G30 = V[6] * row3[0], G21 = V10 * row2[-1], G12 = V01 * row1[-2], G03 = V[-6] * row0[-3];
  const double delta2sq = delta * delta / 4, delta3sq = delta * delta / 9;

  const Field Ghh = ((8 * G10 + 8 * G01) + (-4 * G20 + 8 * G11 - 4 * G02) + (G30 - G21 - G12 + G03)) / 16;
  const Field Gsigma = 2 * (1 - delta2sq * Vhh / 2) * Ghh + (1 - delta2sq * Vh0 / 2) * Vh0 * phi10 +
                       (1 - delta2sq * V0h / 2) * V0h * phi01 + (Vh0 - 2 * Vhh + V0h) / 2 * (phi10 + phi01);
  const double bracket = delta3sq / 4 - delta3sq * delta3sq * Vhh / 16;
  return -phi11 + (1 - bracket * (Vhh + V10)) * phi10 + (1 - bracket * (Vhh + V01)) * phi01 -
         (1 - delta3sq * Vhh / 4) * delta3sq * (Gsigma + 4 * Ghh);
}

#define DEPTH 7
#define MARGIN 8

/* Sizes: points, slices, 1/delta, and where the potential starts in the image. The ring of slices comes first. */
static inline void diamond(double *image, const long *sizes, int order) {
  const long points = sizes[0], slices = sizes[1];
  const double delta = 1.0 / sizes[2];
  Field *ring = (Field *)image;
  const double *V = image + sizes[3] + 2 * (slices + MARGIN);
  for (long j = 3; j < slices + 3; j++) {
    Field *restrict row0 = ring + j % DEPTH * points;
    const Field *restrict row1 = ring + (j - 1) % DEPTH * points;
    const Field *restrict row2 = ring + (j - 2) % DEPTH * points;
    const Field *restrict row3 = ring + (j - 3) % DEPTH * points;
    for (long i = 3; i < points; i++) {
      const double *here = V + 2 * (i - j);
      row0[i] = order == 2 ? cell2(row0 + i, row1 + i, here, delta)
                           : cell4(row0 + i, row1 + i, row2 + i, row3 + i, here, delta);
    }
  }
}

static void diamond2(double *image, const long *sizes) { diamond(image, sizes, 2); }
static void diamond4(double *image, const long *sizes) { diamond(image, sizes, 4); }

const Kernel kernels[] = {{"diamond2", diamond2}, {"diamond4", diamond4}, {NULL, NULL}};
