#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/project/paint-edits.h"
#include "core/project/paint-jobs.h"
#include "core/separate/paint.h"
#include "ui/separate/painter-private.h"

/* The tip's width in pixels. */
#define MIN_SIZE 4.0
#define DEFAULT_SIZE 16.0
#define MAX_SIZE 96.0
#define SIZE_STEP 4.0

/* How many dabs trace the selected region. */
#define N_REGION_DABS 16

static const TierceChoice tools[] = { { "select" },   { "box" },    { "brush" },
                                      { "harmonic" }, { "eraser" }, { 0 } };
static const char *const label_files[] = { "txt", NULL };

static guint changed_signal;

G_DEFINE_FINAL_TYPE (TiercePainter, tierce_painter, G_TYPE_SIMPLE_ACTION_GROUP)

const TierceDocument *
tierce_painter_get_document (TiercePainter *self)
{
  return tierce_project_get_document (self->project);
}

TierceTool
tierce_painter_get_tool (TiercePainter *self)
{
  return self->tool;
}

gboolean
tierce_painter_has_tip (TiercePainter *self)
{
  return self->tool >= TIERCE_TOOL_BRUSH;
}

GtkAdjustment *
tierce_painter_get_size (TiercePainter *self)
{
  return self->size;
}

int
tierce_painter_get_source (TiercePainter *self)
{
  return tierce_marks_find (tierce_painter_get_document (self)->marks, self->source_id);
}

static TiercePatch
get_region (TiercePainter *self)
{
  return tierce_viewport_get_region (tierce_workspace_get_viewport (self->workspace));
}

static GSimpleAction *
get_action (TiercePainter *self, const char *name)
{
  return G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self), name));
}

static void
update (TiercePainter *self)
{
  const TierceMarks *marks = tierce_painter_get_document (self)->marks;
  const gboolean has_sources = tierce_marks_get_n_sources (marks) > 0;
  const gboolean has_paint = tierce_marks_count_paint (marks) > 0;

  if (!has_sources)
    self->tool = TIERCE_TOOL_SELECT;
  else if (tierce_painter_get_source (self) < 0)
    self->source_id = tierce_marks_get (marks, 0)->id;

  const TierceSource *source =
      has_sources ? tierce_marks_get (marks, (guint) tierce_painter_get_source (self)) : NULL;

  g_simple_action_set_state (get_action (self, "tool"),
                             g_variant_new_string (tools[self->tool].name));
  g_simple_action_set_state (get_action (self, "source"), g_variant_new_uint32 (self->source_id));
  g_simple_action_set_state (get_action (self, "show"), g_variant_new_boolean (self->shows_paint));
  g_simple_action_set_enabled (get_action (self, "give"), has_sources);
  g_simple_action_set_enabled (get_action (self, "erase"), has_paint);
  g_simple_action_set_enabled (get_action (self, "export"), has_paint);
  g_simple_action_set_enabled (get_action (self, "clear-all"), has_paint);
  g_simple_action_set_enabled (get_action (self, "clear-source"),
                               has_sources && tierce_region_get_count (source->paint) > 0);
  g_signal_emit (self, changed_signal, 0);
}

void
tierce_painter_show_paint (TiercePainter *self)
{
  self->shows_paint = TRUE;
  update (self);
}

void
tierce_painter_lay (TiercePainter *self, guint id, const TiercePatch *patches, gsize count)
{
  g_autoptr (GError) error = NULL;

  if (!tierce_edit_paint (self->project, id, patches, count, &error))
    tierce_show_toast (GTK_WIDGET (self->lane), error->message);
}

/* A stroke that has missed its note is not worth a dialog. */
static void
report_note (GtkWidget *lane, TierceJob *job)
{
  const GError *error = tierce_job_get_error (job);

  if (error != NULL && !tierce_error_is_cancelled (error))
    tierce_show_toast (lane, error->message);
  else
    tierce_report_job (lane, job, NULL);
}

void
tierce_painter_lay_note (TiercePainter *self, guint id, const TierceDab *dabs, gsize count)
{
  TierceJob *job = tierce_project_start_painting_note (self->project, id, dabs, count);

  tierce_workspace_add_job (self->workspace, job);
  g_signal_connect_object (job, "finished", G_CALLBACK (report_note), self->lane,
                           G_CONNECT_SWAPPED);
}

static void
give_region (TiercePainter *self)
{
  const TiercePatch region = get_region (self);
  const gint64 length = tierce_span_length (region.span);
  TierceDab dabs[N_REGION_DABS];

  if (length == 0)
    return;
  tierce_painter_show_paint (self);
  if (self->tool != TIERCE_TOOL_HARMONIC)
    {
      tierce_painter_lay (self, self->source_id, &region, 1);
      return;
    }
  for (gint64 i = 0; i < N_REGION_DABS; i++)
    dabs[i] = (TierceDab){ { region.span.start + length * i / N_REGION_DABS,
                             region.span.start + length * (i + 1) / N_REGION_DABS },
                           region.low_hz,
                           region.high_hz };
  tierce_painter_lay_note (self, self->source_id, dabs, N_REGION_DABS);
}

gboolean
tierce_painter_take_number (TiercePainter *self, guint index)
{
  if (self->tool == TIERCE_TOOL_SELECT && !tierce_patch_has_band (get_region (self)))
    return FALSE;
  self->source_id = tierce_marks_get (tierce_painter_get_document (self)->marks, index)->id;
  update (self);
  if (self->tool == TIERCE_TOOL_SELECT)
    give_region (self);
  return TRUE;
}

static void
on_tool (GSimpleAction *action, GVariant *name, gpointer user_data)
{
  TiercePainter *self = user_data;

  self->tool = MAX (tierce_choice_find (tools, g_variant_get_string (name, NULL)), 0);
  self->shows_paint |= self->tool != TIERCE_TOOL_SELECT;
  update (self);
}

static void
on_source (GSimpleAction *action, GVariant *id, gpointer self)
{
  TIERCE_PAINTER (self)->source_id = g_variant_get_uint32 (id);
  update (self);
}

static void
on_show (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  TIERCE_PAINTER (self)->shows_paint ^= TRUE;
  update (self);
}

static void
on_resize (GSimpleAction *action, GVariant *direction, gpointer self)
{
  GtkAdjustment *size = TIERCE_PAINTER (self)->size;

  gtk_adjustment_set_value (size, gtk_adjustment_get_value (size)
                                      + g_variant_get_int32 (direction) * SIZE_STEP);
}

static void
on_give (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  give_region (self);
}

static void
on_erase (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  const TiercePatch region = get_region (self);

  tierce_painter_lay (self, TIERCE_NO_SOURCE, &region, 1);
}

static void
on_clear_source (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  tierce_edit_clear_paint (TIERCE_PAINTER (self)->project, TIERCE_PAINTER (self)->source_id);
}

static void
on_clear_all (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  tierce_edit_clear_paint (TIERCE_PAINTER (self)->project, TIERCE_NO_SOURCE);
}

static void
import_paint (gpointer user_data, const char *path)
{
  TiercePainter *self = user_data;

  tierce_painter_show_paint (self);
  tierce_workspace_run (self->workspace, tierce_project_start_importing_paint (self->project, path),
                        GTK_WIDGET (self->lane), _ ("Could Not Import the Paint"), NULL);
}

static void
on_import (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TiercePainter *self = user_data;

  tierce_workspace_choose_file (self->workspace, GTK_WIDGET (self->lane), _ ("Import Paint"), NULL,
                                _ ("Audacity Labels"), label_files, import_paint, self);
}

static void
export_paint (gpointer user_data, const char *path)
{
  TiercePainter *self = user_data;

  tierce_workspace_run (self->workspace, tierce_project_start_exporting_paint (self->project, path),
                        GTK_WIDGET (self->lane), _ ("Could Not Export"), _ ("Exported"));
}

static void
on_export (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TiercePainter *self = user_data;

  tierce_workspace_choose_file (self->workspace, GTK_WIDGET (self->lane), _ ("Export Paint"),
                                "-paint.txt", _ ("Audacity Labels"), label_files, export_paint,
                                self);
}

static void
tierce_painter_finalize (GObject *object)
{
  TiercePainter *self = TIERCE_PAINTER (object);

  g_array_unref (self->dabs);
  g_array_unref (self->wet.patches);
  g_object_unref (self->size);
  g_object_unref (self->lane);
  G_OBJECT_CLASS (tierce_painter_parent_class)->finalize (object);
}

static void
tierce_painter_class_init (TiercePainterClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tierce_painter_finalize;
  changed_signal = g_signal_new ("changed", TIERCE_TYPE_PAINTER, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void
tierce_painter_init (TiercePainter *self)
{
  static const GActionEntry entries[] = {
    { "tool", on_tool, "s", "'select'" },
    { "source", on_source, "u", "uint32 0" },
    { "show", on_show, NULL, "true" },
    { "resize", on_resize, "i" },
    { "give", on_give },
    { "erase", on_erase },
    { "clear-source", on_clear_source },
    { "clear-all", on_clear_all },
    { "import", on_import },
    { "export", on_export },
  };

  g_action_map_add_action_entries (G_ACTION_MAP (self), entries, G_N_ELEMENTS (entries), self);
  self->shows_paint = TRUE;
  self->size = g_object_ref_sink (
      gtk_adjustment_new (DEFAULT_SIZE, MIN_SIZE, MAX_SIZE, SIZE_STEP, 4 * SIZE_STEP, 0.0));
  self->dabs = g_array_new (FALSE, FALSE, sizeof (TierceDab));
  self->wet.patches = g_array_new (FALSE, FALSE, sizeof (TiercePatch));
}

/* In a source's lane, the same keys act on its marks. */
static void
add_keys (GtkWidget *lane)
{
  static const char *const keys[][2] = { { "Return|KP_Enter", "paint.give" },
                                         { "Delete|BackSpace", "paint.erase" } };
  GtkEventController *controller = gtk_shortcut_controller_new ();

  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++)
    gtk_shortcut_controller_add_shortcut (
        GTK_SHORTCUT_CONTROLLER (controller),
        gtk_shortcut_new (gtk_shortcut_trigger_parse_string (keys[i][0]),
                          gtk_named_action_new (keys[i][1])));
  gtk_widget_add_controller (lane, controller);
}

TiercePainter *
tierce_painter_new (TierceSpectrogramLane *spectrogram)
{
  TiercePainter *self = g_object_new (TIERCE_TYPE_PAINTER, NULL);

  self->lane = g_object_ref (TIERCE_LANE (spectrogram));
  self->workspace = tierce_lane_get_workspace (self->lane);
  self->project = tierce_workspace_get_project (self->workspace);
  tierce_painter_add_pointer_input (self);
  add_keys (GTK_WIDGET (spectrogram));
  g_signal_connect_object (self->project, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_swapped (self, "changed", G_CALLBACK (tierce_lane_invalidate), spectrogram);
  g_signal_connect_object (self->size, "value-changed", G_CALLBACK (gtk_widget_queue_draw),
                           spectrogram, G_CONNECT_SWAPPED);
  update (self);
  return self;
}
