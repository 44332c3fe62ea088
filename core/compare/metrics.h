/* How near a stem is to its true source. */
#pragma once

#include "core/base/matrix.h"
#include "core/base/progress.h"
#include "core/base/text.h"

/* Every ratio is held within this of 0 dB. */
#define TIERCE_MAX_METRIC_DB 100.0

typedef enum
{
  TIERCE_METRIC_SNR,
  TIERCE_METRIC_SI_SDR, /* Le Roux et al., "SDR: half-baked or well done?" */

  /* Vincent, Gribonval and Févotte, "Performance measurement in blind audio source separation",
   * with filters of 512 taps. */
  TIERCE_METRIC_SDR,
  TIERCE_METRIC_SIR,
  TIERCE_METRIC_SAR,
  TIERCE_N_METRICS
} TierceMetric;

extern const TierceChoice tierce_metrics[];

/* A translated line that says what @metric minds. */
const char *tierce_metric_describe (TierceMetric metric);

/* What can be worked out from the true sources alone. Any thread may use it. */
typedef struct _TierceJudge TierceJudge;

/* The first @n_sources rows of @sources are the truth, and none is silent. */
TierceJudge *tierce_judge_new (const TierceMatrix *sources, guint n_sources,
                               const TierceProgress *progress, GError **error);
void tierce_judge_free (TierceJudge *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceJudge, tierce_judge_free)

/* Scores each row of @stems against the source of the same number. A silent stem has an SNR of 0
 * dB, and NAN for the rest. Fails only if it is cancelled. */
gboolean tierce_judge_score (const TierceJudge *self, const TierceMatrix *stems,
                             double scores_db[][TIERCE_N_METRICS], const TierceProgress *progress,
                             GError **error);
