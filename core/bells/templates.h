/* The bells as the default method knows them: each is the spectrum of its rise. */
#pragma once

#include "core/bells/passage.h"
#include "core/bells/score.h"

typedef struct
{
  guint id; /* Of its bell in the score; 0 until it has one. */
  double pitch_hz;
  gboolean is_deleted; /* It claims its strikes, so that no other bell does. */

  TierceSpectrum shape; /* In the colour of the passage at hand. Of norm 1, or all zero. */
  float n_known;        /* How many strikes before this passage the shape is worth. */
  TierceSpectrum known; /* The shape as those strikes left it. */

  double heard_hz; /* The pitch that its sound suggests, whatever the user calls it; or 0. */
  float fit;       /* Of a new bell to its profile, as a share of the vote. */
} TierceTemplate;

/* Where the user has said that a bell is struck, or is not. */
typedef struct
{
  int frame;
  guint bell_id;
  gboolean is_struck;
} TierceHint;

/* A strike of a bell. */
typedef struct
{
  int frame;
  guint bell; /* An index into the templates. */
  float level;
  float confidence;
  gboolean is_hinted;
} TierceBlow;

static inline TierceTemplate *
tierce_template (const GArray *templates, guint index)
{
  return &g_array_index (templates, TierceTemplate, index);
}

static inline TierceBlow *
tierce_blow (const GArray *blows, guint index)
{
  return &g_array_index (blows, TierceBlow, index);
}

gboolean tierce_template_is_empty (const TierceTemplate *self);

/* Returns: an array of TierceTemplate for the bells of @score, in the colour of @passage. */
GArray *tierce_templates_load (const TierceScore *score, const TiercePassage *passage);

/* The template, deleted or not, at about @pitch_hz; NULL if there is none. */
TierceTemplate *tierce_templates_find (const GArray *templates, double pitch_hz);

/* The shape in no passage's colour, as a bell keeps it. */
TierceMatrix *tierce_template_dup_spectrum (const TierceTemplate *self,
                                            const TiercePassage *passage);

/* Gives the templates that are empty the shape of their confirmed strikes. */
void tierce_templates_follow_hints (GArray *templates, const TiercePassage *passage,
                                    const GArray *hints);

/* Returns: frames x templates: how much of each, never less than none, makes up the rise. */
TierceMatrix *tierce_templates_activate (const GArray *templates, const TiercePassage *passage);

/* The rise at @frame less what the templates explain, which may be negative. */
void tierce_templates_subtract (const GArray *templates, const TiercePassage *passage,
                                const TierceMatrix *activations, int frame, TierceSpectrum *rest);

/* The share of the energy of @shape, which has norm 1, that the templates explain together. */
float tierce_templates_explain (const GArray *templates, const TierceSpectrum *shape);

/* Learns each shape again from its @blows. */
void tierce_templates_refine (GArray *templates, const TiercePassage *passage,
                              const TierceMatrix *activations, const GArray *blows);
