/* Scales played on synthesised pipes, and how well they are followed. */
#pragma once

#include "core/examples/pipework.h"

typedef struct
{
  guint n_played; /* Different keys. */
  guint n_found;
  guint n_wrong;              /* Notes that lie mostly outside the time when their key was down. */
  double start_error_seconds; /* Summed over the right notes, as is the next. */
  double end_error_seconds;
  guint n_right;
} ScaleMarks;

/* Adds to @marks. Both lists are of TierceScaleNotes. */
void scale_mark (const GArray *played, const GArray *found, guint rate, ScaleMarks *marks);

/* Plays @scale on @stop, follows it, and adds to @marks. */
void scale_try (const TiercePipework *pipework, const TierceStop *stop,
                const TiercePipeworkScale *scale, ScaleMarks *marks);
