#pragma once

/* A kernel works on one array of doubles, laid out as its benchmark says, with that benchmark's sizes. */
typedef struct {
  const char *name;
  void (*run)(double *image, const long *sizes);
} Kernel;

/* Ends with an entry whose name is null. */
extern const Kernel kernels[];
