#include "ui/bells/note-lane.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/bells/partials.h"
#include "core/bells/tuning.h"
#include "ui/widgets.h"

#define NAME_MARGIN 12
#define MAX_NAME_CHARACTERS 14
#define TICK_PIXELS 14
/* With more notes in view than this, their partials would hide the spectrogram. */
#define MAX_MARKED_NOTES 300
#define FAINTEST_MARKED_PARTIAL 0.1f

typedef struct
{
  TierceNoteSelection *selection;
} TierceNoteLanePrivate;

struct _TierceBellNames
{
  TierceNoteLane parent_instance;
};

struct _TiercePartialsLane
{
  TierceNoteLane parent_instance;
};

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE (TierceNoteLane, tierce_note_lane, TIERCE_TYPE_LANE)
G_DEFINE_FINAL_TYPE (TierceBellNames, tierce_bell_names, TIERCE_TYPE_NOTE_LANE)
G_DEFINE_FINAL_TYPE (TiercePartialsLane, tierce_partials_lane, TIERCE_TYPE_NOTE_LANE)

TierceNoteSelection *
tierce_note_lane_get_selection (TierceNoteLane *self)
{
  return ((TierceNoteLanePrivate *) tierce_note_lane_get_instance_private (self))->selection;
}

static void
tierce_note_lane_finalize (GObject *object)
{
  g_object_unref (tierce_note_lane_get_selection (TIERCE_NOTE_LANE (object)));
  G_OBJECT_CLASS (tierce_note_lane_parent_class)->finalize (object);
}

static void
tierce_note_lane_class_init (TierceNoteLaneClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tierce_note_lane_finalize;
}

static void
tierce_note_lane_init (TierceNoteLane *self)
{
}

gpointer
tierce_note_lane_new (GType type, TierceWorkspace *workspace, TierceNoteSelection *selection,
                      const char *accessible_name)
{
  TierceNoteLane *self = tierce_lane_new (type, workspace, accessible_name);
  TierceNoteLanePrivate *priv = tierce_note_lane_get_instance_private (self);

  priv->selection = g_object_ref (selection);
  g_signal_connect_object (selection, "changed", G_CALLBACK (tierce_lane_invalidate), self,
                           G_CONNECT_SWAPPED);
  return self;
}

const TierceScore *
tierce_note_lane_get_score (TierceNoteLane *self)
{
  return tierce_workspace_get_document (tierce_lane_get_workspace (TIERCE_LANE (self)))->score;
}

static int
count_rows (TierceNoteLane *self)
{
  const TierceScore *score = tierce_note_lane_get_score (self);

  return score != NULL ? (int) tierce_score_get_n_rows (score) : 0;
}

double
tierce_note_lane_get_row_height (TierceNoteLane *self)
{
  return (double) MAX (gtk_widget_get_height (GTK_WIDGET (self)), 1) / MAX (count_rows (self), 1);
}

double
tierce_note_lane_get_row_top (TierceNoteLane *self, int row)
{
  return round ((count_rows (self) - 1 - row) * tierce_note_lane_get_row_height (self));
}

int
tierce_note_lane_get_row_at (TierceNoteLane *self, double y)
{
  const int last = MAX (count_rows (self) - 1, 0);
  const int row = last - (int) floor (y / tierce_note_lane_get_row_height (self));

  return CLAMP (row, 0, last);
}

void
tierce_note_lane_draw_rows (TierceNoteLane *self, GtkSnapshot *snapshot)
{
  const TierceBell *current =
      tierce_note_selection_get_bell (tierce_note_lane_get_selection (self));

  for (int row = 0; row < count_rows (self); row++)
    {
      const gboolean is_current =
          tierce_score_get_row (tierce_note_lane_get_score (self), (guint) row) == current;
      const double top = tierce_note_lane_get_row_top (self, row);

      if (is_current || row % 2 == 1)
        tierce_draw_box (snapshot,
                         is_current ? tierce_rgba (TIERCE_NOTE_COLOUR, 0.16f)
                                    : tierce_widget_get_ink (GTK_WIDGET (self), 0.05f),
                         0, top, gtk_widget_get_width (GTK_WIDGET (self)),
                         tierce_note_lane_get_row_top (self, row - 1) - top);
    }
}

TierceColour
tierce_note_get_colour (const TierceNote *note)
{
  return note->is_confirmed               ? TIERCE_CONFIRMED_COLOUR
         : tierce_note_is_doubtful (note) ? TIERCE_DOUBTFUL_COLOUR
                                          : TIERCE_NOTE_COLOUR;
}

static void
draw_names (TierceLane *lane, GtkSnapshot *snapshot, int width, int height)
{
  TierceNoteLane *self = TIERCE_NOTE_LANE (lane);
  const TierceScore *score = tierce_note_lane_get_score (self);
  const double tuning = score != NULL ? tierce_score_get_tuning (score) : 0.0;

  tierce_note_lane_draw_rows (self, snapshot);
  for (int row = 0; row < count_rows (self); row++)
    {
      const TierceBell *bell = tierce_score_get_row (score, (guint) row);
      const guint n_strikes = tierce_score_count_strikes (score, bell->id);
      const double middle =
          tierce_note_lane_get_row_top (self, row) + tierce_note_lane_get_row_height (self) / 2;
      g_autofree char *label = tierce_bell_dup_label (bell, tuning);
      g_autofree char *name = tierce_shorten (label, MAX_NAME_CHARACTERS);
      g_autofree char *strikes =
          g_strdup_printf (ngettext ("%u strike", "%u strikes", n_strikes), n_strikes);

      tierce_draw_text (snapshot, GTK_WIDGET (self),
                        tierce_widget_get_ink (GTK_WIDGET (self), 1.0f), name, NAME_MARGIN, middle,
                        0.0, 0.5);
      tierce_draw_text (snapshot, GTK_WIDGET (self),
                        tierce_widget_get_ink (GTK_WIDGET (self), 0.6f), strikes,
                        width - NAME_MARGIN, middle, 1.0, 0.5);
    }
}

static void
select_row (TierceNoteLane *self, int n_presses, double x, double y)
{
  TierceNoteSelection *selection = tierce_note_lane_get_selection (self);
  const int row = tierce_note_lane_get_row_at (self, y);

  if (count_rows (self) == 0)
    return;
  tierce_note_selection_set_bell (
      selection, tierce_score_get_row (tierce_note_lane_get_score (self), (guint) row)->id);
  tierce_note_selection_add_box (selection, (TierceSpan){ 0, G_MAXINT64 }, row, row);
}

static void
tierce_bell_names_class_init (TierceBellNamesClass *klass)
{
  TIERCE_LANE_CLASS (klass)->traits = TIERCE_LANE_IN_LIST;
  TIERCE_LANE_CLASS (klass)->draw = draw_names;
}

static void
tierce_bell_names_init (TierceBellNames *self)
{
  GtkGesture *click = gtk_gesture_click_new ();

  g_signal_connect_swapped (click, "pressed", G_CALLBACK (select_row), self);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (click));
  gtk_widget_set_size_request (GTK_WIDGET (self), TIERCE_HEADER_WIDTH, -1);
  gtk_widget_add_css_class (GTK_WIDGET (self), "roll");
}

static void
mark_partials (TierceLane *lane, cairo_t *cairo, const TierceNote *note,
               const TiercePartial *partials, guint count, int height)
{
  const gboolean selected = tierce_note_selection_has (
      tierce_note_lane_get_selection (TIERCE_NOTE_LANE (lane)), note->id);
  const GdkRGBA colour = tierce_rgba (selected ? 0xffffff : tierce_note_get_colour (note), 1.0f);
  const TierceFrequencyAxis *axis = &tierce_lane_get_view (lane)->axis;
  const double x = tierce_lane_get_x (lane, note->onset);
  float loudest = 0.0f;

  for (guint i = 0; i < count; i++)
    loudest = MAX (loudest, partials[i].amplitude);
  gdk_cairo_set_source_rgba (cairo, &colour);
  for (guint i = 0; i < count; i++)
    {
      const double y =
          round (height * (1.0 - tierce_frequency_axis_get_height (axis, partials[i].hz)));

      if (selected)
        cairo_rectangle (cairo, x - 1.5, y - 2.5, TICK_PIXELS, 5);
      else if (partials[i].amplitude >= FAINTEST_MARKED_PARTIAL * loudest)
        cairo_rectangle (cairo, x - 0.5, y - 1.5, 2, 3);
    }
  cairo_set_line_width (cairo, 1.0);
  if (!selected)
    cairo_fill_preserve (cairo);
  cairo_stroke (cairo);
}

static void
draw_partials (TierceLane *lane, GtkSnapshot *snapshot, int width, int height)
{
  const TierceScore *score = tierce_note_lane_get_score (TIERCE_NOTE_LANE (lane));

  if (score == NULL)
    return;

  const guint first = tierce_score_search (score, tierce_lane_get_view (lane)->visible.start);
  const guint end = tierce_score_search (score, tierce_lane_get_view (lane)->visible.end);
  cairo_t *cairo = gtk_snapshot_append_cairo (
      snapshot, &GRAPHENE_RECT_INIT (0, 0, (float) width, (float) height));

  for (guint b = 0; b < score->bells->len && end - first <= MAX_MARKED_NOTES; b++)
    {
      const TierceBell *bell = tierce_score_bell (score, b);
      /* A bell with no partials is marked at its pitch. */
      TiercePartial own[TIERCE_MAX_PARTIALS] = { { .hz = bell->pitch_hz } };
      const guint count = tierce_score_get_own_partials (score, bell, own);

      for (guint i = first; i < end; i++)
        if (tierce_score_note (score, i)->bell_id == bell->id)
          mark_partials (lane, cairo, tierce_score_note (score, i), own, MAX (count, 1), height);
    }
  cairo_destroy (cairo);
}

static void
tierce_partials_lane_class_init (TiercePartialsLaneClass *klass)
{
  TIERCE_LANE_CLASS (klass)->draw = draw_partials;
}

static void
tierce_partials_lane_init (TiercePartialsLane *self)
{
  gtk_widget_set_can_target (GTK_WIDGET (self), FALSE);
}
