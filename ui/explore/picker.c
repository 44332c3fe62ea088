#include "ui/explore/picker.h"

#include <glib/gi18n.h>
#include <math.h>

#include "ui/widgets.h"

#define TALL_ROW_PIXELS 22
#define LEAD_IN_SECONDS 0.7
#define AUDITION_SECONDS 3.0
#define MAX_LISTED 6
#define MAX_MENU_CHARACTERS 30

struct _TiercePicker
{
  GObject parent_instance;
  TierceWorkspace *workspace;
  TierceViewport *viewport;
  GtkAdjustment *adjustment;
  TierceFactorScene scene;
  TierceDocument *document; /* This and the view are those of the last update. */
  guint *order;
  TierceExploreView view;
  int room_pixels;
  int cursor; /* This and the next are components, or -1. */
  int anchor;
  gboolean is_auditioning;
  gint64 rest; /* Where the playhead was before that. */
};

static guint changed_signal;

G_DEFINE_FINAL_TYPE (TiercePicker, tierce_picker, G_TYPE_OBJECT)

TierceWorkspace *
tierce_picker_get_workspace (TiercePicker *self)
{
  return self->workspace;
}

const TierceExploration *
tierce_picker_get_exploration (TiercePicker *self)
{
  return &tierce_workspace_get_document (self->workspace)->exploration;
}

const TierceFactorScene *
tierce_picker_get_scene (TiercePicker *self)
{
  return &self->scene;
}

const TierceExploreView *
tierce_picker_get_view (TiercePicker *self)
{
  return &tierce_viewport_get_view (self->viewport)->explore;
}

void
tierce_picker_set_view (TiercePicker *self, const TierceExploreView *view)
{
  TierceView whole = *tierce_viewport_get_view (self->viewport);

  whole.explore = *view;
  tierce_viewport_set_view (self->viewport, &whole);
}

GtkAdjustment *
tierce_picker_get_adjustment (TiercePicker *self)
{
  return self->adjustment;
}

guint
tierce_picker_get_component (TiercePicker *self, guint row)
{
  g_return_val_if_fail (row < tierce_factor_scene_get_rank (&self->scene), 0);

  return self->order[row];
}

static int
find_row (TiercePicker *self, int component)
{
  for (guint row = 0; row < tierce_factor_scene_get_rank (&self->scene); row++)
    if ((int) self->order[row] == component)
      return (int) row;
  return -1;
}

int
tierce_picker_get_cursor (TiercePicker *self)
{
  return find_row (self, self->cursor);
}

static void
follow_adjustment (TiercePicker *self)
{
  const gint64 first = llround (gtk_adjustment_get_value (self->adjustment));

  self->scene.rows =
      (TierceSpan){ first, first + llround (gtk_adjustment_get_page_size (self->adjustment)) };
  g_signal_emit (self, changed_signal, 0);
}

static void
reveal_cursor (TiercePicker *self)
{
  const int row = tierce_picker_get_cursor (self);

  if (row >= 0)
    gtk_adjustment_clamp_page (self->adjustment, row, row + 1);
}

static void
renew_sound (TiercePicker *self, const TierceExploration *exploration)
{
  guint track = 0;
  g_autoptr (TierceTracks) tracks =
      tierce_exploration_make_tracks (exploration, &self->view, &track);

  tierce_transport_set_page_track (tierce_workspace_get_transport (self->workspace),
                                   TIERCE_PAGE_EXPLORE, tracks, track);
}

static void
fit_rows (TiercePicker *self, gboolean is_reordered)
{
  const guint rank = tierce_factor_scene_get_rank (&self->scene);
  const guint n_tall = (guint) MAX (self->room_pixels / TALL_ROW_PIXELS, 1);
  const guint n_rows = self->view.tall_rows ? MIN (n_tall, rank) : rank;

  gtk_adjustment_configure (self->adjustment, gtk_adjustment_get_value (self->adjustment), 0.0,
                            rank, 1.0, n_rows, n_rows);
  if (is_reordered)
    reveal_cursor (self);
  follow_adjustment (self);
}

static void
update (TiercePicker *self)
{
  const TierceDocument *document = tierce_workspace_get_document (self->workspace);
  const TierceExploreView old = self->view;

  if (document == self->document && tierce_explore_view_equal (tierce_picker_get_view (self), &old))
    return;
  self->view = *tierce_picker_get_view (self);
  if (document->exploration.decomposition != self->scene.decomposition)
    {
      self->cursor = self->anchor = -1;
      self->view.lit = (TierceComponentSet){ 0 };
    }
  g_clear_pointer (&self->document, tierce_document_unref);
  self->document = tierce_document_ref (document);
  self->scene = tierce_exploration_get_scene (&document->exploration, &self->view);
  g_free (self->order);
  self->order = tierce_factor_scene_sort (&self->scene);
  renew_sound (self, &document->exploration);
  fit_rows (self, old.order != self->view.order || old.tall_rows != self->view.tall_rows);
  tierce_picker_set_view (self, &self->view);
}

void
tierce_picker_set_room (TiercePicker *self, int pixels)
{
  const gboolean matters = self->view.tall_rows && pixels != self->room_pixels;

  self->room_pixels = pixels;
  if (matters)
    fit_rows (self, FALSE);
}

static void
set_lit (TiercePicker *self, const TierceComponentSet *lit)
{
  TierceExploreView view = *tierce_picker_get_view (self);

  view.lit = *lit;
  tierce_picker_set_view (self, &view);
  reveal_cursor (self);
  g_signal_emit (self, changed_signal, 0);
}

void
tierce_picker_pick (TiercePicker *self, guint row, TiercePick pick)
{
  const guint component = tierce_picker_get_component (self, row);
  TierceComponentSet lit = self->scene.lit;

  self->cursor = (int) component;
  if (self->anchor < 0 || pick == TIERCE_PICK_ONLY || pick == TIERCE_PICK_TOGGLE)
    self->anchor = self->cursor;
  if (pick == TIERCE_PICK_TOGGLE)
    tierce_component_set_put (&lit, component, !tierce_component_set_has (&lit, component));
  else if (pick != TIERCE_PICK_PASS)
    {
      const TierceSpan range = tierce_span_between (find_row (self, self->anchor), row);

      lit = (TierceComponentSet){ 0 };
      for (gint64 i = range.start; i <= range.end; i++)
        tierce_component_set_put (&lit, self->order[i], TRUE);
    }
  set_lit (self, &lit);
}

void
tierce_picker_light (TiercePicker *self, const TierceComponentSet *components)
{
  self->cursor = self->anchor = tierce_component_set_get_first (components);
  set_lit (self, components);
}

void
tierce_picker_hear (TiercePicker *self)
{
  TierceTransport *transport = tierce_workspace_get_transport (self->workspace);
  const TierceView *view = tierce_viewport_get_view (self->viewport);
  const double rate = tierce_viewport_get_rate (self->viewport);
  TierceExploreView heard = view->explore;

  if (tierce_component_set_get_count (&heard.lit) == 0)
    return;
  heard.hears_all = FALSE;
  tierce_picker_set_view (self, &heard);
  if (tierce_transport_is_playing (transport) && !self->is_auditioning)
    return;

  const gint64 start = tierce_factor_scene_find_climax (&self->scene, view->visible)
                       - llround (LEAD_IN_SECONDS * rate);
  const TierceSpan passage = { start, start + llround (AUDITION_SECONDS * rate) };

  if (!self->is_auditioning)
    self->rest = view->playhead;
  tierce_transport_audition (
      transport, tierce_span_intersect (passage, tierce_viewport_get_whole (self->viewport)),
      self->rest);
  self->is_auditioning = TRUE;
}

static void
end_audition (TiercePicker *self)
{
  self->is_auditioning = FALSE;
}

char *
tierce_picker_describe (TiercePicker *self, guint component)
{
  g_autofree char *name = tierce_factor_scene_name_component (&self->scene, component);
  g_autofree char *entry = tierce_format_time (
      tierce_viewport_to_seconds (
          self->viewport,
          tierce_decomposition_get_traits (self->scene.decomposition, component)->entry_position),
      1);
  GString *text = g_string_new (NULL);

  /* Translators: as in "Component 12 · A4 · 3.1 % · enters at 0:07.2". */
  g_string_printf (text, _ ("Component %s · enters at %s"), name, entry);
  if (self->scene.n_groups > 0)
    g_string_append_printf (text, " · %s",
                            self->document->exploration.names[self->scene.groups[component]]);
  return g_string_free (text, FALSE);
}

char *
tierce_picker_describe_lit (TiercePicker *self)
{
  const TierceComponentSet *lit = &self->scene.lit;
  const guint count = tierce_component_set_get_count (lit);
  g_autoptr (GString) numbers = g_string_new (NULL);

  if (count == 0)
    return g_strdup ("");
  if (count == 1)
    return tierce_factor_scene_name_component (&self->scene,
                                               (guint) tierce_component_set_get_first (lit));
  if (count > MAX_LISTED)
    return g_strdup_printf (ngettext ("%u component", "%u components", count), count);
  for (guint k = 0; k < TIERCE_MAX_DECOMPOSITION_RANK; k++)
    if (tierce_component_set_has (lit, k))
      g_string_append_printf (numbers, "%s%u", numbers->len > 0 ? ", " : "", k + 1);
  return g_strdup_printf (_ ("Components %s"), numbers->str);
}

void
tierce_picker_fill_move_menu (TiercePicker *self, GMenu *menu)
{
  const TierceExploration *exploration = tierce_picker_get_exploration (self);

  for (guint group = 0; group < self->scene.n_groups; group++)
    {
      g_autofree char *name = tierce_shorten (exploration->names[group], MAX_MENU_CHARACTERS);
      g_autofree char *label = g_strdup_printf (_ ("Move to %s"), name);

      tierce_menu_append_text (menu, label, "explore.move", g_variant_new_int32 ((int) group));
    }
  g_menu_append (menu, _ ("Move to a _New Group"), "explore.add-group");
}

static void
tierce_picker_finalize (GObject *object)
{
  TiercePicker *self = TIERCE_PICKER (object);

  g_object_unref (self->adjustment);
  g_object_unref (self->workspace);
  tierce_document_unref (self->document);
  g_free (self->order);
  G_OBJECT_CLASS (tierce_picker_parent_class)->finalize (object);
}

static void
tierce_picker_class_init (TiercePickerClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tierce_picker_finalize;
  changed_signal = g_signal_new ("changed", TIERCE_TYPE_PICKER, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void
tierce_picker_init (TiercePicker *self)
{
  self->cursor = self->anchor = -1;
  self->adjustment = g_object_ref_sink (gtk_adjustment_new (0.0, 0.0, 0.0, 0.0, 0.0, 0.0));
  g_signal_connect_object (self->adjustment, "value-changed", G_CALLBACK (follow_adjustment), self,
                           G_CONNECT_SWAPPED);
}

TiercePicker *
tierce_picker_new (TierceWorkspace *workspace)
{
  TiercePicker *self = g_object_new (TIERCE_TYPE_PICKER, NULL);

  self->workspace = g_object_ref (workspace);
  self->viewport = tierce_workspace_get_viewport (workspace);
  g_signal_connect_object (tierce_workspace_get_project (workspace), "changed", G_CALLBACK (update),
                           self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->viewport, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (tierce_workspace_get_transport (workspace), "toggled",
                           G_CALLBACK (end_audition), self, G_CONNECT_SWAPPED);
  update (self);
  return self;
}
