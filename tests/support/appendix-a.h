/* The first experiment of Laurberg et al., as their Appendix A describes it. */
#pragma once

#include <glib.h>

typedef struct
{
  guint n_sources;
  guint rank; /* For each source. */
  gsize size; /* The data are square. */
  guint n_starts;
  guint n_runs;
} Experiment;

typedef struct
{
  double solo;         /* Algorithm 1, trained on each source alone. */
  double mixed;        /* Algorithm 2, trained on clips that each lack one source. */
  double equal_shares; /* For scale: the mix divided by the number of sources. */
} Errors;

/* The mean square errors of the separated test sources, divided by the rank. */
Errors run_experiment (const Experiment *experiment);
