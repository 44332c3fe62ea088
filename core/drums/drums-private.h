#pragma once

#include "core/drums/drums.h"
#include "core/drums/split.h"
#include "core/drums/tensor.h"

struct _TierceDrums
{
  TierceRecording *recording;
  TierceDrumSettings settings;
  TierceTensor *model; /* Of the pitched stem; with the paper's method, of the mix. */
  TierceSplit *split;  /* NULL for the paper's method, whose model makes the stems. */
  TierceTensor *kit;   /* Of the drum stem. */
  GArray *hits;
};

/* A row of the drums alone. It needs only the split, or else the model. */
TierceMatrix *tierce_drums_render_drums (const TierceDrums *self, TierceSpan span, double balance);
