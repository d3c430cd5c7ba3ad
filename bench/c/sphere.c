/* ð on the six padded faces of a cubed sphere, as in assembly/sphere/patches.ts. Image: the real and imaginary planes of
   the answer, the padded faces, the factors, and the weights. Sizes: cells along a face, and the reach of a difference. */
#include <stddef.h>

#include "driver.h"

typedef double Pair __attribute__((vector_size(16)));

static inline __attribute__((always_inline)) Pair odd(const Pair *f, long stride, const Pair *weights, long reach) {
  Pair sum = weights[0] * (f[stride] - f[-stride]);
  for (long k = 2; k <= reach; k++) sum += weights[k - 1] * (f[k * stride] - f[-k * stride]);
  return sum;
}

static inline __attribute__((always_inline)) void faces(double *image, long n, long reach) {
  const long row = n + 2 * reach + 2, pairs = 3 * n * n;
  Pair *restrict re = (Pair *)image, *restrict im = re + pairs;
  const Pair *padded = im + pairs, *factors = padded + 6 * row * row, *weights = factors + 6 * pairs;
  for (long face = 0; face < 6; face++)
    for (long j = 0; j < n; j++) {
      const Pair *start = padded + (face * row + j + reach + 1) * row + reach + 1;
      for (const Pair *f = start; f < start + n; f += 2, factors += 6) {
        const Pair terms[3][2] = {{odd(f, 1, weights, reach), odd(f + 1, 1, weights, reach)},
                                  {odd(f, row, weights, reach), odd(f + 1, row, weights, reach)},
                                  {f[0], f[1]}};
        Pair sumRe = {0, 0}, sumIm = {0, 0};
        for (int term = 0; term < 3; term++) {
          const int k = (term + 2) % 3;
          const Pair a = {terms[k][0][0], terms[k][1][0]}, b = {terms[k][0][1], terms[k][1][1]};
          const Pair productRe = factors[2 * k] * a - factors[2 * k + 1] * b;
          const Pair productIm = factors[2 * k] * b + factors[2 * k + 1] * a;
          sumRe = term ? sumRe + productRe : productRe;
          sumIm = term ? sumIm + productIm : productIm;
        }
        *re++ = sumRe;
        *im++ = sumIm;
      }
    }
}

static void eth(double *image, const long *sizes) {
  switch (sizes[1]) {
    case 1: faces(image, sizes[0], 1); break;
    case 2: faces(image, sizes[0], 2); break;
    case 3: faces(image, sizes[0], 3); break;
    default: faces(image, sizes[0], 4);
  }
}

const Kernel kernels[] = {{"eth", eth}, {NULL, NULL}};
