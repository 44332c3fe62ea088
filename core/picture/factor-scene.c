#include "core/picture/factor-scene.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/base/pitch.h"

/* A component stands out if it has this much of what the strongest has. */
#define STANDING_OUT 0.35f
/* It hardly sounds while it is below this part of its peak. */
#define FAINT 0.2f
#define MAX_SEARCHED_FRAMES 2048
#define SILENCE 1e-20f

const TierceChoice tierce_factor_layers[] = {
  { "recording", N_ ("Recording") },
  { "model", N_ ("Model") },
  { "residual", N_ ("Residual") },
  { 0 },
};

void
tierce_component_set_put (TierceComponentSet *self, guint component, gboolean is_member)
{
  const guint32 bit = 1u << component % 32;
  guint32 *word = &self->words[component / 32];

  *word = is_member ? *word | bit : *word & ~bit;
}

guint
tierce_component_set_get_count (const TierceComponentSet *self)
{
  guint count = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (self->words); i++)
    count += (guint) __builtin_popcount (self->words[i]);
  return count;
}

gboolean
tierce_component_set_equal (const TierceComponentSet *a, const TierceComponentSet *b)
{
  return memcmp (a->words, b->words, sizeof a->words) == 0;
}

int
tierce_component_set_get_first (const TierceComponentSet *self)
{
  for (int i = 0; i < (int) G_N_ELEMENTS (self->words); i++)
    if (self->words[i] != 0)
      return 32 * i + g_bit_nth_lsf (self->words[i], -1);
  return -1;
}

gboolean *
tierce_component_set_dup_flags (const TierceComponentSet *self)
{
  gboolean *flags = g_new (gboolean, TIERCE_MAX_DECOMPOSITION_RANK);

  for (guint k = 0; k < TIERCE_MAX_DECOMPOSITION_RANK; k++)
    flags[k] = tierce_component_set_has (self, k);
  return flags;
}

void
tierce_factor_scene_set_groups (TierceFactorScene *self, const TierceGrouping *grouping,
                                const TierceColour *colours)
{
  self->n_groups = tierce_grouping_get_n_groups (grouping);
  memcpy (self->colours, colours, self->n_groups * sizeof *colours);
  for (guint k = 0; k < tierce_factor_scene_get_rank (self); k++)
    self->groups[k] = (guint8) tierce_grouping_get_group (grouping, k);
}

gboolean
tierce_factor_scene_equal (const TierceFactorScene *a, const TierceFactorScene *b)
{
  return a->decomposition == b->decomposition && a->layer == b->layer && a->order == b->order
         && a->by_group == b->by_group && tierce_component_set_equal (&a->lit, &b->lit)
         && a->n_groups == b->n_groups && memcmp (a->groups, b->groups, sizeof a->groups) == 0
         && memcmp (a->colours, b->colours, sizeof a->colours) == 0
         && tierce_span_equal (a->rows, b->rows);
}

guint
tierce_factor_scene_get_rank (const TierceFactorScene *self)
{
  return self->decomposition != NULL ? tierce_decomposition_get_rank (self->decomposition) : 0;
}

TierceComponentSet
tierce_factor_scene_get_members (const TierceFactorScene *self, guint group)
{
  TierceComponentSet members = { 0 };

  for (guint k = 0; k < tierce_factor_scene_get_rank (self); k++)
    tierce_component_set_put (&members, k, self->groups[k] == group);
  return members;
}

gboolean
tierce_factor_scene_is_signed (const TierceFactorScene *self)
{
  if (self->decomposition == NULL)
    return FALSE;
  if (tierce_span_length (self->rows) > 0 || self->layer == TIERCE_FACTOR_LAYER_MODEL)
    return tierce_decomposition_get_components (self->decomposition)->is_signed;
  return self->layer == TIERCE_FACTOR_LAYER_RESIDUAL;
}

static int
compare_groups (gconstpointer a, gconstpointer b, gpointer groups)
{
  return ((const guint8 *) groups)[*(const guint *) a]
         - ((const guint8 *) groups)[*(const guint *) b];
}

guint *
tierce_factor_scene_sort (const TierceFactorScene *self)
{
  const guint rank = tierce_factor_scene_get_rank (self);
  guint *order = rank > 0 ? tierce_decomposition_sort (self->decomposition, self->order) : NULL;

  for (guint i = 0; self->order == TIERCE_COMPONENT_ORDER_PITCH && i < rank / 2; i++)
    {
      const guint low = order[i];

      order[i] = order[rank - 1 - i];
      order[rank - 1 - i] = low;
    }
  /* This sort is stable. */
  if (self->by_group)
    g_qsort_with_data (order, (int) rank, sizeof (guint), compare_groups, (gpointer) self->groups);
  return order;
}

char *
tierce_factor_scene_name_component (const TierceFactorScene *self, guint component)
{
  const TierceTraits *traits = tierce_decomposition_get_traits (self->decomposition, component);
  g_autofree char *pitch =
      traits->is_pitched ? tierce_format_key ((int) lround (tierce_hz_to_key (traits->pitch_hz)))
                         : g_strdup (_ ("unpitched"));

  /* Translators: a component's number, its pitch, and its share of the energy. */
  return g_strdup_printf (_ ("%u · %s · %.*f %%"), component + 1, pitch,
                          traits->energy < 0.001 ? 2 : 1, 100.0 * traits->energy);
}

float
tierce_factor_scene_get_db (const TierceFactorScene *self, float magnitude)
{
  const float scale = tierce_spectrogram_get_power_scale (
      tierce_decomposition_get_spectrogram (self->decomposition));

  return 10.0f * log10f (magnitude * magnitude / scale + SILENCE);
}

static TierceComponentSet
pick_outstanding (const float *strengths, guint rank)
{
  TierceComponentSet found = { 0 };
  float greatest = 0.0f;

  for (guint k = 0; k < rank; k++)
    greatest = MAX (greatest, fabsf (strengths[k]));
  for (guint k = 0; k < rank; k++)
    tierce_component_set_put (&found, k, fabsf (strengths[k]) > STANDING_OUT * greatest);
  return found;
}

TierceComponentSet
tierce_factor_scene_find_at (const TierceFactorScene *self, gint64 position, double low_hz,
                             double high_hz, double floor_db)
{
  const TierceBands *bands =
      tierce_spectrogram_get_bands (tierce_decomposition_get_spectrogram (self->decomposition));
  const gsize frame = tierce_decomposition_get_frame_at (self->decomposition, position);
  g_autoptr (TierceMatrix) model =
      tierce_decomposition_compute_model (self->decomposition, NULL, &frame, 1);
  gsize strongest = tierce_bands_find (bands, low_hz);
  float shares[TIERCE_MAX_DECOMPOSITION_RANK];

  for (gsize band = strongest; band <= tierce_bands_find (bands, high_hz); band++)
    if (fabsf (model->values[band]) > fabsf (model->values[strongest]))
      strongest = band;
  if (tierce_factor_scene_get_db (self, model->values[strongest]) < floor_db)
    return (TierceComponentSet){ 0 };
  tierce_decomposition_find_at (self->decomposition, position,
                                tierce_bands_get_centre_hz (bands, strongest), shares);
  return pick_outstanding (shares, tierce_factor_scene_get_rank (self));
}

static const float *
get_activations (const TierceFactorScene *self, gint64 position)
{
  return tierce_matrix_row (tierce_decomposition_get_components (self->decomposition)->activations,
                            tierce_decomposition_get_frame_at (self->decomposition, position));
}

/* Every pattern has the same norm, so activations compare as they are. */
TierceComponentSet
tierce_factor_scene_find_playing (const TierceFactorScene *self, gint64 position)
{
  return pick_outstanding (get_activations (self, position), tierce_factor_scene_get_rank (self));
}

gint64
tierce_factor_scene_find_climax (const TierceFactorScene *self, TierceSpan span)
{
  const int first = tierce_component_set_get_first (&self->lit);

  g_return_val_if_fail (first >= 0, span.start);

  const TierceTraits *traits = tierce_decomposition_get_traits (self->decomposition, (guint) first);
  const guint rank = tierce_factor_scene_get_rank (self);
  gint64 climax = traits->peak_position;
  float loudest = FAINT * fabsf (traits->peak);

  for (gint64 position = span.start; position < span.end;
       position += tierce_span_length (span) / MAX_SEARCHED_FRAMES + 1)
    {
      const float *activations = get_activations (self, position);
      float sum = 0.0f;

      for (guint k = (guint) first; k < rank; k++)
        sum += tierce_component_set_has (&self->lit, k) ? fabsf (activations[k]) : 0.0f;
      if (sum > loudest)
        {
          loudest = sum;
          climax = position;
        }
    }
  return climax;
}
