/* The inside of a model, and what a method must provide. Private to separate/. */
#pragma once

#include "core/separate/excerpt.h"
#include "core/separate/fit.h"
#include "core/separate/model.h"

/* Learning sees no more than this: six minutes of the default method's frames. */
#define TIERCE_MAX_LEARNING_FRAMES 8192

struct _TierceModel
{
  TierceSeparationSettings settings;
  TierceMarks *sources; /* With no spans. */
  guint rate;           /* With the method's shape, this fixes the bands. */
  TierceMatrix *bases;  /* Laid out as in TierceFit. */
  TierceMatrix *combs;  /* The two-stage method's first stage; else NULL. */
  TierceMatrix *claims;
};

typedef struct
{
  TierceSpectrogramShape shape;
  gboolean has_layers; /* Whether each random start becomes a layer. */
  float exponent;      /* As in TierceFit. */

  /* The band power that a model's value stands for is (value / scale)^2. If this is not 0, a stem
   * is its source's model itself, with the mix's phase, and not its share of the mix. */
  float magnitude_scale;

  /* Fills in the matrices of @model. Returns: the activations of @excerpt. */
  TierceMatrix *(*learn) (TierceModel *model, const TierceExcerpt *excerpt,
                          const TierceFitWatcher *watcher, const TierceProgress *progress,
                          GError **error);

  /* Returns: the activations of @excerpt, which is on the bands of @model. */
  TierceMatrix *(*apply) (const TierceModel *model, const TierceExcerpt *excerpt,
                          const TierceProgress *progress, GError **error);
} TierceMethodClass;

extern const TierceMethodClass tierce_two_stage_method;
extern const TierceMethodClass tierce_paper_method;

const TierceMethodClass *tierce_method_get_class (TierceMethod method);

/* With no matrices yet. */
TierceModel *tierce_model_new (const TierceSeparationSettings *settings, const TierceMarks *marks,
                               guint rate);
guint tierce_model_get_n_layers (const TierceModel *self);

/* Runs the method on @excerpt, or says why there is nothing to learn. Sets @activations. */
TierceModel *tierce_model_learn_excerpt (const TierceExcerpt *excerpt, const TierceMarks *marks,
                                         const TierceSeparationSettings *settings,
                                         TierceMatrix **activations,
                                         const TierceFitWatcher *watcher,
                                         const TierceProgress *progress, GError **error);

/* The same model with the ids and names of @sources, on the bands of @rate. */
TierceModel *tierce_model_convert (const TierceModel *self, const TierceMarks *sources, guint rate);

/* In the manner of container.h; the reader returns NULL for a damaged model. */
void tierce_model_write (const TierceModel *self, TierceContainer *container, JsonObject *object);
TierceModel *tierce_model_read (TierceContainer *container, JsonObject *object);
