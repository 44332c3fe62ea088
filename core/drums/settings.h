/* What a user can choose about the extraction of drums. */
#pragma once

#include "core/formats/container.h"

typedef enum
{
  TIERCE_DRUM_METHOD_BEST, /* The default. */
  TIERCE_DRUM_METHOD_PAPER,
} TierceDrumMethod;

extern const TierceChoice tierce_drum_methods[];

/* Both methods fit the tensor model. tierce_drum_options describes all but the first two. */
typedef struct
{
  TierceDrumMethod method;
  guint32 seed;
  gboolean channel_gains;
  gboolean formant_filter;
  gboolean harmonic_weights;
  int n_harmonics;
  int lowest_key;
  int n_pitched;
  int n_notes; /* Of each pitched source. */
  int n_unpitched;
  int chain; /* The paper's a. */
  gboolean kick_prior;
  gboolean snare_prior;
  gboolean cymbal_prior;
  gboolean wiener;
  int fft_size; /* At 44.1 kHz. */
  int n_rounds;
} TierceDrumSettings;

/* One member of the settings. Each is a whole number. */
typedef struct
{
  const char *name;  /* In files and on the command line. */
  const char *label; /* This and the help are untranslated. */
  const char *help;
  gsize offset;
  int low; /* From 0 to 1 is a switch. */
  int high;
  gboolean is_paper_only; /* The other method ignores it. */
} TierceDrumOption;

/* Ends with { 0 }. */
extern const TierceDrumOption tierce_drum_options[];

static inline gboolean
tierce_drum_option_is_switch (const TierceDrumOption *option)
{
  return option->low == 0 && option->high == 1;
}

TierceDrumSettings tierce_drum_settings_default (TierceDrumMethod method);
int tierce_drum_settings_get (const TierceDrumSettings *self, const TierceDrumOption *option);

/* @value lies in the option's range. */
void tierce_drum_settings_set (TierceDrumSettings *self, const TierceDrumOption *option, int value);
gboolean tierce_drum_settings_equal (const TierceDrumSettings *a, const TierceDrumSettings *b);

/* As the member "settings" of @parent, in the manner of container.h. */
void tierce_drum_settings_write (const TierceDrumSettings *self, JsonObject *parent);
TierceDrumSettings tierce_drum_settings_read (TierceContainer *container, JsonObject *parent);
