/* The right-hand sides on a cube, two points to a 128-bit vector. Image: the rates, and then the state.
   Sizes: the points along an axis, without the three ghosts at each end; the doubles from field to field. */
#include <math.h>
#include <stddef.h>

#include "driver.h"

typedef double Pair __attribute__((vector_size(16), aligned(8)));

#define AT(place) (*(Pair *)(place))
#define EACH_PAIR \
  for (long k = 3; k < n + 3; k++) \
    for (long j = 3; j < n + 3; j++) \
      for (long at = k * z + j * y + 3; at < k * z + j * y + n + 3; at += 2)

static const double h = 0.125;

static void wave(double *image, const long *sizes) {
  const long n = sizes[0], field = sizes[1], y = n + 6, z = y * y;
  double *restrict rates = image;
  const double *restrict state = image + 2 * field;
  EACH_PAIR {
    const double *f = state + at;
    const Pair inner = AT(f - 1) + AT(f + 1) + (AT(f - y) + AT(f + y)) + (AT(f - z) + AT(f + z));
    const Pair outer = AT(f - 2) + AT(f + 2) + (AT(f - 2 * y) + AT(f + 2 * y)) + (AT(f - 2 * z) + AT(f + 2 * z));
    const Pair centre = 6 * AT(f);
    AT(rates + at + field) = 16 / (12 * h * h) * (inner - centre) - 1 / (12 * h * h) * (outer - centre);
    AT(rates + at) = AT(f + field);
  }
}

static inline Pair first(const double *f, long s) { return 8 * (AT(f + s) - AT(f - s)) - (AT(f + 2 * s) - AT(f - 2 * s)); }

static inline Pair second(const double *f, long s) {
  const Pair twice = AT(f) + AT(f);
  return 16 * (AT(f + s) + AT(f - s) - twice) - (AT(f + 2 * s) + AT(f - 2 * s) - twice);
}

static inline Pair mixed(const double *f, long a, long b) {
  return 8 * (first(f + b, a) - first(f - b, a)) - (first(f + 2 * b, a) - first(f - 2 * b, a));
}

static inline Pair expPair(Pair x) { return (Pair){exp(x[0]), exp(x[1])}; }

static void bssn(double *image, const long *sizes) {
  const long n = sizes[0], field = sizes[1], x = 1, y = n + 6, z = y * y;
  EACH_PAIR {
    double *restrict rates = image + at;
    const double *restrict state = image + 18 * field + at;
    /* Made by the benchmark, from the same equations as the package's kernel. */
#include "bssn.inc"
  }
}

const Kernel kernels[] = {{"wave", wave}, {"bssn", bssn}, {NULL, NULL}};
