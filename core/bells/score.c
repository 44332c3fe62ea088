#include "core/bells/score.h"

#include <glib/gi18n.h>

const TierceChoice tierce_bell_profiles[] = {
  { "auto", N_ ("Automatic") }, { "clock", N_ ("Clock bells") },  { "church", N_ ("Church bells") },
  { "hand", N_ ("Handbells") }, { "bar", N_ ("Tubes and rods") }, { 0 },
};

static void
bell_clear (gpointer data)
{
  TierceBell *bell = data;

  g_free (bell->name);
  g_clear_pointer (&bell->spectrum, tierce_matrix_unref);
}

TierceScore *
tierce_score_new (guint rate)
{
  TierceScore *self = g_atomic_rc_box_new0 (TierceScore);

  self->rate = rate;
  self->next_id = 1;
  self->bells = g_array_new (FALSE, FALSE, sizeof (TierceBell));
  self->notes = g_array_new (FALSE, FALSE, sizeof (TierceNote));
  self->rejected = g_array_new (FALSE, FALSE, sizeof (TierceNote));
  self->strikes = g_array_new (FALSE, FALSE, sizeof (gint64));
  g_array_set_clear_func (self->bells, bell_clear);
  return self;
}

TierceScore *
tierce_score_copy (const TierceScore *self)
{
  TierceScore *copy = tierce_score_new (self->rate);

  copy->next_id = self->next_id;
  copy->profile = self->profile;
  copy->metre = self->metre;
  copy->is_outdated = self->is_outdated;
  g_array_append_vals (copy->bells, self->bells->data, self->bells->len);
  g_array_append_vals (copy->notes, self->notes->data, self->notes->len);
  g_array_append_vals (copy->rejected, self->rejected->data, self->rejected->len);
  g_array_append_vals (copy->strikes, self->strikes->data, self->strikes->len);
  for (guint i = 0; i < copy->bells->len; i++)
    {
      TierceBell *bell = tierce_score_bell (copy, i);

      bell->name = g_strdup (bell->name);
      if (bell->spectrum != NULL)
        tierce_matrix_ref (bell->spectrum);
    }
  return copy;
}

TierceScore *
tierce_score_ref (const TierceScore *self)
{
  return g_atomic_rc_box_acquire ((gpointer) self);
}

static void
score_clear (gpointer data)
{
  TierceScore *self = data;

  g_array_unref (self->bells);
  g_array_unref (self->notes);
  g_array_unref (self->rejected);
  g_array_unref (self->strikes);
}

void
tierce_score_unref (TierceScore *self)
{
  g_atomic_rc_box_release_full (self, score_clear);
}

TierceBell *
tierce_score_add_bell (TierceScore *self, double pitch_hz)
{
  const TierceBell bell = { .id = self->next_id++, .pitch_hz = pitch_hz };

  g_array_append_val (self->bells, bell);
  return tierce_score_bell (self, self->bells->len - 1);
}

TierceNote *
tierce_score_add_note (TierceScore *self, gint64 onset, guint bell_id)
{
  const TierceNote note = { self->next_id++, onset, bell_id, 1.0f, 1.0f };

  g_array_append_val (self->notes, note);
  return tierce_score_note (self, self->notes->len - 1);
}

static int
compare_bells (gconstpointer a, gconstpointer b)
{
  const double first = ((const TierceBell *) a)->pitch_hz;
  const double second = ((const TierceBell *) b)->pitch_hz;

  return (first > second) - (first < second);
}

static int
compare_notes (gconstpointer a, gconstpointer b)
{
  const gint64 first = ((const TierceNote *) a)->onset;
  const gint64 second = ((const TierceNote *) b)->onset;

  return (first > second) - (first < second);
}

void
tierce_score_sort (TierceScore *self)
{
  g_array_sort (self->bells, compare_bells);
  g_array_sort (self->notes, compare_notes);
}

TierceBell *
tierce_score_find_bell (const TierceScore *self, guint id)
{
  for (guint i = 0; i < self->bells->len; i++)
    if (tierce_score_bell (self, i)->id == id)
      return tierce_score_bell (self, i);
  return NULL;
}

TierceNote *
tierce_score_find_note (const TierceScore *self, guint id)
{
  for (guint i = 0; i < self->notes->len; i++)
    if (tierce_score_note (self, i)->id == id)
      return tierce_score_note (self, i);
  return NULL;
}

guint
tierce_score_search (const TierceScore *self, gint64 position)
{
  guint low = 0;

  for (guint high = self->notes->len; low < high;)
    {
      const guint middle = (low + high) / 2;

      if (tierce_score_note (self, middle)->onset < position)
        low = middle + 1;
      else
        high = middle;
    }
  return low;
}

guint
tierce_score_get_n_rows (const TierceScore *self)
{
  guint count = 0;

  for (guint i = 0; i < self->bells->len; i++)
    count += !tierce_score_bell (self, i)->is_deleted;
  return count;
}

TierceBell *
tierce_score_get_row (const TierceScore *self, guint row)
{
  for (guint i = 0; i < self->bells->len; i++)
    if (!tierce_score_bell (self, i)->is_deleted && row-- == 0)
      return tierce_score_bell (self, i);
  return NULL;
}

int
tierce_score_find_row (const TierceScore *self, guint id)
{
  int row = 0;

  for (guint i = 0; i < self->bells->len; i++)
    {
      const TierceBell *bell = tierce_score_bell (self, i);

      if (bell->id == id)
        return bell->is_deleted ? -1 : row;
      row += !bell->is_deleted;
    }
  return -1;
}

guint
tierce_score_count_strikes (const TierceScore *self, guint bell_id)
{
  guint count = 0;

  for (guint i = 0; i < self->notes->len; i++)
    count += tierce_score_note (self, i)->bell_id == bell_id;
  return count;
}

char *
tierce_bell_dup_label (const TierceBell *bell, double tuning_semitones)
{
  return bell->name != NULL ? g_strdup (bell->name)
                            : tierce_format_pitch (bell->pitch_hz, tuning_semitones);
}

gint64
tierce_score_snap (const TierceScore *self, gint64 position, gint64 reach)
{
  gint64 best = position;

  for (guint i = 0; i < self->strikes->len; i++)
    {
      const gint64 strike = g_array_index (self->strikes, gint64, i);

      if (ABS (strike - position) <= reach)
        {
          reach = ABS (strike - position);
          best = strike;
        }
    }
  return best;
}
