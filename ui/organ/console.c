#include "ui/organ/console.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/base/parallel.h"
#include "ui/organ/keyboard.h"
#include "ui/organ/knob.h"
#include "ui/widgets.h"

#define PANEL_COLOUR 0x2a231d
#define TITLE_COLOUR 0xe4dacb
#define MIN_KNOB_PIXELS 66.0 /* Below this, tablets are easier to read. */
#define MAX_KNOB_PIXELS 260.0
#define MAX_TABLET_PIXELS 36.0
#define TABLET_ASPECT 4.5

typedef struct
{
  GPtrArray *knobs;
  GtkWidget *keyboard;
  graphene_rect_t box;
} Panel;

typedef struct
{
  guint n_rows;
  double cell_width;
  double cell_height;
} Grid;

struct _TierceConsole
{
  GtkWidget parent_instance;
  TierceOrgan *organ;
  TierceLamps lamps;
  GtkWidget *knobs[TIERCE_MAX_STOPS];
  Panel panels[TIERCE_MAX_DIVISIONS];
  guint n_panels;
  double title_height;
};

enum
{
  CHANGED,
  CLICKED,
  N_SIGNALS
};

static guint signals[N_SIGNALS];

G_DEFINE_FINAL_TYPE (TierceConsole, tierce_console, GTK_TYPE_WIDGET)

static guint
count_columns (const TierceConsole *self, guint n_rows)
{
  guint count = 0;

  for (guint i = 0; i < self->n_panels; i++)
    count += (guint) tierce_divide_up (self->panels[i].knobs->len, n_rows);
  return count;
}

/* The number of rows that makes the largest cells of this @aspect. */
static Grid
choose_grid (const TierceConsole *self, double width, double height, double aspect,
             double max_height)
{
  Grid best = { 1 };

  for (guint n_rows = 1; n_rows <= tierce_organ_get_n_stops (self->organ); n_rows++)
    {
      const double size = fmin (
          fmin (height / n_rows, width / (aspect * count_columns (self, n_rows))), max_height);

      if (size > best.cell_height)
        best = (Grid){ n_rows, aspect * size, size };
    }
  return best;
}

static void
place (GtkWidget *child, double x, double y, double width, double height)
{
  gtk_widget_measure (child, GTK_ORIENTATION_HORIZONTAL, -1, NULL, NULL, NULL, NULL);
  gtk_widget_size_allocate (child,
                            &(GtkAllocation){ (int) round (x), (int) round (y),
                                              (int) fmax (width, 0.0), (int) fmax (height, 0.0) },
                            -1);
}

/* Rows are centred, and share out the room that is left over. */
static void
place_knobs (const Panel *panel, const Grid *grid, const graphene_rect_t *room)
{
  const guint n_columns = (guint) tierce_divide_up (panel->knobs->len, grid->n_rows);
  const double across = room->size.width / (double) n_columns;
  const double down = room->size.height / (double) grid->n_rows;
  const double width = grid->cell_width > grid->cell_height ? across : grid->cell_width;

  for (guint i = 0; i < panel->knobs->len; i++)
    {
      const guint row = i / n_columns;
      const guint n_in_row = MIN (panel->knobs->len - row * n_columns, n_columns);

      place (panel->knobs->pdata[i],
             room->origin.x + across * (i % n_columns + (n_columns - n_in_row + 1) / 2.0)
                 - width / 2,
             room->origin.y + down * (row + 0.5) - grid->cell_height / 2, width, grid->cell_height);
    }
}

static void
tierce_console_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  TierceConsole *self = TIERCE_CONSOLE (widget);
  const double gap = round (CLAMP (0.015 * height, 4.0, 14.0));
  const double keys_height = round (CLAMP (0.13 * height, 22.0, 90.0));
  const double knobs_width = width - gap * (3 * self->n_panels + 1);

  self->title_height = round (CLAMP (0.07 * height, 19.0, 64.0));
  if (self->n_panels == 0)
    return;

  const double knobs_height = height - 4 * gap - self->title_height - keys_height;
  Grid grid = choose_grid (self, knobs_width, knobs_height, 1.0, MAX_KNOB_PIXELS);

  if (grid.cell_height < MIN_KNOB_PIXELS)
    grid = choose_grid (self, knobs_width, knobs_height, TABLET_ASPECT, MAX_TABLET_PIXELS);

  const double spare =
      (knobs_width - grid.cell_width * count_columns (self, grid.n_rows)) / self->n_panels;
  double x = gap;

  for (Panel *panel = self->panels; panel < self->panels + self->n_panels; panel++)
    {
      const double inner =
          grid.cell_width * (double) tierce_divide_up (panel->knobs->len, grid.n_rows) + spare;

      panel->box = GRAPHENE_RECT_INIT ((float) round (x), (float) gap,
                                       (float) round (inner + 2 * gap), (float) (height - 2 * gap));
      place_knobs (panel, &grid,
                   &GRAPHENE_RECT_INIT ((float) (x + gap), (float) (gap + self->title_height),
                                        (float) inner, (float) knobs_height));
      place (panel->keyboard, x + gap, height - 2 * gap - keys_height, inner, keys_height);
      x += inner + 3 * gap;
    }
}

static void
tierce_console_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  TierceConsole *self = TIERCE_CONSOLE (widget);
  const GdkRGBA wood = tierce_rgba (PANEL_COLOUR, 1.0f);
  const GdkRGBA ink = tierce_rgba (TITLE_COLOUR, 1.0f);

  for (guint i = 0; i < self->n_panels; i++)
    {
      const graphene_rect_t *box = &self->panels[i].box;
      g_autoptr (PangoLayout) title = tierce_widget_make_heading (
          widget, tierce_organ_get_division_name (self->organ, i), 0.66 * self->title_height);
      GskRoundedRect shape;

      gtk_snapshot_push_rounded_clip (
          snapshot, gsk_rounded_rect_init_from_rect (&shape, box, (float) self->title_height / 4));
      gtk_snapshot_append_color (snapshot, &wood, box);
      gtk_snapshot_pop (snapshot);

      pango_layout_set_width (title, pango_units_from_double (box->size.width));
      pango_layout_set_ellipsize (title, PANGO_ELLIPSIZE_END);
      pango_layout_set_alignment (title, PANGO_ALIGN_CENTER);
      gtk_snapshot_save (snapshot);
      gtk_snapshot_translate (
          snapshot, &GRAPHENE_POINT_INIT (
                        box->origin.x, box->origin.y + roundf ((float) self->title_height / 12)));
      gtk_snapshot_append_layout (snapshot, title, &ink);
      gtk_snapshot_restore (snapshot);
    }
  GTK_WIDGET_CLASS (tierce_console_parent_class)->snapshot (widget, snapshot);
}

static void
clear (TierceConsole *self)
{
  for (GtkWidget *child; (child = gtk_widget_get_first_child (GTK_WIDGET (self))) != NULL;)
    gtk_widget_unparent (child);
  while (self->n_panels > 0)
    g_ptr_array_unref (self->panels[--self->n_panels].knobs);
  g_clear_pointer (&self->organ, tierce_organ_unref);
  self->lamps = (TierceLamps){ 0 };
}

static void
add_panel (TierceConsole *self)
{
  const guint division = self->n_panels++;
  Panel *panel = &self->panels[division];
  int first_key = TIERCE_N_KEYS - 1;
  int last_key = 0;

  *panel = (Panel){ g_ptr_array_new (), g_object_new (TIERCE_TYPE_KEYBOARD, NULL) };
  for (guint i = 0; i < tierce_organ_get_n_stops (self->organ); i++)
    if (tierce_organ_get_division_of (self->organ, i) == division)
      {
        self->knobs[i] = tierce_knob_new (self->organ, i);
        gtk_widget_set_parent (self->knobs[i], GTK_WIDGET (self));
        g_ptr_array_add (panel->knobs, self->knobs[i]);
        first_key = MIN (first_key, tierce_organ_get_stop (self->organ, i)->first_key);
        last_key = MAX (last_key, tierce_organ_get_stop (self->organ, i)->last_key);
      }
  tierce_keyboard_set_compass (TIERCE_KEYBOARD (panel->keyboard), first_key, last_key);
  tierce_widget_set_label_for (panel->keyboard, _ ("Keys"),
                               tierce_organ_get_division_name (self->organ, division));
  gtk_widget_set_parent (panel->keyboard, GTK_WIDGET (self));
}

void
tierce_console_set_organ (TierceConsole *self, const TierceOrgan *organ)
{
  if (organ == self->organ)
    return;
  clear (self);
  self->organ = organ != NULL ? tierce_organ_ref (organ) : NULL;
  while (organ != NULL && self->n_panels < tierce_organ_get_n_divisions (organ))
    add_panel (self);
  gtk_widget_queue_resize (GTK_WIDGET (self));
  g_signal_emit (self, signals[CHANGED], 0);
}

const TierceOrgan *
tierce_console_get_organ (TierceConsole *self)
{
  return self->organ;
}

void
tierce_console_light (TierceConsole *self, const TierceLamps *lamps)
{
  G_STATIC_ASSERT (TIERCE_KEY_HELD == TRUE);

  if (self->organ == NULL || memcmp (&self->lamps, lamps, sizeof *lamps) == 0)
    return;
  self->lamps = *lamps;
  for (guint i = 0; i < tierce_organ_get_n_stops (self->organ); i++)
    tierce_knob_light (TIERCE_KNOB (self->knobs[i]), lamps->sounding[i], lamps->unsure[i]);
  for (guint i = 0; i < self->n_panels; i++)
    tierce_keyboard_mark (TIERCE_KEYBOARD (self->panels[i].keyboard), lamps->held[i]);
  g_signal_emit (self, signals[CHANGED], 0);
}

const TierceLamps *
tierce_console_get_lamps (TierceConsole *self)
{
  return &self->lamps;
}

static void
click (TierceConsole *self, int n_presses, double x, double y)
{
  const GtkWidget *picked = gtk_widget_pick (GTK_WIDGET (self), x, y, GTK_PICK_DEFAULT);

  for (guint i = 0; self->organ != NULL && i < tierce_organ_get_n_stops (self->organ); i++)
    if (self->knobs[i] == picked)
      g_signal_emit (self, signals[CLICKED], 0, i);
}

static void
tierce_console_dispose (GObject *object)
{
  clear (TIERCE_CONSOLE (object));
  G_OBJECT_CLASS (tierce_console_parent_class)->dispose (object);
}

static void
tierce_console_class_init (TierceConsoleClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = tierce_console_dispose;
  widget_class->size_allocate = tierce_console_size_allocate;
  widget_class->snapshot = tierce_console_snapshot;
  gtk_widget_class_set_css_name (widget_class, "console");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  signals[CHANGED] = g_signal_new ("changed", TIERCE_TYPE_CONSOLE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 0);
  signals[CLICKED] = g_signal_new ("clicked", TIERCE_TYPE_CONSOLE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
}

static void
tierce_console_init (TierceConsole *self)
{
  GtkGesture *gesture = gtk_gesture_click_new ();

  g_signal_connect_swapped (gesture, "released", G_CALLBACK (click), self);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (gesture));
  tierce_widget_set_label (GTK_WIDGET (self), _ ("Console"));
}
