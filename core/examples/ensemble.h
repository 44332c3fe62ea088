/* Examples in which a few instruments take turns to rest, so that marks can tell them apart. */
#pragma once

#include "core/base/output.h"
#include "core/examples/synth.h"

#define TIERCE_ENSEMBLE_SIZE 3

typedef struct
{
  int bar;           /* From 0, each of four beats. */
  const char *notes; /* As in synth.h, with a | between lines that sound together. */
} TiercePhrase;

typedef struct
{
  const char *name;
  TierceVoice voice;
  TiercePhrase phrases[3]; /* The last is empty. */
} TierceEnsemblePart;

typedef struct
{
  const TierceEnsemblePart *parts; /* TIERCE_ENSEMBLE_SIZE of them. */
  double beat_seconds;
} TierceEnsemble;

/* Adds @sound to @mix, both frames x 2, and writes it as sources/@name.wav in @folder. */
gboolean tierce_ensemble_add_source (TierceMatrix *mix, const TierceMatrix *sound, const char *name,
                                     TierceOutput *output, const char *folder, GError **error);

/* Adds each part to @mix as such a source, and writes mix.wav and marks.txt. */
gboolean tierce_ensemble_write (const TierceEnsemble *self, TierceMatrix *mix, TierceOutput *output,
                                const char *folder, GError **error);
