/* A red-black Gauss-Seidel sweep of a cube with two guards at each end. Image: u, then g and d. Size: cells along an axis. */
#include <stddef.h>

#include "driver.h"

typedef double Pair __attribute__((vector_size(16)));

static inline Pair alike(const double *f) { return (Pair){f[0], f[2]}; }

static void relax(double *image, const long *sizes) {
  const long n = sizes[0], y = n + 4, z = y * y, size = y * z;
  for (long colour = 0; colour < 2; colour++)
    for (long k = 2; k < n + 2; k++)
      for (long j = 2; j < n + 2; j++) {
        double *row = image + k * z + j * y + 2;
        for (double *u = row + ((j + k + colour) & 1); u < row + n; u += 4) {
          const Pair sum = alike(u - 1) + alike(u + 1) + (alike(u - y) + alike(u + y)) + (alike(u - z) + alike(u + z));
          const Pair next = alike(u + 2 * size) * (sum + alike(u + size));
          u[0] = next[0];
          u[2] = next[1];
        }
      }
}

const Kernel kernels[] = {{"relax", relax}, {NULL, NULL}};
