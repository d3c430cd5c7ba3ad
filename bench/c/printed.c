/* The schemes of Thornburg (2010) as the paper prints them, with the potential tabulated as in its section B.1.
   V[k] is the potential k half-diagonals downstream of a cell's centre. The layouts are those of bench/kernels/. */
#include <complex.h>
#include <math.h>
#include <stddef.h>

#include "driver.h"

typedef double complex Field;

/* Eq. (15a), for a cell that is `s` points on a side. */
static inline Field cell2(const Field *row0, const Field *row1, const double *V, int s, double delta) {
  const Field E = row0[-s], W = row1[0], S = row1[-s];
  return E + W - S - delta * delta * V[0] * (E + W) / 2;
}

/* Eqs. (17) to (19), likewise. */
static inline Field cell4(const Field *row0, const Field *row1, const Field *row2, const Field *row3, const double *V,
                          int s, double delta) {
  const double Vhh = V[0], Vh0 = V[s], V0h = V[-s], V10 = V[2 * s], V01 = V[-2 * s];
  const Field phi10 = row1[0], phi01 = row0[-s], phi11 = row1[-s];
  const Field G10 = V10 * phi10, G01 = V01 * phi01, G11 = Vhh * phi11;
  const Field G20 = V[4 * s] * row2[0], G02 = V[-4 * s] * row0[-2 * s];
  const Field G30 = V[6 * s] * row3[0], G21 = V10 * row2[-s], G12 = V01 * row1[-2 * s], G03 = V[-6 * s] * row0[-3 * s];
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

/* Sizes: points, slices, 1/delta. Image: the ring of slices, then the potential. */
static inline void diamond(double *image, const long *sizes, int order) {
  const long points = sizes[0], slices = sizes[1];
  const double delta = 1.0 / sizes[2];
  Field *ring = (Field *)image;
  const double *V = image + 2 * DEPTH * points + 2 * (slices + MARGIN);
  for (long j = 3; j < slices + 3; j++) {
    Field *restrict row0 = ring + j % DEPTH * points;
    const Field *restrict row1 = ring + (j - 1) % DEPTH * points;
    const Field *restrict row2 = ring + (j - 2) % DEPTH * points;
    const Field *restrict row3 = ring + (j - 3) % DEPTH * points;
    for (long i = 3; i < points; i++) {
      const double *here = V + 2 * (i - j);
      row0[i] = order == 2 ? cell2(row0 + i, row1 + i, here, 1, delta)
                           : cell4(row0 + i, row1 + i, row2 + i, row3 + i, here, 1, delta);
    }
  }
}

static void diamond2(double *image, const long *sizes) { diamond(image, sizes, 2); }
static void diamond4(double *image, const long *sizes) { diamond(image, sizes, 4); }

/* Eq. (6) on slice 6, at every 4th point. Sizes as above. Image: the errors, the ring, the potential. */
static void estimate4(double *image, const long *sizes) {
  const long points = sizes[0], slices = sizes[1];
  const double delta = 1.0 / sizes[2];
  const Field *ring = (Field *)(image + points / 4);
  const double *V = image + points / 4 + 2 * DEPTH * points + 2 * (slices + MARGIN);
  for (long i = 8; i < points; i += 4) {
    const Field *row0 = ring + 6 * points + i;
    const Field coarse = cell4(row0, row0 - 2 * points, row0 - 4 * points, row0 - 6 * points, V + 2 * (i - 6), 2, 2 * delta);
    const Field difference = *row0 - coarse;
    image[i / 4] = sqrt(creal(difference) * creal(difference) + cimag(difference) * cimag(difference)) / 60;
  }
}

/* Eq. (27) at the centres of a row of cells. Sizes: points, terms. Image: the fine slice, the ring, the terms. */
static void interpolate(double *image, const long *sizes) {
  const long points = sizes[0], terms = sizes[1];
  Field *restrict fine = (Field *)image;
  const Field *restrict ring = fine + 2 * points;
  const double *term = image + 2 * (2 + DEPTH) * points;
  long offset[32];
  double weight[32];
  for (long k = 0; k < terms; k++) {
    offset[k] = (DEPTH - 1 - (long)term[3 * k]) * points + (long)term[3 * k + 1];
    weight[k] = term[3 * k + 2];
  }
  for (long i = MARGIN; i < points - MARGIN; i++) {
    Field sum = 0;
    for (long k = 0; k < terms; k++) sum += weight[k] * ring[i + offset[k]];
    fine[2 * i] = sum;
  }
}

const Kernel kernels[] = {
    {"diamond2", diamond2}, {"diamond4", diamond4}, {"estimate4", estimate4}, {"interpolate", interpolate}, {NULL, NULL},
};
