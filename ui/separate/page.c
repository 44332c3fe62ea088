#include "ui/separate/page.h"

#include <glib/gi18n.h>

#include "core/project/edits.h"
#include "core/project/paint-follower.h"
#include "ui/dialogs.h"
#include "ui/separate/paint-bar.h"
#include "ui/separate/panel.h"
#include "ui/separate/source-row.h"
#include "ui/timeline/span-editor.h"
#include "ui/timeline/timeline.h"
#include "ui/widgets.h"

struct _TierceSeparatePage
{
  GtkBox parent_instance;
  TierceWorkspace *workspace;
  GtkWidget *spectrogram;
  TiercePainter *painter;
  TiercePaintFollower *follower;
  GtkEventController *keys;
  gboolean wants_last_row;
  guint held_codes[TIERCE_N_NUMBER_KEYS]; /* The hardware key that is down for each source, or 0. */

  GtkBox *column;
  GtkBox *rows;
  GtkScrolledWindow *scroller;
  GtkBox *tool_row;
  GtkWidget *add_button;
  GtkPopover *add_popover;
  GtkEditable *name_entry;
  GtkWidget *empty_hint;
};

G_DEFINE_FINAL_TYPE (TierceSeparatePage, tierce_separate_page, GTK_TYPE_BOX)

static TierceSourceRow *
find_row (TierceSeparatePage *self, guint id)
{
  for (GtkWidget *row = gtk_widget_get_first_child (GTK_WIDGET (self->rows)); row != NULL;
       row = gtk_widget_get_next_sibling (row))
    if (tierce_source_row_get_id (TIERCE_SOURCE_ROW (row)) == id)
      return TIERCE_SOURCE_ROW (row);
  return NULL;
}

/* The drum stems, and then the sources, whether they have stems or not. */
static GPtrArray *
list_ids (TierceSeparatePage *self)
{
  const TierceMarks *marks = tierce_workspace_get_document (self->workspace)->marks;
  const TierceStemSet stems =
      tierce_project_get_audible_stems (tierce_workspace_get_project (self->workspace));
  GPtrArray *ids = g_ptr_array_new ();

  for (guint i = 0; i < tierce_span_length (tierce_stem_set_get_drum_stems (&stems)); i++)
    g_ptr_array_add (ids, GUINT_TO_POINTER (tierce_stem_set_get_id (&stems, i)));
  for (guint i = 0; i < tierce_marks_get_n_sources (marks); i++)
    g_ptr_array_add (ids, GUINT_TO_POINTER (tierce_marks_get (marks, i)->id));
  return ids;
}

/* Rows that stay keep their focus and their selection. */
static void
update_rows (TierceSeparatePage *self)
{
  g_autoptr (GPtrArray) ids = list_ids (self);
  GtkWidget *previous = NULL;

  for (GtkWidget *row = gtk_widget_get_first_child (GTK_WIDGET (self->rows)), *next; row != NULL;
       row = next)
    {
      next = gtk_widget_get_next_sibling (row);
      if (g_ptr_array_find (
              ids, GUINT_TO_POINTER (tierce_source_row_get_id (TIERCE_SOURCE_ROW (row))), NULL))
        continue;
      if (gtk_widget_get_focus_child (GTK_WIDGET (self->rows)) == row)
        gtk_widget_grab_focus (self->spectrogram);
      gtk_box_remove (self->rows, row);
    }
  for (guint i = 0; i < ids->len; i++)
    {
      const guint id = GPOINTER_TO_UINT (ids->pdata[i]);
      GtkWidget *row = GTK_WIDGET (find_row (self, id));

      if (row == NULL)
        {
          row = tierce_source_row_new (self->workspace, id);
          gtk_box_insert_child_after (self->rows, row, previous);
        }
      previous = row;
    }
  gtk_widget_set_visible (self->empty_hint, previous == NULL);
  tierce_widget_set_css_class (self->add_button, "suggested-action", previous == NULL);
}

/* Runs as an idle, after the list has been laid out with its new row. */
static gboolean
reveal_last_row (gpointer adjustment)
{
  gtk_adjustment_set_value (adjustment, gtk_adjustment_get_upper (adjustment));
  return G_SOURCE_REMOVE;
}

static void
follow_new_row (TierceSeparatePage *self, GtkAdjustment *adjustment)
{
  if (self->wants_last_row)
    g_idle_add_full (G_PRIORITY_DEFAULT_IDLE, reveal_last_row, g_object_ref (adjustment),
                     g_object_unref);
  self->wants_last_row = FALSE;
}

static void
add_source (TierceSeparatePage *self)
{
  g_autofree char *name = tierce_clean_name (gtk_editable_get_text (self->name_entry));
  g_autoptr (GError) error = NULL;
  const guint id = tierce_edit_add_source (tierce_workspace_get_project (self->workspace),
                                           *name != '\0' ? name : NULL, &error);

  if (id == 0)
    {
      tierce_show_toast (GTK_WIDGET (self), error->message);
      return;
    }
  gtk_editable_set_text (self->name_entry, "");
  self->wants_last_row = TRUE;
  gtk_popover_popdown (self->add_popover);
  gtk_widget_grab_focus (GTK_WIDGET (tierce_source_row_get_lane (find_row (self, id))));
}

static void
ask_for_source (GtkWidget *widget, const char *name, GVariant *parameter)
{
  gtk_menu_button_popup (GTK_MENU_BUTTON (TIERCE_SEPARATE_PAGE (widget)->add_button));
}

static TierceLane *
get_lane (TierceSeparatePage *self, guint index)
{
  const TierceMarks *marks = tierce_workspace_get_document (self->workspace)->marks;

  return index < tierce_marks_get_n_sources (marks)
             ? tierce_source_row_get_lane (find_row (self, tierce_marks_get (marks, index)->id))
             : NULL;
}

/* A source's number key marks it for as long as it is held, or marks the selection in a pause.
 * While the user is painting, it is for the painter. */
static gboolean
press_key (TierceSeparatePage *self, guint key, guint code, GdkModifierType keys)
{
  const guint index = gdk_keyval_to_unicode (key) - '1';
  TierceLane *lane = index < TIERCE_N_NUMBER_KEYS && (keys & (GDK_CONTROL_MASK | GDK_ALT_MASK)) == 0
                         ? get_lane (self, index)
                         : NULL;

  if (lane == NULL
      || GTK_IS_EDITABLE (gtk_root_get_focus (gtk_widget_get_root (GTK_WIDGET (self)))))
    return GDK_EVENT_PROPAGATE;
  if (tierce_painter_take_number (self->painter, index))
    return GDK_EVENT_STOP;
  if (tierce_transport_is_playing (tierce_workspace_get_transport (self->workspace)))
    tierce_span_editor_begin_listening (lane);
  else if (self->held_codes[index] == 0
           && tierce_span_length (tierce_lane_get_view (TIERCE_LANE (lane))->selection) > 0)
    gtk_widget_activate_action (GTK_WIDGET (lane), "mark.add", NULL);
  self->held_codes[index] = code;
  return GDK_EVENT_STOP;
}

/* A @code of 0 lets go of every key. */
static void
release_key (TierceSeparatePage *self, guint key, guint code)
{
  for (guint index = 0; index < TIERCE_N_NUMBER_KEYS; index++)
    if (self->held_codes[index] == code || code == 0)
      {
        self->held_codes[index] = 0;
        if (get_lane (self, index) != NULL)
          tierce_span_editor_end_listening (get_lane (self, index));
      }
}

static void
release_keys (TierceSeparatePage *self)
{
  release_key (self, 0, 0);
}

static void
list_refresh (TierceSeparatePage *self, TierceJob *job)
{
  tierce_workspace_run (self->workspace, job, GTK_WIDGET (self), _ ("Could Not Separate"), NULL);
}

/* The keys are caught at the window, so that they work wherever the focus is. */
static void
tierce_separate_page_map (GtkWidget *widget)
{
  TierceSeparatePage *self = TIERCE_SEPARATE_PAGE (widget);
  GtkRoot *window = gtk_widget_get_root (widget);

  GTK_WIDGET_CLASS (tierce_separate_page_parent_class)->map (widget);
  self->keys = gtk_event_controller_key_new ();
  gtk_event_controller_set_propagation_phase (self->keys, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped (self->keys, "key-pressed", G_CALLBACK (press_key), self);
  g_signal_connect_swapped (self->keys, "key-released", G_CALLBACK (release_key), self);
  g_signal_connect_swapped (window, "notify::is-active", G_CALLBACK (release_keys), self);
  gtk_widget_add_controller (GTK_WIDGET (window), self->keys);
}

static gboolean
tierce_separate_page_grab_focus (GtkWidget *widget)
{
  return gtk_widget_grab_focus (TIERCE_SEPARATE_PAGE (widget)->spectrogram);
}

static void
tierce_separate_page_unmap (GtkWidget *widget)
{
  TierceSeparatePage *self = TIERCE_SEPARATE_PAGE (widget);
  GtkRoot *window = gtk_widget_get_root (widget);

  g_signal_handlers_disconnect_by_func (window, release_keys, self);
  gtk_widget_remove_controller (GTK_WIDGET (window), g_steal_pointer (&self->keys));
  GTK_WIDGET_CLASS (tierce_separate_page_parent_class)->unmap (widget);
}

static void
tierce_separate_page_dispose (GObject *object)
{
  g_clear_object (&TIERCE_SEPARATE_PAGE (object)->follower);
  g_clear_object (&TIERCE_SEPARATE_PAGE (object)->painter);
  G_OBJECT_CLASS (tierce_separate_page_parent_class)->dispose (object);
}

static void
tierce_separate_page_finalize (GObject *object)
{
  g_object_unref (TIERCE_SEPARATE_PAGE (object)->workspace);
  G_OBJECT_CLASS (tierce_separate_page_parent_class)->finalize (object);
}

static void
tierce_separate_page_class_init (TierceSeparatePageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = tierce_separate_page_dispose;
  G_OBJECT_CLASS (klass)->finalize = tierce_separate_page_finalize;
  widget_class->grab_focus = tierce_separate_page_grab_focus;
  widget_class->map = tierce_separate_page_map;
  widget_class->unmap = tierce_separate_page_unmap;
  gtk_widget_class_set_template_from_resource (widget_class, TIERCE_RESOURCES "separate-page.ui");
  gtk_widget_class_bind_template_child (widget_class, TierceSeparatePage, column);
  gtk_widget_class_bind_template_child (widget_class, TierceSeparatePage, rows);
  gtk_widget_class_bind_template_child (widget_class, TierceSeparatePage, scroller);
  gtk_widget_class_bind_template_child (widget_class, TierceSeparatePage, tool_row);
  gtk_widget_class_bind_template_child (widget_class, TierceSeparatePage, add_button);
  gtk_widget_class_bind_template_child (widget_class, TierceSeparatePage, add_popover);
  gtk_widget_class_bind_template_child (widget_class, TierceSeparatePage, name_entry);
  gtk_widget_class_bind_template_child (widget_class, TierceSeparatePage, empty_hint);
  gtk_widget_class_bind_template_callback (widget_class, add_source);
  gtk_widget_class_install_action (widget_class, "page.add-source", NULL, ask_for_source);
}

static void
tierce_separate_page_init (TierceSeparatePage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  g_signal_connect_object (gtk_scrolled_window_get_vadjustment (self->scroller), "changed",
                           G_CALLBACK (follow_new_row), self, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}

static void
add_painting (TierceSeparatePage *self, GtkWidget *timeline)
{
  self->painter = tierce_painter_new (TIERCE_SPECTROGRAM_LANE (self->spectrogram));
  gtk_widget_insert_action_group (GTK_WIDGET (self), "paint", G_ACTION_GROUP (self->painter));
  gtk_box_append (self->tool_row,
                  tierce_paint_bar_new (self->painter, tierce_timeline_get_region_bar (timeline)));
  self->follower =
      tierce_paint_follower_new (tierce_workspace_get_project (self->workspace),
                                 tierce_lane_get_view (TIERCE_LANE (self->spectrogram)));
  g_signal_connect_swapped (self->follower, "started", G_CALLBACK (list_refresh), self);
}

GtkWidget *
tierce_separate_page_new (TierceWorkspace *workspace)
{
  TierceSeparatePage *self = g_object_new (TIERCE_TYPE_SEPARATE_PAGE, NULL);
  GtkWidget *timeline = tierce_timeline_new (workspace, &self->spectrogram);

  self->workspace = g_object_ref (workspace);
  gtk_box_prepend (self->column, timeline);
  add_painting (self, timeline);
  gtk_box_append (GTK_BOX (self), tierce_separate_panel_new (workspace));
  g_signal_connect_object (tierce_workspace_get_project (workspace), "changed",
                           G_CALLBACK (update_rows), self, G_CONNECT_SWAPPED);
  update_rows (self);
  return GTK_WIDGET (self);
}
