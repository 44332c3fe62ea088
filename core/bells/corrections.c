#include "core/bells/corrections.h"

#include "core/bells/profiles.h"

/* Two notes of one bell within this are one note. */
#define SAME_NOTE_SECONDS 0.06
#define LEAST_SHARED_PARTIALS 4

static void
keep_note (GArray *notes, GHashTable *needed, TierceNote note, double rate_ratio)
{
  note.onset = (gint64) ((double) note.onset * rate_ratio);
  g_array_append_val (notes, note);
  g_hash_table_add (needed, GUINT_TO_POINTER (note.bell_id));
}

TierceScore *
tierce_corrections_keep (const TierceScore *earlier, guint rate)
{
  if (earlier == NULL)
    return tierce_score_new (rate);

  TierceScore *score = tierce_score_copy (earlier);
  g_autoptr (GHashTable) needed = g_hash_table_new (NULL, NULL);
  const double rate_ratio = (double) rate / MAX (earlier->rate, 1);

  score->rate = rate;
  g_array_set_size (score->notes, 0);
  g_array_set_size (score->rejected, 0);
  g_array_set_size (score->strikes, 0);
  for (guint i = 0; i < earlier->notes->len; i++)
    if (tierce_score_note (earlier, i)->is_confirmed)
      keep_note (score->notes, needed, *tierce_score_note (earlier, i), rate_ratio);
  for (guint i = 0; i < earlier->rejected->len; i++)
    keep_note (score->rejected, needed, g_array_index (earlier->rejected, TierceNote, i),
               rate_ratio);
  for (guint i = 0; i < earlier->bells->len; i++)
    g_hash_table_add (needed, GUINT_TO_POINTER (tierce_score_bell (earlier, i)->merged_into));
  for (guint i = score->bells->len; i-- > 0;)
    {
      const TierceBell *bell = tierce_score_bell (score, i);

      if (!bell->is_kept && !bell->is_deleted
          && !g_hash_table_contains (needed, GUINT_TO_POINTER (bell->id)))
        g_array_remove_index (score->bells, i);
    }
  return score;
}

/* A bell that the user has retuned still has its partials. */
static gboolean
have_same_partials (const TierceBell *known, const TierceBell *found)
{
  guint n_shared = 0;

  for (guint i = 0; i < found->n_partials; i++)
    for (guint j = 0; j < known->n_partials; j++)
      if (tierce_pitches_agree (found->partials[i].hz, known->partials[j].hz))
        {
          n_shared++;
          break;
        }
  return n_shared >= LEAST_SHARED_PARTIALS && 4 * n_shared >= 3 * found->n_partials;
}

/* Among the first @n_known bells: by pitch before partials, and a deleted one last. */
static TierceBell *
find_same_bell (const TierceScore *score, guint n_known, const TierceBell *found)
{
  TierceBell *best = NULL;
  int best_rank = 0;

  for (guint i = 0; i < n_known; i++)
    {
      TierceBell *bell = tierce_score_bell (score, i);
      const int rank = tierce_pitches_agree (bell->pitch_hz, found->pitch_hz)
                           ? 3 - !!bell->is_deleted
                           : have_same_partials (bell, found);

      best = rank > best_rank ? bell : best;
      best_rank = MAX (rank, best_rank);
    }
  return best;
}

static guint
translate (GHashTable *ids, guint id)
{
  return GPOINTER_TO_UINT (g_hash_table_lookup (ids, GUINT_TO_POINTER (id)));
}

void
tierce_corrections_adopt (TierceScore *score, const TierceScore *found)
{
  const guint n_known = score->bells->len;
  g_autoptr (GHashTable) ids = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < found->bells->len; i++)
    {
      const TierceBell *source = tierce_score_bell (found, i);
      TierceBell *bell = find_same_bell (score, n_known, source);

      if (bell == NULL && score->bells->len >= TIERCE_MAX_BELLS)
        continue;
      if (bell == NULL)
        bell = tierce_score_add_bell (score, source->pitch_hz);
      if (bell->n_partials == 0)
        {
          bell->n_partials = source->n_partials;
          memcpy (bell->partials, source->partials, sizeof bell->partials);
        }
      g_hash_table_insert (ids, GUINT_TO_POINTER (source->id), GUINT_TO_POINTER (bell->id));
    }
  for (guint i = 0; i < found->notes->len; i++)
    {
      TierceNote note = *tierce_score_note (found, i);

      note.id = score->next_id++;
      note.bell_id = translate (ids, note.bell_id);
      for (int a = 0; a < TIERCE_N_ALTERNATIVES; a++)
        note.alternatives[a] = translate (ids, note.alternatives[a]);
      g_array_append_val (score->notes, note);
    }
  g_array_append_vals (score->strikes, found->strikes->data, found->strikes->len);
  score->profile = found->profile;
}

/* The bell that now has the strikes of the bell @id, or 0. */
static guint
find_heir (const TierceScore *score, guint id)
{
  /* Counted, since a file could hold a ring of merges. */
  for (guint i = 0; i < score->bells->len && id != 0; i++)
    {
      const TierceBell *bell = tierce_score_find_bell (score, id);

      if (bell != NULL && !bell->is_deleted)
        return id;
      id = bell != NULL ? bell->merged_into : 0;
    }
  return 0;
}

static void
tidy_alternatives (const TierceScore *score, TierceNote *note)
{
  guint ids[TIERCE_N_ALTERNATIVES] = { 0 };
  guint count = 0;

  for (int a = 0; a < TIERCE_N_ALTERNATIVES; a++)
    {
      const guint id = find_heir (score, note->alternatives[a]);
      gboolean is_new = id != 0 && id != note->bell_id;

      for (guint i = 0; i < count; i++)
        is_new = is_new && ids[i] != id;
      if (is_new)
        ids[count++] = id;
    }
  memcpy (note->alternatives, ids, sizeof ids);
}

/* Whether the sorted @others has a note of the same bell close to @note. */
static gboolean
has_twin (const TierceScore *others, const TierceNote *note)
{
  const gint64 reach = (gint64) (SAME_NOTE_SECONDS * others->rate);

  for (guint i = tierce_score_search (others, note->onset - reach);
       i < others->notes->len && tierce_score_note (others, i)->onset <= note->onset + reach; i++)
    if (tierce_score_note (others, i)->bell_id == note->bell_id)
      return TRUE;
  return FALSE;
}

void
tierce_corrections_enforce (TierceScore *score)
{
  g_autoptr (TierceScore) settled = tierce_score_new (score->rate);
  g_autoptr (TierceScore) accepted = tierce_score_new (score->rate);

  tierce_score_sort (score);
  for (guint i = 0; i < score->notes->len; i++)
    if (tierce_score_note (score, i)->is_confirmed)
      g_array_append_vals (settled->notes, tierce_score_note (score, i), 1);

  guint room = TIERCE_MAX_NOTES - MIN (settled->notes->len, TIERCE_MAX_NOTES);

  for (guint i = 0; i < score->rejected->len; i++)
    {
      const TierceNote *note = &g_array_index (score->rejected, TierceNote, i);

      tierce_score_add_note (settled, note->onset, find_heir (score, note->bell_id));
    }
  tierce_score_sort (settled);
  for (guint i = 0; i < score->notes->len; i++)
    {
      TierceNote note = *tierce_score_note (score, i);

      if (!note.is_confirmed)
        {
          note.bell_id = find_heir (score, note.bell_id);
          if (note.bell_id == 0 || room == 0 || has_twin (settled, &note)
              || has_twin (accepted, &note))
            continue;
          room--;
        }
      tidy_alternatives (score, &note);
      g_array_append_val (accepted->notes, note);
    }
  g_array_set_size (score->notes, 0);
  g_array_append_vals (score->notes, accepted->notes->data, accepted->notes->len);
}
