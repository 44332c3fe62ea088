/* The method of Coe, "Pipe Organ Stop Identification via Non-Negative Matrix Factorization". */
#pragma once

#include "core/organ/verdict.h"

typedef enum
{
  TIERCE_ACTIVATIONS_LASSO,
  TIERCE_ACTIVATIONS_NMF,
} TierceActivations;

extern const TierceChoice tierce_activations[];

typedef struct
{
  TierceActivations activations;
  double lambda;    /* The LASSO's penalty, as a part of that which would silence the frame. */
  double threshold; /* That a stop's largest activation must pass; 1 is a pipe in full voice. */
} TierceOrganPaperSettings;

TierceOrganPaperSettings tierce_organ_paper_settings_default (void);

/* Tells a verdict for each frame of @recording, in order, on the calling thread. */
gboolean tierce_organ_paper_identify (const TierceOrgan *organ, const TierceRecording *recording,
                                      const TierceOrganPaperSettings *settings,
                                      TierceVerdictFunc tell, gpointer user_data,
                                      const TierceProgress *progress, GError **error);
