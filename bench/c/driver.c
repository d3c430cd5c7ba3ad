/* Usage: program KERNEL REPEATS DOUBLES SIZE...
   Reads DOUBLES doubles, runs the kernel on them REPEATS times, and writes the seconds taken and then the doubles. */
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
  if (argc < 4 || argc > 4 + 8) return 2;
  const Kernel *kernel = kernels;
  while (kernel->name && strcmp(kernel->name, argv[1]) != 0) kernel++;
  if (!kernel->name) return 2;
  const long repeats = atol(argv[2]);
  const size_t count = atol(argv[3]);
  for (int k = 4; k < argc; k++) sizes[k - 4] = atol(argv[k]);

  double *image = aligned_alloc(64, (count / 8 + 1) * 64);
  if (!image || fread(image, sizeof *image, count, stdin) != count) return 1;
  const double start = now();
  for (long n = 0; n < repeats; n++) kernel->run(image, sizes);
  const double seconds = now() - start;

  fwrite(&seconds, sizeof seconds, 1, stdout);
  fwrite(image, sizeof *image, count, stdout);
  return 0;
}
