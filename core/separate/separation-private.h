#pragma once

#include "core/separate/model-private.h"
#include "core/separate/separation.h"

struct _TierceSeparation
{
  TierceSpectrogram *spectrogram;
  TierceMarks *marks;
  TierceFit fit;           /* A row of activations for each frame of the spectrogram... */
  gsize *sampled_frames;   /* ...or, in a mere picture, for each of these. */
  TierceModel *model;      /* NULL in a mere picture. */
  TierceMatrix *levels;    /* Frames x sources. */
  float power_scale;       /* Of the sound that was fitted, which a project may no longer have. */
  TierceMatrix *placement; /* See placement.h; NULL if masks apply to every channel alike. */
};

/* With nothing but its spectrogram and marks. */
TierceSeparation *tierce_separation_new (const TierceSpectrogram *spectrogram,
                                         const TierceMarks *marks);

/* Gives @self a model, and takes over @activations and @levels. */
void tierce_separation_set_model (TierceSeparation *self, const TierceModel *model,
                                  TierceMatrix *activations, TierceMatrix *levels);
