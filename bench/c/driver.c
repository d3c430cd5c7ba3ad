/* Usage: program KERNEL REPEATS FILE DOUBLES OUTPUTS SIZE...
   Runs the kernel REPEATS times on the DOUBLES doubles of FILE. Writes the seconds taken, and the first OUTPUTS doubles. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "driver.h"

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int argc, char **argv) {
  long sizes[8];
  if (argc < 6 || argc > 6 + 8) return 2;
  const Kernel *kernel = kernels;
  while (kernel->name && strcmp(kernel->name, argv[1]) != 0) kernel++;
  if (!kernel->name) return 2;
  const long repeats = atol(argv[2]);
  const size_t count = atol(argv[4]), outputs = atol(argv[5]);
  for (int k = 6; k < argc; k++) sizes[k - 6] = atol(argv[k]);

  double *image = aligned_alloc(64, (count / 8 + 1) * 64);
  FILE *file = fopen(argv[3], "rb");
  if (!image || !file || fread(image, sizeof *image, count, file) != count) return 1;
  /* A run that is only timed warms up first, since the first touch of each page can cost more than the work. */
  if (outputs == 0) kernel->run(image, sizes);
  const double start = now();
  for (long n = 0; n < repeats; n++) kernel->run(image, sizes);
  const double seconds = now() - start;

  fwrite(&seconds, sizeof seconds, 1, stdout);
  fwrite(image, sizeof *image, outputs, stdout);
  return 0;
}
