#pragma once

#include "core/drums/drums.h"
#include "core/drums/split.h"
#include "core/drums/tensor.h"

struct _TierceDrums
{
  TierceRecording *recording;
  TierceTensor *model; /* Of the mix. */
  TierceSplit *split;  /* NULL for the paper's method, whose model makes the stems. */
  TierceTensor *kit;   /* Of the drum stem, with short frames and a component for each drum. */
  GArray *hits;
};

/* A row of the drums alone. It needs neither the kit nor the hits. */
TierceMatrix *tierce_drums_render_drums (const TierceDrums *self, TierceSpan span, double balance);
