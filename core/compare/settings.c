#include "core/compare/settings.h"

#include <glib/gi18n.h>

#include "core/base/error.h"

const TierceChoice tierce_entrants[] = {
  { "nmf-ed", N_ ("NMF-ED") },
  { "nmf-kl", N_ ("NMF-KL") },
  { "nmf-is", N_ ("NMF-IS") },
  { "cnmf-ed", N_ ("CNMF-ED") },
  { "cnmf-kl", N_ ("CNMF-KL") },
  { "cnmf-is", N_ ("CNMF-IS") },
  { "id", N_ ("ID") },
  { "ica", N_ ("ICA") },
  { "svd", N_ ("SVD") },
  { "blind", N_ ("Tierce, blind") },
  { "marks", N_ ("Tierce, marks") },
  { "ideal", N_ ("Ideal mask") },
  { "mix", N_ ("Untouched mix") },
  { 0 },
};

G_STATIC_ASSERT (G_N_ELEMENTS (tierce_entrants) == TIERCE_N_ENTRANTS + 1);

const TierceChoice tierce_helps[] = {
  { "nothing", N_ ("nothing") },   { "naming", N_ ("naming") }, { "marks", N_ ("marks") },
  { "grouping", N_ ("grouping") }, { "masks", N_ ("masks") },   { 0 },
};

const TierceChoice tierce_noises[] = {
  { "none", N_ ("No noise") },
  { "tone", N_ ("1 kHz tone") },
  { "white", N_ ("White noise") },
  { 0 },
};

const char *
tierce_entrant_describe (TierceEntrant entrant)
{
  switch (entrant)
    {
    case TIERCE_ENTRANT_BLIND:
      return _ ("Tierce's separation from the mix alone");
    case TIERCE_ENTRANT_MARKS:
      return _ ("Tierce's separation, with marks where each true source plays");
    case TIERCE_ENTRANT_IDEAL:
      return _ ("The true sources' own shares of the mix: about the best that masks can do");
    case TIERCE_ENTRANT_MIX:
      return _ ("The whole mix as every stem: the score for doing nothing");
    default:
      return _ (tierce_factorisations[entrant].label);
    }
}

TierceHelp
tierce_entrant_get_help (TierceEntrant entrant)
{
  static const TierceHelp helps[] = { TIERCE_HELP_NAMES, TIERCE_HELP_MARKS, TIERCE_HELP_MASKS,
                                      TIERCE_HELP_NONE };

  return tierce_entrant_is_factorisation (entrant) ? TIERCE_HELP_GROUPING
                                                   : helps[entrant - TIERCE_ENTRANT_BLIND];
}

static gboolean
sweep_add (TierceSweep *self, guint value)
{
  for (guint i = 0; i < self->count; i++)
    if (self->values[i] == value)
      return TRUE;
  if (self->count == TIERCE_MAX_SWEEP)
    return FALSE;
  self->values[self->count++] = value;
  return TRUE;
}

static gboolean
sweep_add_range (TierceSweep *self, const char *text, guint high)
{
  g_auto (GStrv) ends = g_strsplit (text, "-", 2);
  guint64 first = 0;
  guint64 last = 0;
  gboolean is_good =
      g_ascii_string_to_unsigned (ends[0], 10, 1, high, &first, NULL)
      && g_ascii_string_to_unsigned (ends[ends[1] != NULL], 10, first, high, &last, NULL);

  for (guint64 value = first; is_good && value <= last; value++)
    is_good = sweep_add (self, (guint) value);
  return is_good;
}

gboolean
tierce_sweep_parse (TierceSweep *self, const char *text, guint high, gboolean may_be_automatic,
                    GError **error)
{
  g_auto (GStrv) words = g_strsplit_set (text, ",; ", -1);
  TierceSweep sweep = { 0 };
  gboolean is_good = TRUE;

  for (char **word = words; *word != NULL && is_good; word++)
    if (may_be_automatic && g_ascii_strcasecmp (*word, "auto") == 0)
      is_good = sweep_add (&sweep, 0);
    else if (**word != '\0')
      is_good = sweep_add_range (&sweep, *word, high);
  if (!is_good || sweep.count == 0)
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("Give up to %d whole numbers from 1 to %u, such as “2,4,8” or “1-5”."),
                        TIERCE_MAX_SWEEP, high);
  *self = sweep;
  return TRUE;
}

char *
tierce_sweep_format (const TierceSweep *self)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < self->count; i++)
    {
      g_string_append (text, i > 0 ? "," : "");
      if (self->values[i] == 0)
        g_string_append (text, "auto");
      else
        g_string_append_printf (text, "%u", self->values[i]);
    }
  return g_string_free (text, FALSE);
}

TierceCompareSettings
tierce_compare_settings_default (void)
{
  const TierceComponentOptions paper = tierce_component_options_default (0);

  return (TierceCompareSettings){ .entrants = TIERCE_ALL_FACTORISATIONS,
                                  .ranks = { 1, { paper.rank } },
                                  .lengths = { 1, { paper.length } },
                                  .n_iterations = paper.max_iterations,
                                  .n_seeds = 1,
                                  .noise_db = -10.0 };
}

gboolean
tierce_compare_settings_equal (const TierceCompareSettings *a, const TierceCompareSettings *b)
{
  return a->entrants == b->entrants && memcmp (&a->ranks, &b->ranks, sizeof a->ranks) == 0
         && memcmp (&a->lengths, &b->lengths, sizeof a->lengths) == 0
         && a->n_iterations == b->n_iterations && a->n_seeds == b->n_seeds && a->seed == b->seed
         && a->soft_masks == b->soft_masks && a->noise == b->noise && a->noise_db == b->noise_db;
}

void
tierce_compare_settings_write (const TierceCompareSettings *self, JsonObject *parent)
{
  JsonObject *object = tierce_json_add_object (parent, "settings");
  JsonObject *entrants = tierce_json_add_object (object, "methods");
  g_autofree char *ranks = tierce_sweep_format (&self->ranks);
  g_autofree char *lengths = tierce_sweep_format (&self->lengths);

  for (guint i = 0; i < TIERCE_N_ENTRANTS; i++)
    json_object_set_boolean_member (entrants, tierce_entrants[i].name,
                                    (self->entrants >> i & 1) != 0);
  json_object_set_string_member (object, "ranks", ranks);
  json_object_set_string_member (object, "lengths", lengths);
  json_object_set_int_member (object, "iterations", self->n_iterations);
  json_object_set_int_member (object, "seeds", self->n_seeds);
  json_object_set_int_member (object, "seed", self->seed);
  json_object_set_boolean_member (object, "soft_masks", self->soft_masks);
  json_object_set_string_member (object, "noise", tierce_noises[self->noise].name);
  json_object_set_double_member (object, "noise_db", self->noise_db);
}

TierceCompareSettings
tierce_compare_settings_read (TierceContainer *container, JsonObject *parent)
{
  JsonObject *object = tierce_container_read_object (container, parent, "settings");
  JsonObject *entrants = tierce_container_read_object (container, object, "methods");
  TierceCompareSettings self = {
    .n_iterations = (guint) tierce_container_read_int (container, object, "iterations", 1,
                                                       TIERCE_MAX_COMPARE_ITERATIONS),
    .n_seeds = (guint) tierce_container_read_int (container, object, "seeds", 1, TIERCE_MAX_SEEDS),
    .seed = (guint32) tierce_container_read_int (container, object, "seed", 0, G_MAXUINT32),
    .soft_masks = tierce_container_read_boolean (container, object, "soft_masks"),
    .noise = tierce_container_read_choice (container, object, "noise", tierce_noises),
    .noise_db = tierce_container_read_double (container, object, "noise_db", TIERCE_MIN_NOISE_DB,
                                              TIERCE_MAX_NOISE_DB),
  };

  for (guint i = 0; i < TIERCE_N_ENTRANTS; i++)
    if (tierce_container_read_boolean (container, entrants, tierce_entrants[i].name))
      self.entrants |= 1u << i;
  if (!tierce_sweep_parse (&self.ranks, tierce_container_read_string (container, object, "ranks"),
                           TIERCE_MAX_COMPONENTS, TRUE, NULL))
    tierce_container_reject (container, "ranks");
  if (!tierce_sweep_parse (&self.lengths,
                           tierce_container_read_string (container, object, "lengths"),
                           TIERCE_MAX_PATTERN_LENGTH, FALSE, NULL))
    tierce_container_reject (container, "lengths");
  return self;
}
