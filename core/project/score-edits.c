#include "core/project/score-edits.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/base/error.h"

/* No hammer strikes one bell twice within this. */
#define SAME_STRIKE_SECONDS 0.03

static const TierceScore *
get_score (TierceProject *project)
{
  return tierce_project_get_document (project)->score;
}

static void
commit (TierceProject *project, TierceScore *score, const char *label, guint gesture)
{
  TierceDocument *edited = tierce_document_copy (tierce_project_get_document (project));

  if (score != NULL)
    tierce_score_sort (score);
  g_clear_pointer (&edited->score, tierce_score_unref);
  edited->score = score;
  tierce_project_commit (project, edited, label, gesture);
}

void
tierce_edit_set_score (TierceProject *project, TierceScore *score, const char *label)
{
  commit (project, score, label, 0);
}

static void
remove_twins (GArray *notes, const TierceNote *note, guint rate)
{
  for (guint i = notes->len; i > 0; i--)
    {
      const TierceNote *other = &g_array_index (notes, TierceNote, i - 1);

      if (other->bell_id == note->bell_id
          && (double) ABS (other->onset - note->onset) < SAME_STRIKE_SECONDS * rate)
        g_array_remove_index (notes, i - 1);
    }
}

static void
put_down (TierceScore *score, TierceNote note)
{
  remove_twins (score->notes, &note, score->rate);
  remove_twins (score->rejected, &note, score->rate);
  note.is_confirmed = TRUE;
  g_array_append_val (score->notes, note);
}

/* Takes the notes out, and rejects their places. Returns: the TierceNotes. */
static GArray *
pick_up (TierceScore *score, const GArray *ids)
{
  g_autoptr (GHashTable) wanted = g_hash_table_new (g_int_hash, g_int_equal);
  GArray *taken = g_array_new (FALSE, FALSE, sizeof (TierceNote));
  guint n_left = 0;

  for (guint i = 0; i < ids->len; i++)
    g_hash_table_add (wanted, &g_array_index (ids, guint, i));
  for (guint i = 0; i < score->notes->len; i++)
    if (g_hash_table_contains (wanted, &tierce_score_note (score, i)->id))
      g_array_append_vals (taken, tierce_score_note (score, i), 1);
    else
      *tierce_score_note (score, n_left++) = *tierce_score_note (score, i);
  g_array_set_size (score->notes, n_left);
  g_array_append_vals (score->rejected, taken->data, taken->len);
  return taken;
}

/* The bell that a note leaves becomes its alternative, so that one key swaps back. */
static TierceNote
reassign (TierceNote note, guint bell_id)
{
  for (gsize i = 0; i < TIERCE_N_ALTERNATIVES; i++)
    if (note.alternatives[i] == bell_id)
      note.alternatives[i] = note.bell_id;
  note.bell_id = bell_id;
  return note;
}

guint
tierce_score_put_note (TierceScore *score, gint64 onset, guint bell_id)
{
  const guint id = score->next_id++;

  put_down (score, (TierceNote){ id, onset, bell_id, 1.0f, 1.0f });
  return id;
}

guint
tierce_edit_add_note (TierceProject *project, gint64 onset, guint bell_id)
{
  g_return_val_if_fail (tierce_score_find_row (get_score (project), bell_id) >= 0, 0);

  TierceScore *score = tierce_score_copy (get_score (project));
  const guint id = tierce_score_put_note (score, onset, bell_id);

  commit (project, score, _ ("Add Note"), 0);
  return id;
}

void
tierce_edit_delete_notes (TierceProject *project, const GArray *ids)
{
  g_autoptr (TierceScore) score = tierce_score_copy (get_score (project));
  g_autoptr (GArray) taken = pick_up (score, ids);

  if (taken->len > 0)
    commit (project, g_steal_pointer (&score), ngettext ("Delete Note", "Delete Notes", taken->len),
            0);
}

/* A @bell_id of 0 leaves each note on its own bell. */
static void
assign (TierceProject *project, const GArray *ids, guint bell_id, const char *label)
{
  g_autoptr (TierceScore) score = tierce_score_copy (get_score (project));
  g_autoptr (GArray) taken = pick_up (score, ids);
  gboolean changes = FALSE;

  for (guint i = 0; i < taken->len; i++)
    {
      const TierceNote note = g_array_index (taken, TierceNote, i);

      changes |= !note.is_confirmed || (bell_id != 0 && bell_id != note.bell_id);
      put_down (score, bell_id != 0 ? reassign (note, bell_id) : note);
    }
  if (changes)
    commit (project, g_steal_pointer (&score), label, 0);
}

void
tierce_edit_confirm_notes (TierceProject *project, const GArray *ids)
{
  assign (project, ids, 0, ngettext ("Confirm Note", "Confirm Notes", ids->len));
}

void
tierce_edit_assign_notes (TierceProject *project, const GArray *ids, guint bell_id)
{
  if (tierce_score_find_row (get_score (project), bell_id) >= 0)
    assign (project, ids, bell_id, _ ("Change Bell"));
}

void
tierce_edit_move_notes (TierceProject *project, const GArray *ids, gint64 n_frames, int n_rows)
{
  const gint64 last_frame =
      tierce_recording_get_n_frames (tierce_project_get_document (project)->recording) - 1;
  g_autoptr (TierceScore) score = tierce_score_copy (get_score (project));
  g_autoptr (GArray) taken = pick_up (score, ids);
  const int last_row = (int) tierce_score_get_n_rows (score) - 1;

  for (guint i = 0; i < taken->len; i++)
    {
      const TierceNote *note = &g_array_index (taken, TierceNote, i);
      const int row = tierce_score_find_row (score, note->bell_id);

      n_frames = CLAMP (n_frames, -note->onset, MAX (last_frame - note->onset, 0));
      n_rows = CLAMP (n_rows, -row, last_row - row);
    }
  if (taken->len == 0 || (n_frames == 0 && n_rows == 0))
    return;
  for (guint i = 0; i < taken->len; i++)
    {
      TierceNote note = g_array_index (taken, TierceNote, i);

      note.onset += n_frames;
      put_down (
          score,
          reassign (note, tierce_score_get_row (
                              score, (guint) (tierce_score_find_row (score, note.bell_id) + n_rows))
                              ->id));
    }
  commit (project, g_steal_pointer (&score),
          n_frames == 0 ? _ ("Change Bell") : ngettext ("Move Note", "Move Notes", taken->len), 0);
}

void
tierce_edit_rename_bell (TierceProject *project, guint id, const char *name)
{
  g_autoptr (TierceScore) score = tierce_score_copy (get_score (project));
  g_autofree char *clean = tierce_clean_name (name);
  TierceBell *bell = tierce_score_find_bell (score, id);

  if (bell == NULL || g_str_equal (clean, bell->name != NULL ? bell->name : ""))
    return;
  g_free (bell->name);
  bell->name = *clean != '\0' ? g_steal_pointer (&clean) : NULL;
  bell->is_kept = TRUE;
  commit (project, g_steal_pointer (&score), _ ("Rename Bell"), 0);
}

gboolean
tierce_edit_retune_bell (TierceProject *project, guint id, const char *text, GError **error)
{
  g_autoptr (TierceScore) score = tierce_score_copy (get_score (project));
  g_autofree char *clean = tierce_clean_name (text);
  TierceBell *bell = tierce_score_find_bell (score, id);
  double hz = 0.0;

  if (!tierce_parse_pitch (clean, &hz) || hz < TIERCE_MIN_BELL_HZ || hz > TIERCE_MAX_BELL_HZ)
    return tierce_fail (
        error, TIERCE_ERROR_INVALID,
        _ ("“%s” is not a bell's pitch. Write a note, as in F#5 -12, or a frequency in hertz."),
        clean);
  /* What is shown is rounded to a cent, and typing it back is no change. */
  if (bell != NULL && fabs (1200.0 * log2 (hz / bell->pitch_hz)) > 0.5)
    {
      bell->pitch_hz = hz;
      bell->is_kept = TRUE;
      commit (project, g_steal_pointer (&score), _ ("Retune Bell"), 0);
    }
  return TRUE;
}

/* Gives the notes of bell @id to @heir_id, or drops them if that is 0. */
static void
retire_bell (TierceProject *project, guint id, guint heir_id, const char *label)
{
  g_autoptr (TierceScore) score = tierce_score_copy (get_score (project));
  g_autoptr (GArray) notes = g_array_copy (score->notes);

  if (tierce_score_find_row (score, id) < 0 || id == heir_id
      || (heir_id != 0 && tierce_score_find_row (score, heir_id) < 0))
    return;
  for (guint i = 0; i < score->bells->len; i++)
    {
      TierceBell *bell = tierce_score_bell (score, i);

      bell->is_kept |= bell->id == heir_id;
      if (bell->id == id || bell->merged_into == id)
        {
          bell->is_deleted = TRUE;
          bell->merged_into = heir_id;
        }
    }

  /* The notes are in order, so a twin can only be the heir's last. */
  g_array_set_size (score->notes, 0);
  for (guint i = 0, last = G_MAXUINT; i < notes->len; i++)
    {
      TierceNote note = g_array_index (notes, TierceNote, i);

      note.bell_id = note.bell_id == id ? heir_id : note.bell_id;
      if (note.bell_id == heir_id && last != G_MAXUINT
          && (double) (note.onset - tierce_score_note (score, last)->onset)
                 < SAME_STRIKE_SECONDS * score->rate)
        tierce_score_note (score, last)->is_confirmed |= note.is_confirmed;
      else if (note.bell_id != 0)
        {
          last = note.bell_id == heir_id ? score->notes->len : last;
          g_array_append_val (score->notes, note);
        }
    }
  commit (project, g_steal_pointer (&score), label, 0);
}

void
tierce_edit_merge_bell (TierceProject *project, guint id, guint into_id)
{
  retire_bell (project, id, into_id, _ ("Merge Bells"));
}

void
tierce_edit_delete_bell (TierceProject *project, guint id)
{
  retire_bell (project, id, 0, _ ("Delete Bell"));
}

void
tierce_edit_set_metre (TierceProject *project, TierceMetre metre)
{
  const TierceMetre old = get_score (project)->metre;

  if (metre.beats_per_minute == old.beats_per_minute && metre.beats_per_bar == old.beats_per_bar)
    return;

  TierceScore *score = tierce_score_copy (get_score (project));

  score->metre = metre;
  commit (project, score, _ ("Change Tempo"), 1);
}

void
tierce_edit_set_bell_settings (TierceProject *project, const TierceBellSettings *settings)
{
  g_autoptr (TierceDocument) edited = tierce_document_copy (tierce_project_get_document (project));

  if (settings->method == edited->bell_settings.method
      && settings->profile == edited->bell_settings.profile)
    return;
  edited->bell_settings = *settings;
  tierce_project_commit (project, g_steal_pointer (&edited), _ ("Change Settings"), 0);
}
