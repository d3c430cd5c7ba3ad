/* The package's algorithms in C, with a complex number in one 128-bit vector. The layouts are those of bench/kernels/. */
#include <math.h>
#include <stddef.h>

#include "driver.h"

typedef double Pair __attribute__((vector_size(16), aligned(8)));

#define DEPTH 7

/* a + ib. */
static inline Pair plusITimes(Pair a, Pair b) { return a + (Pair){-b[1], b[0]}; }
static inline Pair times(const double *factor, Pair z) { return plusITimes(factor[0] * z, factor[1] * z); }

static void diamond2(double *image, const long *sizes) {
  const long points = sizes[0], slices = sizes[1];
  for (long j = 3; j < slices + 3; j++) {
    Pair *restrict row0 = (Pair *)image + j % DEPTH * points;
    const Pair *restrict row1 = (Pair *)image + (j - 1) % DEPTH * points;
    const double *restrict c = image + 2 * DEPTH * points + slices - j;
    Pair rise = row0[2] - row1[2];
    long i = 3;
    for (; i + 1 < points; i += 2) {
      const Pair known1 = c[i] * (row1[i - 1] + row1[i]);
      const Pair known2 = known1 + c[i + 1] * (row1[i] + row1[i + 1] + known1);
      row0[i] = row1[i] + (rise + known1 + c[i] * rise);
      rise = rise + known2 + (c[i] + c[i + 1] + c[i] * c[i + 1]) * rise;
      row0[i + 1] = row1[i + 1] + rise;
    }
    if (i < points) row0[i] = row1[i] + (rise + c[i] * (row1[i - 1] + row1[i]) + c[i] * rise);
  }
}

static void diamond4(double *image, const long *sizes) {
  const long points = sizes[0], slices = sizes[1];
  for (long j = 3; j < slices + 3; j++) {
    Pair *restrict row0 = (Pair *)image + j % DEPTH * points;
    const Pair *restrict row1 = (Pair *)image + (j - 1) % DEPTH * points;
    const Pair *restrict row2 = (Pair *)image + (j - 2) % DEPTH * points;
    const Pair *restrict row3 = (Pair *)image + (j - 3) % DEPTH * points;
    const double *restrict c = image + 2 * DEPTH * points + 9 * (3 - j + slices);
    Pair rise = row0[2] - row1[2];
    Pair sum0 = c[8] * row0[0] + c[4] * row0[1] + c[7] * row1[1] + c[3] * row1[2] + c[6] * row2[2];
    Pair sum1 = c[9 + 8] * row0[1] + c[9 + 4] * row0[2] + c[9 + 7] * row1[2];
    Pair sum2 = c[18 + 8] * row0[2];
#pragma GCC unroll 4
    for (long i = 3; i < points; i++, c += 9) {
      const Pair phi10 = row1[i], phi20 = row2[i];
      rise = c[0] * phi10 + c[2] * phi20 + c[5] * row3[i] + sum0 + rise + c[1] * rise;
      const Pair phi00 = row0[i] = phi10 + rise;
      sum0 = c[9 + 3] * phi10 + c[9 + 6] * phi20 + sum1;
      sum1 = c[18 + 7] * phi10 + sum2 + c[18 + 4] * phi00;
      sum2 = c[27 + 8] * phi00;
    }
  }
}

static void estimate4(double *image, const long *sizes) {
  const long points = sizes[0];
  const double *restrict c = image + points / 4 + 2 * DEPTH * points;
  for (long n = 2; n < points / 4; n++, c += 18) {
    const Pair *row0 = (Pair *)(image + points / 4) + 6 * points + 4 * n;
    const Pair *row2 = row0 - 2 * points, *row4 = row2 - 2 * points, *row6 = row4 - 2 * points;
    const Pair rise = row0[-2] - row2[-2];
    const Pair change = (c[4] * row0[-4] + c[8] * row0[-6] + c[1] * rise) +
                        (c[0] * row2[0] + c[3] * row2[-2] + c[7] * row2[-4]) +
                        (c[2] * row4[0] + c[6] * row4[-2] + c[5] * row6[0]);
    const Pair defect = row0[0] - row2[0] - rise - change, squares = defect * defect;
    image[n] = __builtin_sqrt(squares[0] + squares[1]) * (1.0 / 60);
  }
}

static void interpolate(double *image, const long *sizes) {
  const long points = sizes[0], terms = sizes[1];
  Pair *restrict fine = (Pair *)image;
  const Pair *inputs[32];
  double weights[32];
  for (long k = 0; k < terms; k++) {
    inputs[k] = fine + 2 * points + (long)image[18 * points + 2 * k] / 2;
    weights[k] = image[18 * points + 2 * k + 1];
  }
  for (long i = 8; i < points - 8; i += 8) {
    Pair sums[8] = {{0}};
    for (long k = 0; k < terms; k++)
      for (int n = 0; n < 8; n++) sums[n] += weights[k] * inputs[k][i + n];
    for (int n = 0; n < 8; n++) fine[2 * (i + n)] = sums[n];
  }
}

static void jumps(double *image, const long *sizes) {
  const long nodes = sizes[0], split = nodes / 2;
  Pair *restrict out = (Pair *)image, *restrict g = out + 4 * nodes, *restrict shifted = g + 5 * nodes;
  const Pair *restrict expansion = shifted + 50;
  const double *restrict places = (const double *)(expansion + 200), *L1 = places + nodes, *L2 = L1 + nodes * nodes;
  for (int series = 0; series < 10; series++) {
    Pair kept[5] = {{0}};
    for (int n = series == 0 ? 19 : 20 - series; n >= 0; n--) {
      for (int k = 4; k > 0; k--) kept[k] = kept[k] * 0.125 + kept[k - 1];
      kept[0] = kept[0] * 0.125 + expansion[20 * series + n];
    }
    for (int k = 0; k < 5; k++) shifted[5 * series + k] = kept[k];
  }
  for (long node = 0; node < nodes; node++) {
    const double distance = places[node] - shifted[0][0];
    Pair sum[5];
    for (int k = 0; k < 5; k++) sum[k] = shifted[45 + k];
    for (int jump = 40; jump > 0; jump -= 5)
#pragma GCC unroll 5
      for (int n = 4; n >= 0; n--) {
        sum[n] = shifted[jump + n] + distance * sum[n];
        for (int a = 1; a <= n; a++) sum[n] -= shifted[a][0] * sum[n - a];
      }
    for (int k = 0; k < 5; k++) g[5 * node + k] = sum[k];
  }
  for (long i = 0; i < nodes; i++) {
    Pair values[4] = {{0}}, rates[4] = {{0}};
    for (long j = i < split ? split : 0, end = i < split ? nodes : split; j < end; j++)
      for (int n = 0; n < 4; n++) {
        values[n] += L1[i * nodes + j] * g[5 * j + n];
        rates[n] += L2[i * nodes + j] * g[5 * j + n + 1];
      }
    for (int n = 0; n < 4; n++) out[n * nodes + i] = (i < split ? 1.0 : -1.0) * (values[n] + (n + 1.0) * rates[n]);
  }
}

static void galerkin(double *image, const long *sizes) {
  const long elements = sizes[0], points = sizes[1], field = elements * points;
  Pair *restrict out = (Pair *)image;
  const Pair *restrict state = out + 3 * field, *restrict reference = state + 3 * field;
  const Pair *restrict edges = reference + points * (points + 1);
  for (long element = 0; element < elements; element++) {
    const Pair extent = edges[element + 1] - edges[element];
    const Pair *Pi = state + field + element * points, *Q = Pi + field;
    const double perLength = 1 / extent[0];
    for (long at = 0; at < points; at += 4) {
      Pair dPi[4] = {{0}}, dQ[4] = {{0}};
      for (long k = 0; k < points; k++)
        for (int n = 0; n < 4; n++) {
          dPi[n] += reference[(k + 1) * points + at + n] * Pi[k];
          dQ[n] += reference[(k + 1) * points + at + n] * Q[k];
        }
      for (int n = 0; n < 4; n++) {
        const long own = at + n, index = element * points + own;
        const Pair node = edges[element] + reference[own] * extent;
        const double z = node[0], w = node[1], perGamma = 1 / (1 + z);
        const Pair rest = z * (2 - 3 * z) * Q[own] - 2 * z * Pi[own] - (6 + z) * state[index];
        out[index] = Pi[own] + w * Q[own];
        out[field + index] = (w + (1 - 2 * z * z) * perGamma) * perLength * dPi[n] +
                             z * z * (1 - z) * perGamma * perLength * dQ[n] + perGamma * rest;
        out[2 * field + index] = perLength * (dPi[n] + w * dQ[n]);
      }
    }
  }
}

static void rungeKutta(double *image, const long *sizes) {
  const long size = 2 * sizes[0];
  const double h = 1.0 / 1024;
  double *restrict state = image, *restrict trial = image + size, *restrict sum = trial + size;
  const double *restrict slope = sum + size;
  for (int stage = 0; stage < 3; stage++) {
    const double advance = stage == 2 ? h : h / 2;
#pragma GCC unroll 4
    for (long k = 0; k < size; k++) {
      trial[k] = state[k] + advance * slope[k];
      sum[k] = stage == 0 ? slope[k] : sum[k] + (slope[k] + slope[k]);
    }
    /* In a real step a slope is computed here, so the stages cannot be merged. */
    __asm__ volatile("" ::: "memory");
  }
#pragma GCC unroll 4
  for (long k = 0; k < size; k++) state[k] += h / 6 * (sum[k] + slope[k]);
}

/* The four poles advance together, so that each hides the others' latency. */
static void hermite(double *image, const long *sizes) {
  const long rows = sizes[0], radius = sizes[1], width = 2 * radius + 1;
  Pair *restrict X = (Pair *)image, *restrict Y = X + rows, *restrict x = Y + rows;
  const double *restrict weights = image + 12 * rows, *restrict factors = weights + 24, *C = factors + 8 * rows * width;
  for (long i = 0; i < rows; i++) {
    const long first = i > radius ? i - radius : 0, end = i + radius < rows ? i + radius + 1 : rows;
    Pair driven = {0}, real[4], imaginary[4];
    for (long j = first; j < end; j++) driven += C[i * width + j - i + radius] * Y[j];
    for (int p = 0; p < 4; p++) {
      real[p] = weights[6 * p] * X[i] + weights[6 * p + 2] * driven;
      imaginary[p] = weights[6 * p + 1] * X[i] + weights[6 * p + 3] * driven;
    }
    for (long j = first; j < i; j++)
      for (int p = 0; p < 4; p++) {
        const double *a = factors + 2 * ((p * rows + i) * width + j - i + radius);
        real[p] -= a[0] * x[p * rows + j];
        imaginary[p] -= a[1] * x[p * rows + j];
      }
    for (int p = 0; p < 4; p++) x[p * rows + i] = plusITimes(real[p], imaginary[p]);
  }
  for (long i = rows - 1; i >= 0; i--) {
    Pair real[4], imaginary[4] = {{0}};
    for (int p = 0; p < 4; p++) real[p] = x[p * rows + i];
    for (long j = i + radius < rows ? i + radius : rows - 1; j > i; j--)
      for (int p = 0; p < 4; p++) {
        const double *a = factors + 2 * ((p * rows + i) * width + j - i + radius);
        real[p] -= a[0] * x[p * rows + j];
        imaginary[p] -= a[1] * x[p * rows + j];
      }
    for (int p = 0; p < 4; p++) {
      const Pair solved = times(factors + 2 * ((p * rows + i) * width + radius), plusITimes(real[p], imaginary[p]));
      x[p * rows + i] = solved;
      X[i] += solved;
      Y[i] += times(weights + 6 * p + 4, solved);
    }
  }
}

const Kernel kernels[] = {
    {"diamond2", diamond2}, {"diamond4", diamond4}, {"estimate4", estimate4},   {"interpolate", interpolate},
    {"jumps", jumps},       {"galerkin", galerkin}, {"rungeKutta", rungeKutta}, {"hermite", hermite},
    {NULL, NULL},
};
