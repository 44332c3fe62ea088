#include "ui/editor.h"

#include <glib/gi18n.h>

#include "ui/bells/page.h"
#include "ui/compare/page.h"
#include "ui/device-menu.h"
#include "ui/dialogs.h"
#include "ui/explore/page.h"
#include "ui/job-bar.h"
#include "ui/organ/page.h"
#include "ui/separate/page.h"
#include "ui/widgets.h"

#define ZOOM_STEP 1.6
#define PAGE_STEP 0.5

struct _TierceEditor
{
  GtkBox parent_instance;
  TierceWorkspace *workspace;
  TierceViewport *viewport;
  TierceTransport *transport;
  gboolean updating;

  GtkWidget *play_button;
  GtkToggleButton *loop_button;
  GtkToggleButton *mix_button;
  GtkToggleButton *stems_button;
  GtkWidget *hear_box;
  GtkWidget *bells_box;
  GtkWidget *hearing_box;
  GtkToggleButton *half_button;
  GtkStack *pages;
  GtkLabel *time_label;
  GtkLabel *hint_label;
  GtkMenuButton *device_button;
  TierceJobBar *job_bar;
};

G_DEFINE_FINAL_TYPE (TierceEditor, tierce_editor, GTK_TYPE_BOX)

static GtkToggleButton *
get_hearing_button (TierceEditor *self, TierceHearing hearing)
{
  GtkWidget *button = gtk_widget_get_first_child (self->hearing_box);

  while (hearing-- > 0)
    button = gtk_widget_get_next_sibling (button);
  return GTK_TOGGLE_BUTTON (button);
}

static void
update_page (TierceEditor *self, const TierceView *view)
{
  const gboolean has_notes = tierce_workspace_get_document (self->workspace)->score != NULL;

  gtk_stack_set_visible_child_name (self->pages, tierce_pages[view->page].name);
  gtk_widget_set_visible (self->hear_box, view->page == TIERCE_PAGE_SEPARATE);
  gtk_widget_set_visible (self->bells_box, view->page == TIERCE_PAGE_BELLS);
  gtk_widget_set_sensitive (self->hearing_box, has_notes);
  gtk_toggle_button_set_active (
      get_hearing_button (self, has_notes ? view->hearing : TIERCE_HEAR_RECORDING), TRUE);
  gtk_toggle_button_set_active (self->half_button, view->half_speed);
}

static void
update (TierceEditor *self)
{
  const TierceView *view = tierce_viewport_get_view (self->viewport);
  const TierceStemSet stems =
      tierce_project_get_audible_stems (tierce_workspace_get_project (self->workspace));
  const gboolean has_stems = tierce_stem_set_get_count (&stems) > 0;
  g_autofree char *time =
      tierce_format_time (tierce_viewport_to_seconds (self->viewport, view->playhead), 2);

  self->updating = TRUE;
  gtk_label_set_text (self->time_label, time);
  gtk_toggle_button_set_active (self->loop_button, view->looping);
  gtk_toggle_button_set_active (
      view->hears_mix || !has_stems ? self->mix_button : self->stems_button, TRUE);
  gtk_widget_set_sensitive (self->hear_box, has_stems);
  update_page (self, view);
  self->updating = FALSE;
}

static void
update_play_button (TierceEditor *self)
{
  const gboolean playing = tierce_transport_is_playing (self->transport);

  gtk_button_set_icon_name (GTK_BUTTON (self->play_button), playing
                                                                ? "media-playback-pause-symbolic"
                                                                : "media-playback-start-symbolic");
  gtk_widget_set_tooltip_text (self->play_button,
                               playing ? _ ("Pause (Space)") : _ ("Play (Space)"));
  tierce_widget_set_label (self->play_button, playing ? _ ("Pause") : _ ("Play"));
}

static void
update_job (TierceEditor *self)
{
  tierce_job_bar_set_job (self->job_bar, tierce_workspace_get_job (self->workspace));
}

static void
take_buttons (TierceEditor *self)
{
  if (self->updating)
    return;

  TierceView view = *tierce_viewport_get_view (self->viewport);

  view.page = tierce_choice_find (tierce_pages, gtk_stack_get_visible_child_name (self->pages));
  view.looping = gtk_toggle_button_get_active (self->loop_button);
  view.half_speed = gtk_toggle_button_get_active (self->half_button);
  for (TierceHearing hearing = 0; hearing <= TIERCE_HEAR_BOTH; hearing++)
    if (gtk_widget_get_sensitive (self->hearing_box)
        && gtk_toggle_button_get_active (get_hearing_button (self, hearing)))
      view.hearing = hearing;
  if (gtk_widget_get_sensitive (self->hear_box))
    view.hears_mix = gtk_toggle_button_get_active (self->mix_button);
  tierce_viewport_set_view (self->viewport, &view);
}

static void
focus_page (TierceEditor *self)
{
  if (gtk_widget_get_mapped (GTK_WIDGET (self))
      && gtk_stack_get_visible_child (self->pages) != NULL)
    gtk_widget_grab_focus (gtk_stack_get_visible_child (self->pages));
}

static void
toggle_playing (GtkWidget *widget, const char *name, GVariant *parameter)
{
  TierceTransport *transport = TIERCE_EDITOR (widget)->transport;

  if (tierce_transport_is_playing (transport))
    tierce_transport_stop (transport);
  else
    tierce_transport_play (transport);
}

/* Space plays even when a button has the focus; Enter presses the button. */
static gboolean
press_space (GtkWidget *widget, GVariant *arguments, gpointer user_data)
{
  GtkWidget *focus = gtk_root_get_focus (gtk_widget_get_root (widget));

  if (focus != NULL && (GTK_IS_EDITABLE (focus) || GTK_IS_POPOVER (gtk_widget_get_native (focus))))
    return FALSE;
  return gtk_widget_activate_action (widget, "editor.play", NULL);
}

static void
toggle (GtkWidget *widget, const char *name, GVariant *parameter)
{
  TierceEditor *self = TIERCE_EDITOR (widget);
  GtkToggleButton *button =
      g_str_equal (name, "editor.loop") ? self->loop_button : self->half_button;

  if (gtk_widget_get_mapped (GTK_WIDGET (button)))
    gtk_toggle_button_set_active (button, !gtk_toggle_button_get_active (button));
}

static void
swap_what_is_heard (GtkWidget *widget, const char *name, GVariant *parameter)
{
  TierceEditor *self = TIERCE_EDITOR (widget);
  TierceView view = *tierce_viewport_get_view (self->viewport);

  if (view.page == TIERCE_PAGE_COMPARE)
    gtk_widget_activate_action (gtk_stack_get_visible_child (self->pages), "compare.swap", NULL);
  else if (view.page == TIERCE_PAGE_BELLS && gtk_widget_get_sensitive (self->hearing_box))
    view.hearing = (view.hearing + 1) % (TIERCE_HEAR_BOTH + 1);
  else if (view.page == TIERCE_PAGE_SEPARATE && gtk_widget_get_sensitive (self->hear_box))
    view.hears_mix = !view.hears_mix;
  tierce_viewport_set_view (self->viewport, &view);
}

static void
show_page (GtkWidget *widget, const char *name, GVariant *page)
{
  gtk_stack_set_visible_child_name (TIERCE_EDITOR (widget)->pages,
                                    g_variant_get_string (page, NULL));
}

static void
jump (GtkWidget *widget, const char *name, GVariant *to_end)
{
  TierceEditor *self = TIERCE_EDITOR (widget);
  const TierceView *view = tierce_viewport_get_view (self->viewport);
  const TierceSpan range = view->looping && tierce_span_length (view->selection) > 0
                               ? view->selection
                               : tierce_viewport_get_whole (self->viewport);

  tierce_transport_seek (self->transport, g_variant_get_boolean (to_end) ? range.end : range.start);
  tierce_viewport_reveal (self->viewport, view->playhead);
}

static void
zoom (GtkWidget *widget, const char *name, GVariant *inwards)
{
  TierceViewport *viewport = TIERCE_EDITOR (widget)->viewport;
  const double playhead =
      tierce_viewport_get_x (viewport, tierce_viewport_get_view (viewport)->playhead, 1.0);

  tierce_viewport_zoom_time (viewport,
                             g_variant_get_boolean (inwards) ? ZOOM_STEP : 1.0 / ZOOM_STEP,
                             playhead > 0.0 && playhead < 1.0 ? playhead : 0.5);
}

static void
turn_page (GtkWidget *widget, const char *name, GVariant *forwards)
{
  tierce_viewport_pan_time (TIERCE_EDITOR (widget)->viewport,
                            g_variant_get_boolean (forwards) ? PAGE_STEP : -PAGE_STEP);
}

static void
show_all (GtkWidget *widget, const char *name, GVariant *parameter)
{
  tierce_viewport_show_all (TIERCE_EDITOR (widget)->viewport);
}

static void
show_selection (GtkWidget *widget, const char *name, GVariant *parameter)
{
  TierceViewport *viewport = TIERCE_EDITOR (widget)->viewport;
  TierceView view = *tierce_viewport_get_view (viewport);

  if (tierce_span_length (view.selection) > 0)
    view.visible = view.selection;
  tierce_viewport_set_view (viewport, &view);
}

/* Escape stops the work under way; with none, it lets go of the selection. A region goes first,
 * or the refresh that painting it has set off would be cancelled. */
static void
escape (GtkWidget *widget, const char *name, GVariant *parameter)
{
  TierceEditor *self = TIERCE_EDITOR (widget);
  TierceJob *job = tierce_workspace_get_job (self->workspace);

  if (job != NULL && !tierce_patch_has_band (tierce_viewport_get_region (self->viewport)))
    tierce_job_cancel (job);
  else
    tierce_viewport_select (self->viewport, (TierceSpan){ 0 });
}

static void
tierce_editor_dispose (GObject *object)
{
  /* The stack changes its page as it is taken apart. */
  TIERCE_EDITOR (object)->updating = TRUE;
  G_OBJECT_CLASS (tierce_editor_parent_class)->dispose (object);
}

static void
tierce_editor_finalize (GObject *object)
{
  g_object_unref (TIERCE_EDITOR (object)->workspace);
  G_OBJECT_CLASS (tierce_editor_parent_class)->finalize (object);
}

static void
tierce_editor_class_init (TierceEditorClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = tierce_editor_dispose;
  G_OBJECT_CLASS (klass)->finalize = tierce_editor_finalize;
  g_type_ensure (TIERCE_TYPE_JOB_BAR);
  gtk_widget_class_set_template_from_resource (widget_class, TIERCE_RESOURCES "editor.ui");
  gtk_widget_class_bind_template_child (widget_class, TierceEditor, play_button);
  gtk_widget_class_bind_template_child (widget_class, TierceEditor, loop_button);
  gtk_widget_class_bind_template_child (widget_class, TierceEditor, mix_button);
  gtk_widget_class_bind_template_child (widget_class, TierceEditor, stems_button);
  gtk_widget_class_bind_template_child (widget_class, TierceEditor, hear_box);
  gtk_widget_class_bind_template_child (widget_class, TierceEditor, bells_box);
  gtk_widget_class_bind_template_child (widget_class, TierceEditor, hearing_box);
  gtk_widget_class_bind_template_child (widget_class, TierceEditor, half_button);
  gtk_widget_class_bind_template_child (widget_class, TierceEditor, pages);
  gtk_widget_class_bind_template_child (widget_class, TierceEditor, time_label);
  gtk_widget_class_bind_template_child (widget_class, TierceEditor, hint_label);
  gtk_widget_class_bind_template_child (widget_class, TierceEditor, device_button);
  gtk_widget_class_bind_template_child (widget_class, TierceEditor, job_bar);
  gtk_widget_class_bind_template_callback (widget_class, take_buttons);

  /* Their keys are in editor.ui. */
  gtk_widget_class_install_action (widget_class, "editor.play", NULL, toggle_playing);
  gtk_widget_class_install_action (widget_class, "editor.loop", NULL, toggle);
  gtk_widget_class_install_action (widget_class, "editor.half-speed", NULL, toggle);
  gtk_widget_class_install_action (widget_class, "editor.show-page", "s", show_page);
  gtk_widget_class_install_action (widget_class, "editor.swap", NULL, swap_what_is_heard);
  gtk_widget_class_install_action (widget_class, "editor.jump", "b", jump);
  gtk_widget_class_install_action (widget_class, "editor.zoom", "b", zoom);
  gtk_widget_class_install_action (widget_class, "editor.page", "b", turn_page);
  gtk_widget_class_install_action (widget_class, "editor.show-all", NULL, show_all);
  gtk_widget_class_install_action (widget_class, "editor.show-selection", NULL, show_selection);
  gtk_widget_class_install_action (widget_class, "editor.escape", NULL, escape);
}

static void
tierce_editor_init (TierceEditor *self)
{
  GtkEventController *early_keys = gtk_shortcut_controller_new ();

  gtk_event_controller_set_propagation_phase (early_keys, GTK_PHASE_CAPTURE);
  gtk_shortcut_controller_set_scope (GTK_SHORTCUT_CONTROLLER (early_keys),
                                     GTK_SHORTCUT_SCOPE_MANAGED);
  gtk_shortcut_controller_add_shortcut (
      GTK_SHORTCUT_CONTROLLER (early_keys),
      gtk_shortcut_new (gtk_keyval_trigger_new (GDK_KEY_space, 0),
                        gtk_callback_action_new (press_space, NULL, NULL)));
  gtk_widget_add_controller (GTK_WIDGET (self), early_keys);

  self->updating = TRUE;
  gtk_widget_init_template (GTK_WIDGET (self));
  tierce_device_menu_attach (self->device_button, TIERCE_DIRECTION_OUTPUT);
}

GtkWidget *
tierce_editor_new (TierceWorkspace *workspace)
{
  TierceEditor *self = g_object_new (TIERCE_TYPE_EDITOR, NULL);

  self->workspace = g_object_ref (workspace);
  self->viewport = tierce_workspace_get_viewport (workspace);
  self->transport = tierce_workspace_get_transport (workspace);

  GtkWidget *const pages[] = {
    tierce_separate_page_new (workspace), tierce_explore_page_new (workspace),
    tierce_bells_page_new (workspace),    tierce_organ_page_new (workspace),
    tierce_compare_page_new (workspace),
  };

  for (gsize i = 0; i < G_N_ELEMENTS (pages); i++)
    gtk_stack_add_titled (self->pages, pages[i], tierce_pages[i].name, _ (tierce_pages[i].label));
  tierce_stack_hide_other_pages (self->pages);

  g_signal_connect_object (tierce_workspace_get_project (workspace), "changed", G_CALLBACK (update),
                           self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->viewport, "moved", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->transport, "toggled", G_CALLBACK (update_play_button), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->transport, "failed", G_CALLBACK (tierce_show_toast), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (workspace, "jobs-changed", G_CALLBACK (update_job), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (workspace, "hint", G_CALLBACK (gtk_label_set_text), self->hint_label,
                           G_CONNECT_SWAPPED);
  g_signal_connect_after (self, "map", G_CALLBACK (focus_page), NULL);
  g_signal_connect_swapped (self->pages, "notify::visible-child", G_CALLBACK (focus_page), self);
  update (self);
  update_play_button (self);
  return GTK_WIDGET (self);
}

GtkStack *
tierce_editor_get_pages (TierceEditor *self)
{
  return self->pages;
}
