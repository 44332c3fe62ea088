/* The marks for a sampler in a WAV file, or in the WAV header that a WavPack file keeps. */
#pragma once

#include "core/base/input.h"
#include "core/base/spans.h"

typedef struct
{
  TierceSpan loop; /* The one that ends last; empty if there is none. */
  gint64 cue;      /* The last, or 0. */
} TierceSamplerMarks;

/* Returns: FALSE if @part is in neither format. The marks need not lie within the sound. */
gboolean tierce_sampler_marks_read (TierceFilePart part, TierceSamplerMarks *marks);
