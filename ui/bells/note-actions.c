/* Stepping through notes, and correcting them. */
#include <glib/gi18n.h>

#include "core/project/score-edits.h"
#include "ui/bells/actions-private.h"
#include "ui/dialogs.h"

#define LEAD_IN_SECONDS 1.0
#define LEAD_OUT_SECONDS 0.8
#define SNAP_SECONDS 0.05
#define NUDGE_SECONDS 0.01

static const TierceScore *
get_score (TierceBellActions *self)
{
  return tierce_project_get_document (self->project)->score;
}

static TierceViewport *
get_viewport (TierceBellActions *self)
{
  return tierce_workspace_get_viewport (self->workspace);
}

static gint64
get_playhead (TierceBellActions *self)
{
  return tierce_viewport_get_view (get_viewport (self))->playhead;
}

static gint64
to_frames (TierceBellActions *self, double seconds)
{
  return (gint64) (seconds * tierce_viewport_get_rate (get_viewport (self)));
}

gint64
tierce_bell_actions_get_onset (TierceBellActions *self)
{
  const gint64 playhead =
      MIN (get_playhead (self), tierce_viewport_get_whole (get_viewport (self)).end - 1);

  return get_score (self) != NULL
             ? tierce_score_snap (get_score (self), playhead, to_frames (self, SNAP_SECONDS))
             : playhead;
}

static void
go_to (TierceBellActions *self, gint64 position)
{
  tierce_transport_seek (tierce_workspace_get_transport (self->workspace), position);
  tierce_viewport_reveal (get_viewport (self), position);
}

static void
audition (TierceBellActions *self)
{
  const TierceNote *note = tierce_note_selection_get_current (self->selection);

  if (note == NULL)
    return;

  const TierceSpan context = { MAX (note->onset - to_frames (self, LEAD_IN_SECONDS), 0),
                               note->onset + to_frames (self, LEAD_OUT_SECONDS) };

  tierce_viewport_reveal (get_viewport (self), context.end);
  tierce_viewport_reveal (get_viewport (self), context.start);
  tierce_transport_audition (tierce_workspace_get_transport (self->workspace), context,
                             note->onset);
}

/* The index of the note after the current one, or else after the playhead; or before, if @step is
 * -1. */
static int
find_neighbour (TierceBellActions *self, int step)
{
  const TierceNote *current = tierce_note_selection_get_current (self->selection);

  if (current != NULL)
    return (int) (current - tierce_score_note (get_score (self), 0)) + step;
  return (int) tierce_score_search (get_score (self), get_playhead (self)) + MIN (step, 0);
}

/* Looks round the whole score from note @index on. */
static void
go_to_doubtful (TierceBellActions *self, int index, int step)
{
  const TierceScore *score = get_score (self);
  const int count = (int) score->notes->len;

  for (int i = 0; i < count; i++)
    {
      const TierceNote *note =
          tierce_score_note (score, (guint) ((index + i * step + 2 * count) % count));

      if (tierce_note_is_doubtful (note))
        {
          tierce_note_selection_set (self->selection, note->id);
          audition (self);
          return;
        }
    }
  tierce_show_toast (self->page, _ ("No doubtful notes are left"));
}

static void
on_doubtful (GSimpleAction *action, GVariant *direction, gpointer self)
{
  const int step = g_variant_get_int32 (direction);

  go_to_doubtful (self, find_neighbour (self, step), step);
}

static void
on_audition (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  audition (self);
}

static void
on_step (GSimpleAction *action, GVariant *direction, gpointer user_data)
{
  TierceBellActions *self = user_data;
  const int index = find_neighbour (self, g_variant_get_int32 (direction));

  if (index < 0 || index >= (int) get_score (self)->notes->len)
    return;

  const TierceNote *note = tierce_score_note (get_score (self), (guint) index);

  if (g_str_equal (g_action_get_name (G_ACTION (action)), "step"))
    tierce_note_selection_set (self->selection, 0);
  else if (tierce_note_selection_has (self->selection, note->id))
    tierce_note_selection_toggle (self->selection, note->id);
  tierce_note_selection_toggle (self->selection, note->id);
  go_to (self, note->onset);
}

static void
on_select_all (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TierceBellActions *self = user_data;
  const TierceSpan passage = tierce_viewport_get_view (get_viewport (self))->selection;

  tierce_note_selection_set (self->selection, 0);
  tierce_note_selection_add_box (
      self->selection, tierce_span_length (passage) > 0 ? passage : (TierceSpan){ 0, G_MAXINT64 },
      0, G_MAXINT);
}

static void
on_choose_row (GSimpleAction *action, GVariant *direction, gpointer user_data)
{
  TierceBellActions *self = user_data;
  const int row =
      tierce_score_find_row (get_score (self), tierce_note_selection_get_bell (self->selection)->id)
      + g_variant_get_int32 (direction);
  const TierceBell *bell = row >= 0 ? tierce_score_get_row (get_score (self), (guint) row) : NULL;

  if (bell != NULL)
    tierce_note_selection_set_bell (self->selection, bell->id);
}

/* The next strike that was heard from @position, or @position if there is none. */
static gint64
find_strike (TierceBellActions *self, gint64 position, int step)
{
  const GArray *strikes = get_score (self)->strikes;

  for (guint i = 0; i < strikes->len; i++)
    {
      const gint64 strike = g_array_index (strikes, gint64, step > 0 ? i : strikes->len - 1 - i);

      if ((strike - position) * step > to_frames (self, NUDGE_SECONDS))
        return strike;
    }
  return position;
}

static void
on_go_to_onset (GSimpleAction *action, GVariant *direction, gpointer user_data)
{
  TierceBellActions *self = user_data;

  tierce_note_selection_set (self->selection, 0);
  go_to (self, find_strike (self, get_playhead (self), g_variant_get_int32 (direction)));
}

static void
on_move (GSimpleAction *action, GVariant *direction, gpointer user_data)
{
  TierceBellActions *self = user_data;
  const char *name = g_action_get_name (G_ACTION (action));
  const TierceNote *note = tierce_note_selection_get_current (self->selection);
  g_autoptr (GArray) ids = tierce_note_selection_dup_ids (self->selection);
  const int step = g_variant_get_int32 (direction);

  if (g_str_equal (name, "move-to-row"))
    tierce_edit_move_notes (self->project, ids, 0, step);
  else if (g_str_equal (name, "nudge"))
    tierce_edit_move_notes (self->project, ids, step * to_frames (self, NUDGE_SECONDS), 0);
  else if (note != NULL)
    tierce_edit_move_notes (self->project, ids, find_strike (self, note->onset, step) - note->onset,
                            0);
}

static void
on_add (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TierceBellActions *self = user_data;

  tierce_note_selection_set (
      self->selection, tierce_edit_add_note (self->project, tierce_bell_actions_get_onset (self),
                                             tierce_note_selection_get_bell (self->selection)->id));
}

/* A verdict on a single doubtful note goes straight on to the next. */
static void
on_verdict (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TierceBellActions *self = user_data;
  const TierceNote *note = tierce_note_selection_get_current (self->selection);
  g_autoptr (GArray) ids = tierce_note_selection_dup_ids (self->selection);
  const gboolean goes_on = ids->len == 1 && note != NULL && tierce_note_is_doubtful (note);
  const int index = find_neighbour (self, 0);

  if (g_str_equal (g_action_get_name (G_ACTION (action)), "delete"))
    tierce_edit_delete_notes (self->project, ids);
  else
    tierce_edit_confirm_notes (self->project, ids);
  if (goes_on)
    go_to_doubtful (self, index, 1);
}

static void
on_alternative (GSimpleAction *action, GVariant *number, gpointer user_data)
{
  TierceBellActions *self = user_data;
  const TierceNote *note = tierce_note_selection_get_current (self->selection);
  const int index = g_variant_get_int32 (number);
  g_autoptr (GArray) ids = tierce_note_selection_dup_ids (self->selection);

  if (note == NULL || index < 0 || index >= TIERCE_N_ALTERNATIVES
      || tierce_score_find_row (get_score (self), note->alternatives[index]) < 0)
    return;
  tierce_edit_assign_notes (self->project, ids, note->alternatives[index]);
  audition (self);
}

const GActionEntry tierce_note_actions[] = {
  { "doubtful", on_doubtful, "i" },
  { "audition", on_audition },
  { "step", on_step, "i" },
  { "extend", on_step, "i" },
  { "select-all", on_select_all },
  { "choose-row", on_choose_row, "i" },
  { "go-to-onset", on_go_to_onset, "i" },
  { "move-to-row", on_move, "i" },
  { "move-to-onset", on_move, "i" },
  { "nudge", on_move, "i" },
  { "add", on_add },
  { "confirm", on_verdict },
  { "delete", on_verdict },
  { "alternative", on_alternative, "i" },
  { 0 },
};
