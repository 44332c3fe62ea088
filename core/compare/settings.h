/* What a user can choose about a comparison. */
#pragma once

#include "core/factor/components.h"
#include "core/formats/container.h"

#define TIERCE_MAX_SWEEP 16
#define TIERCE_MAX_SEEDS 100
#define TIERCE_MAX_COMPARE_ITERATIONS 10000
#define TIERCE_MIN_NOISE_DB (-60.0)
#define TIERCE_MAX_NOISE_DB 20.0

/* A way to get stems: a TierceFactorisation, or one of the references that follow them. */
typedef enum
{
  TIERCE_ENTRANT_BLIND = TIERCE_N_FACTORISATIONS,
  TIERCE_ENTRANT_MARKS,
  TIERCE_ENTRANT_IDEAL,
  TIERCE_ENTRANT_MIX,
  TIERCE_N_ENTRANTS
} TierceEntrant;

#define TIERCE_ALL_FACTORISATIONS ((1u << TIERCE_N_FACTORISATIONS) - 1)
#define TIERCE_ALL_ENTRANTS ((1u << TIERCE_N_ENTRANTS) - 1)

/* The labels are short enough for a table or a chart. */
extern const TierceChoice tierce_entrants[];

/* A translated line that says what @entrant is. */
const char *tierce_entrant_describe (TierceEntrant entrant);

static inline gboolean
tierce_entrant_is_factorisation (TierceEntrant entrant)
{
  return entrant < TIERCE_ENTRANT_BLIND;
}

static inline gboolean
tierce_entrant_is_convolutive (TierceEntrant entrant)
{
  return tierce_entrant_is_factorisation (entrant)
         && tierce_factorisation_is_convolutive ((TierceFactorisation) entrant);
}

/* What an entrant takes from the true sources, which someone with only the mix would not have. */
typedef enum
{
  TIERCE_HELP_NONE,
  TIERCE_HELP_NAMES,
  TIERCE_HELP_MARKS,
  TIERCE_HELP_GROUPING,
  TIERCE_HELP_MASKS,
} TierceHelp;

extern const TierceChoice tierce_helps[];

TierceHelp tierce_entrant_get_help (TierceEntrant entrant);

typedef enum
{
  TIERCE_NOISE_NONE,
  TIERCE_NOISE_TONE,
  TIERCE_NOISE_WHITE,
} TierceNoise;

extern const TierceChoice tierce_noises[];

/* The values to try for one parameter; at least one. Unused places hold zeros. */
typedef struct
{
  guint count;
  guint values[TIERCE_MAX_SWEEP];
} TierceSweep;

/* Reads a list such as "8, 16, 32" or "1-4" of numbers from 1 to @high. If it @may_be_automatic,
 * "auto" stands for 0. On failure @self stays as it was. */
gboolean tierce_sweep_parse (TierceSweep *self, const char *text, guint high,
                             gboolean may_be_automatic, GError **error);
char *tierce_sweep_format (const TierceSweep *self);

typedef struct
{
  guint entrants;    /* Bit n stands for the TierceEntrant n. */
  TierceSweep ranks; /* 0 is the rank that tierce_choose_rank() gives. */
  TierceSweep lengths;
  guint n_iterations;
  guint n_seeds;
  guint32 seed;        /* The first of them, which also makes the noise. */
  gboolean soft_masks; /* Else a stem is its components' model with the mix's phase. */
  TierceNoise noise;
  double noise_db; /* Relative to the sum of the sources. */
} TierceCompareSettings;

/* The paper's pipeline. */
TierceCompareSettings tierce_compare_settings_default (void);
gboolean tierce_compare_settings_equal (const TierceCompareSettings *a,
                                        const TierceCompareSettings *b);

/* As the member "settings" of @parent, in the manner of container.h. */
void tierce_compare_settings_write (const TierceCompareSettings *self, JsonObject *parent);
TierceCompareSettings tierce_compare_settings_read (TierceContainer *container, JsonObject *parent);
