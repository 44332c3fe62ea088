#include "ui/bells/roll.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/bells/tuning.h"
#include "core/project/score-edits.h"
#include "ui/widgets.h"

#define NOTE_SECONDS 0.15
#define MIN_NOTE_PIXELS 6.0
#define MAX_NOTE_PIXELS 16.0
#define GRAB_PIXELS 3.0
#define SNAP_PIXELS 7.0
#define CLICK_PIXELS 3.0
/* Heard onsets are drawn while they are at least this far apart on average. */
#define STRIKE_PIXELS 6

struct _TierceRoll
{
  TierceNoteLane parent_instance;
  gboolean is_dragging;
  guint grabbed_id; /* 0 while a box is being drawn. */
  graphene_rect_t box;
  gint64 moved_frames;
  int moved_rows;
};

G_DEFINE_FINAL_TYPE (TierceRoll, tierce_roll, TIERCE_TYPE_NOTE_LANE)

static const TierceScore *
get_score (TierceRoll *self)
{
  return tierce_note_lane_get_score (TIERCE_NOTE_LANE (self));
}

static TierceNoteSelection *
get_selection (TierceRoll *self)
{
  return tierce_note_lane_get_selection (TIERCE_NOTE_LANE (self));
}

static TierceProject *
get_project (TierceRoll *self)
{
  return tierce_workspace_get_project (tierce_lane_get_workspace (TIERCE_LANE (self)));
}

static gboolean
has_bells (TierceRoll *self)
{
  return tierce_note_selection_get_bell (get_selection (self)) != NULL;
}

static double
get_frames_per_pixel (TierceRoll *self)
{
  return (double) tierce_span_length (tierce_lane_get_view (TIERCE_LANE (self))->visible)
         / MAX (gtk_widget_get_width (GTK_WIDGET (self)), 1);
}

static double
get_note_width (TierceRoll *self)
{
  const double width = round (NOTE_SECONDS * get_score (self)->rate / get_frames_per_pixel (self));

  return CLAMP (width, MIN_NOTE_PIXELS, MAX_NOTE_PIXELS);
}

char *
tierce_note_describe (const TierceScore *score, const TierceNote *note)
{
  g_autofree char *time = tierce_format_time ((double) note->onset / score->rate, 2);
  g_autofree char *bell = tierce_bell_dup_label (tierce_score_find_bell (score, note->bell_id),
                                                 tierce_score_get_tuning (score));

  if (note->is_confirmed)
    return g_strdup_printf (_ ("%s · %s · confirmed"), time, bell);
  return g_strdup_printf (_ ("%s · %s · %.0f %% sure"), time, bell, 100.0 * note->confidence);
}

/* Strength is height. A doubtful note is hollow, and a confirmed one is underlined. */
static void
draw_note (TierceRoll *self, cairo_t *cairo, const TierceNote *note)
{
  TierceNoteLane *lane = TIERCE_NOTE_LANE (self);
  const gboolean selected = tierce_note_selection_has (get_selection (self), note->id);
  const gboolean moves = selected && self->is_dragging && self->grabbed_id != 0;
  const double room = MIN (tierce_note_lane_get_row_height (lane), TIERCE_ROW_PIXELS) - 6;
  const double height = 2 * round (room * CLAMP (0.45 + 0.4 * note->strength, 0.5, 1.0) / 2);
  const double x =
      tierce_lane_get_x (TIERCE_LANE (self), note->onset + (moves ? self->moved_frames : 0));
  const double y = round (
      tierce_note_lane_get_row_top (lane, tierce_score_find_row (get_score (self), note->bell_id)
                                              + (moves ? self->moved_rows : 0))
      + (tierce_note_lane_get_row_height (lane) - height) / 2);
  const double width = get_note_width (self);
  const GdkRGBA colour = tierce_rgba (tierce_note_get_colour (note), 1.0f);
  const GdkRGBA ink = tierce_widget_get_ink (GTK_WIDGET (self), 1.0f);

  gdk_cairo_set_source_rgba (cairo, &colour);
  cairo_rectangle (cairo, x, y, width, height);
  if (tierce_note_is_doubtful (note))
    cairo_rectangle (cairo, x + 1.5, y + 1.5, width - 3, height - 3);
  cairo_fill (cairo);
  gdk_cairo_set_source_rgba (cairo, &ink);
  if (note->is_confirmed)
    cairo_rectangle (cairo, x, y + height - 2, width, 2);
  if (selected)
    {
      cairo_rectangle (cairo, x - 3, y - 3, width + 6, height + 6);
      cairo_rectangle (cairo, x - 1, y - 1, width + 2, height + 2);
    }
  cairo_fill (cairo);
}

static void
draw_strikes (TierceRoll *self, cairo_t *cairo, TierceSpan visible, int width, int height)
{
  const GArray *strikes = get_score (self)->strikes;
  const GdkRGBA faint = tierce_widget_get_ink (GTK_WIDGET (self), 0.1f);
  int count = 0;

  for (guint i = 0; i < strikes->len && count * STRIKE_PIXELS <= width; i++)
    if (g_array_index (strikes, gint64, i) >= visible.start
        && g_array_index (strikes, gint64, i) < visible.end)
      {
        cairo_rectangle (cairo,
                         tierce_lane_get_x (TIERCE_LANE (self), g_array_index (strikes, gint64, i)),
                         0, 1, height);
        count++;
      }
  gdk_cairo_set_source_rgba (cairo, &faint);
  if (count * STRIKE_PIXELS <= width)
    cairo_fill (cairo);
  cairo_new_path (cairo);
}

static void
draw (TierceLane *lane, GtkSnapshot *snapshot, int width, int height)
{
  TierceRoll *self = TIERCE_ROLL (lane);
  const TierceScore *score = get_score (self);
  const TierceSpan visible = tierce_lane_get_view (lane)->visible;

  if (!has_bells (self))
    {
      tierce_draw_text (snapshot, GTK_WIDGET (self),
                        tierce_widget_get_ink (GTK_WIDGET (self), 0.6f),
                        _ ("The notes will appear here, on a row for each bell"), width / 2.0,
                        height / 2.0, 0.5, 0.5);
      return;
    }
  tierce_note_lane_draw_rows (TIERCE_NOTE_LANE (self), snapshot);

  const guint end = tierce_score_search (score, visible.end);
  cairo_t *cairo = gtk_snapshot_append_cairo (
      snapshot, &GRAPHENE_RECT_INIT (0, 0, (float) width, (float) height));

  draw_strikes (self, cairo, visible, width, height);
  cairo_set_fill_rule (cairo, CAIRO_FILL_RULE_EVEN_ODD);
  for (guint i = tierce_score_search (
           score, visible.start - llround (MAX_NOTE_PIXELS * get_frames_per_pixel (self)));
       i < end; i++)
    draw_note (self, cairo, tierce_score_note (score, i));
  cairo_destroy (cairo);

  if (self->is_dragging && self->grabbed_id == 0)
    {
      const graphene_rect_t box = self->box;

      tierce_draw_box (snapshot, tierce_rgba (TIERCE_NOTE_COLOUR, 0.15f), box.origin.x,
                       box.origin.y, box.size.width, box.size.height);
      tierce_draw_frame (snapshot, tierce_rgba (TIERCE_NOTE_COLOUR, 1.0f), box.origin.x,
                         box.origin.y, box.size.width, box.size.height, 1);
    }
}

/* The note under the pointer; of two, the one whose middle is nearer. */
static const TierceNote *
hit_test (TierceRoll *self, double x, double y)
{
  if (!has_bells (self))
    return NULL;

  const TierceScore *score = get_score (self);
  const guint bell_id =
      tierce_score_get_row (score, (guint) tierce_note_lane_get_row_at (TIERCE_NOTE_LANE (self), y))
          ->id;
  const double half = get_note_width (self) / 2;
  const TierceNote *best = NULL;
  double reach = half + GRAB_PIXELS;

  for (guint i = tierce_score_search (
           score, tierce_lane_get_position (TIERCE_LANE (self), x - half - reach));
       i < score->notes->len; i++)
    {
      const TierceNote *note = tierce_score_note (score, i);
      const double distance = tierce_lane_get_x (TIERCE_LANE (self), note->onset) + half - x;

      if (distance > reach)
        break;
      if (note->bell_id == bell_id && fabs (distance) <= reach)
        {
          reach = fabs (distance);
          best = note;
        }
    }
  return best;
}

static char *
describe (TierceLane *lane, double x, double y)
{
  const TierceNote *note = hit_test (TIERCE_ROLL (lane), x, y);

  if (note != NULL)
    return tierce_note_describe (get_score (TIERCE_ROLL (lane)), note);
  return has_bells (TIERCE_ROLL (lane))
             ? g_strdup (_ ("Double-click to add a note. Drag to select."))
             : NULL;
}

/* Control turns snapping off. */
static gint64
snap (TierceRoll *self, gint64 position, GtkEventController *controller)
{
  const gboolean free_hand =
      (gtk_event_controller_get_current_event_state (controller) & GDK_CONTROL_MASK) != 0;

  return free_hand ? position
                   : tierce_score_snap (get_score (self), position,
                                        llround (SNAP_PIXELS * get_frames_per_pixel (self)));
}

static gboolean
extends_selection (GtkEventController *controller)
{
  return (gtk_event_controller_get_current_event_state (controller) & GDK_SHIFT_MASK) != 0;
}

static void
press (TierceRoll *self, int n_presses, double x, double y, GtkEventController *controller)
{
  TierceNoteSelection *selection = get_selection (self);
  const TierceNote *note = hit_test (self, x, y);

  gtk_widget_grab_focus (GTK_WIDGET (self));
  self->grabbed_id = note != NULL ? note->id : 0;
  if (!has_bells (self))
    return;

  const guint bell_id =
      tierce_score_get_row (get_score (self),
                            (guint) tierce_note_lane_get_row_at (TIERCE_NOTE_LANE (self), y))
          ->id;

  if (note != NULL && n_presses == 2)
    gtk_widget_activate_action (GTK_WIDGET (self), "bells.audition", NULL);
  else if (note != NULL && extends_selection (controller))
    tierce_note_selection_toggle (selection, note->id);
  else if (note != NULL && !tierce_note_selection_has (selection, note->id))
    tierce_note_selection_set (selection, note->id);
  else if (note == NULL && n_presses == 2)
    {
      self->grabbed_id = tierce_edit_add_note (
          get_project (self),
          snap (self, tierce_lane_get_position (TIERCE_LANE (self), x), controller), bell_id);
      tierce_note_selection_set (selection, self->grabbed_id);
    }
  else if (note == NULL && !extends_selection (controller))
    tierce_note_selection_set_bell (selection, bell_id);
}

static void
drag (TierceRoll *self, double dx, double dy, GtkGestureDrag *gesture)
{
  TierceNoteLane *lane = TIERCE_NOTE_LANE (self);
  double x = 0.0;
  double y = 0.0;

  self->is_dragging |= has_bells (self) && hypot (dx, dy) > CLICK_PIXELS;
  if (!self->is_dragging)
    return;

  const TierceNote *note = tierce_score_find_note (get_score (self), self->grabbed_id);

  gtk_gesture_drag_get_start_point (gesture, &x, &y);
  graphene_rect_init (&self->box, (float) x, (float) y, (float) dx, (float) dy);
  self->moved_rows =
      tierce_note_lane_get_row_at (lane, y + dy) - tierce_note_lane_get_row_at (lane, y);
  /* A drag to another row keeps its time, unless it plainly goes sideways too. */
  self->moved_frames = note == NULL || (self->moved_rows != 0 && fabs (dx) <= SNAP_PIXELS)
                           ? 0
                           : snap (self, note->onset + llround (dx * get_frames_per_pixel (self)),
                                   GTK_EVENT_CONTROLLER (gesture))
                                 - note->onset;
  tierce_lane_invalidate (TIERCE_LANE (self));
}

static void
end_drag (TierceRoll *self, double dx, double dy, GtkGestureDrag *gesture)
{
  TierceLane *lane = TIERCE_LANE (self);
  g_autoptr (GArray) ids = tierce_note_selection_dup_ids (get_selection (self));
  const graphene_rect_t box = self->box;
  const gboolean was_dragging = self->is_dragging;
  double x = 0.0;

  self->is_dragging = FALSE;
  gtk_gesture_drag_get_start_point (gesture, &x, NULL);
  if (was_dragging && has_bells (self) && self->grabbed_id != 0)
    tierce_edit_move_notes (get_project (self), ids, self->moved_frames, self->moved_rows);
  else if (was_dragging && has_bells (self))
    tierce_note_selection_add_box (
        get_selection (self),
        (TierceSpan){ tierce_lane_get_position (lane, box.origin.x - get_note_width (self)),
                      tierce_lane_get_position (lane, box.origin.x + box.size.width) },
        tierce_note_lane_get_row_at (TIERCE_NOTE_LANE (self), box.origin.y + box.size.height),
        tierce_note_lane_get_row_at (TIERCE_NOTE_LANE (self), box.origin.y));
  else if (self->grabbed_id == 0)
    tierce_transport_seek (tierce_workspace_get_transport (tierce_lane_get_workspace (lane)),
                           tierce_lane_get_position (lane, x));
  else if (!extends_selection (GTK_EVENT_CONTROLLER (gesture)))
    tierce_note_selection_set (get_selection (self), self->grabbed_id);
  tierce_lane_invalidate (lane);
}

/* The key goes on to the editor, which may have work to stop. */
static gboolean
let_go (GtkWidget *widget, GVariant *arguments, gpointer user_data)
{
  tierce_note_selection_set (get_selection (TIERCE_ROLL (widget)), 0);
  return GDK_EVENT_PROPAGATE;
}

void
tierce_roll_bind_steps (GtkWidgetClass *widget_class)
{
  tierce_widget_class_bind_keys (widget_class, GDK_KEY_Left, GDK_KEY_Right, GDK_CONTROL_MASK,
                                 "bells.step");
  tierce_widget_class_bind_keys (widget_class, GDK_KEY_Left, GDK_KEY_Right,
                                 GDK_CONTROL_MASK | GDK_SHIFT_MASK, "bells.extend");
}

static void
tierce_roll_class_init (TierceRollClass *klass)
{
  static const struct
  {
    guint key;
    guint other_key; /* If there is one, the first key passes -1 and this one 1. */
    GdkModifierType modifiers;
    const char *action;
  } keys[] = {

    { GDK_KEY_Left, GDK_KEY_Right, GDK_ALT_MASK, "bells.move-to-onset" },
    { GDK_KEY_bracketleft, GDK_KEY_bracketright, 0, "bells.nudge" },
    { GDK_KEY_Down, GDK_KEY_Up, 0, "bells.choose-row" },
    { GDK_KEY_Down, GDK_KEY_Up, GDK_ALT_MASK, "bells.move-to-row" },
    { GDK_KEY_Return, 0, 0, "bells.confirm" },
    { GDK_KEY_Delete, 0, 0, "bells.delete" },
    { GDK_KEY_BackSpace, 0, 0, "bells.delete" },

  };

  TIERCE_LANE_CLASS (klass)->traits = TIERCE_LANE_TIME | TIERCE_LANE_IN_LIST;
  TIERCE_LANE_CLASS (klass)->draw = draw;
  TIERCE_LANE_CLASS (klass)->describe = describe;
  tierce_roll_bind_steps (GTK_WIDGET_CLASS (klass));
  gtk_widget_class_add_binding (GTK_WIDGET_CLASS (klass), GDK_KEY_Escape, 0, let_go, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++)
    tierce_widget_class_bind_keys (GTK_WIDGET_CLASS (klass), keys[i].key, keys[i].other_key,
                                   keys[i].modifiers, keys[i].action);
}

static void
tierce_roll_init (TierceRoll *self)
{
  GtkGesture *click = gtk_gesture_click_new ();
  GtkGesture *gesture = gtk_gesture_drag_new ();

  g_signal_connect_swapped (click, "pressed", G_CALLBACK (press), self);
  g_signal_connect_swapped (gesture, "drag-update", G_CALLBACK (drag), self);
  g_signal_connect_swapped (gesture, "drag-end", G_CALLBACK (end_drag), self);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (click));
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (gesture));
  gtk_widget_set_focusable (GTK_WIDGET (self), TRUE);
  gtk_widget_add_css_class (GTK_WIDGET (self), "roll");
  gtk_widget_add_css_class (GTK_WIDGET (self), "marks");
}
