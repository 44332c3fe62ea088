#include "ui/organ/page.h"

#include <glib/gi18n.h>

#include "core/organ/sections.h"
#include "core/project/stop-edits.h"
#include "ui/organ/choice.h"
#include "ui/organ/full-screen.h"
#include "ui/organ/no-organ.h"
#include "ui/organ/panel.h"
#include "ui/organ/stop-lane.h"
#include "ui/preferences.h"
#include "ui/timeline/timeline.h"
#include "ui/widgets.h"

struct _TierceOrganPage
{
  GtkBox parent_instance;
  TierceWorkspace *workspace;
  GtkWidget *spectrogram;
  gboolean shows_pipes;

  GtkBox *column;
  GtkScrolledWindow *scroller;
  GtkViewport *lanes;
  GtkStack *lower;
  TierceConsole *console;
  GtkLabel *caption;
};

enum
{
  PROP_SHOWS_PIPES = 1,
};

G_DEFINE_FINAL_TYPE (TierceOrganPage, tierce_organ_page, GTK_TYPE_BOX)

static TierceProject *
get_project (TierceOrganPage *self)
{
  return tierce_workspace_get_project (self->workspace);
}

static const TierceRegistration *
get_registration (TierceOrganPage *self)
{
  return tierce_workspace_get_document (self->workspace)->registration;
}

static const TierceView *
get_view (TierceOrganPage *self)
{
  return tierce_viewport_get_view (tierce_workspace_get_viewport (self->workspace));
}

static void
make_lanes (TierceOrganPage *self)
{
  const TierceOrgan *organ = get_registration (self) != NULL
                                 ? tierce_registration_get_organ (get_registration (self))
                                 : NULL;
  GtkBox *rows = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 0));

  for (guint division = 0; organ != NULL && division < tierce_organ_get_n_divisions (organ);
       division++)
    for (guint stop = 0, count = 0; stop < tierce_organ_get_n_stops (organ); stop++)
      if (tierce_organ_get_division_of (organ, stop) == division)
        gtk_box_append (
            rows, tierce_stop_row_new (self->workspace, stop, count++ == 0, self->shows_pipes));
  if (gtk_widget_get_focus_child (GTK_WIDGET (self->lanes)) != NULL)
    gtk_widget_grab_focus (self->spectrogram);
  gtk_viewport_set_child (self->lanes, GTK_WIDGET (rows));
  gtk_widget_set_visible (GTK_WIDGET (self->scroller), organ != NULL);
}

static void
follow_playhead (TierceOrganPage *self)
{
  TierceLamps lamps = { 0 };
  g_autofree char *time = tierce_format_time (
      tierce_viewport_to_seconds (tierce_workspace_get_viewport (self->workspace),
                                  get_view (self)->playhead),
      0);

  if (get_view (self)->page != TIERCE_PAGE_ORGAN)
    return;
  if (get_registration (self) != NULL)
    tierce_registration_get_lamps (get_registration (self), get_view (self)->playhead, &lamps);
  tierce_console_light (self->console, &lamps);
  gtk_label_set_label (self->caption, time);
}

static void
update (TierceOrganPage *self)
{
  static const char *const need_stops[] = { "organ.clear", "organ.export", "organ.step",
                                            "organ.full-screen", "organ.show-pipes" };
  const TierceRegistration *registration = get_registration (self);
  const TierceOrgan *organ = registration != NULL ? tierce_registration_get_organ (registration)
                                                  : tierce_organ_choice_get_organ ();

  if (organ != tierce_console_get_organ (self->console))
    {
      tierce_console_set_organ (self->console, organ);
      make_lanes (self);
    }
  gtk_stack_set_visible_child_name (self->lower, organ != NULL ? "console" : "none");
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "organ.identify",
                                 tierce_organ_choice_get_organ () != NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (need_stops); i++)
    gtk_widget_action_set_enabled (GTK_WIDGET (self), need_stops[i], registration != NULL);
  follow_playhead (self);
}

/* Within the selection, or else from one change of stops to the next. */
static void
toggle_stop (TierceOrganPage *self, guint stop)
{
  const TierceView *view = get_view (self);
  TierceSpan span = view->selection;

  if (get_registration (self) == NULL)
    return;

  g_autoptr (GArray) sections = tierce_registration_list_sections (get_registration (self));

  for (guint i = 0; i < sections->len && tierce_span_length (span) == 0; i++)
    {
      const TierceSpan section = g_array_index (sections, TierceSection, i).span;

      if (section.start <= view->playhead && view->playhead < section.end)
        span = section;
    }
  if (tierce_span_length (span) > 0 && tierce_console_get_lamps (self->console)->sounding[stop])
    tierce_edit_correct_stop (get_project (self), stop, span, (TierceSpan){ 0 });
  else if (tierce_span_length (span) > 0)
    tierce_edit_draw_stop (get_project (self), stop, span);
  else
    tierce_show_toast (GTK_WIDGET (self),
                       _ ("Select the passage first, by dragging across the spectrogram"));
}

static void
on_identify (GtkWidget *widget, const char *name, GVariant *parameter)
{
  TierceOrganPage *self = TIERCE_ORGAN_PAGE (widget);

  tierce_finish_typing (widget);
  tierce_workspace_run (
      self->workspace,
      tierce_project_start_identifying (get_project (self), tierce_organ_choice_get_organ ()),
      widget, _ ("Could Not Identify the Stops"), NULL);
}

static void
on_clear (GtkWidget *widget, const char *name, GVariant *parameter)
{
  tierce_edit_clear_registration (get_project (TIERCE_ORGAN_PAGE (widget)));
}

/* To a moment after the change, when every new stop has spoken. */
static void
on_step (GtkWidget *widget, const char *name, GVariant *direction)
{
  TierceOrganPage *self = TIERCE_ORGAN_PAGE (widget);
  TierceViewport *viewport = tierce_workspace_get_viewport (self->workspace);
  g_autoptr (GArray) sections = tierce_registration_list_sections (get_registration (self));
  const int step = g_variant_get_int32 (direction);

  for (guint i = 0; i < sections->len; i++)
    {
      const gint64 place =
          g_array_index (sections, TierceSection, step > 0 ? i : sections->len - 1 - i).span.start
          + tierce_viewport_get_rate (viewport) / 2;

      if ((place - get_view (self)->playhead) * step > 0)
        {
          tierce_transport_seek (tierce_workspace_get_transport (self->workspace), place);
          tierce_viewport_reveal (viewport, place);
          return;
        }
    }
}

/* A name that ends in another format's extension gets that format. */
static void
export_stops (gpointer user_data, const char *path)
{
  TierceOrganPage *self = user_data;
  const int format = tierce_stops_format_find (path);

  tierce_workspace_run (
      self->workspace,
      tierce_project_start_exporting_stops (
          get_project (self), path,
          format >= 0 ? format
                      : tierce_preferences_get_choice ("stops-format", tierce_stops_formats)),
      user_data, _ ("Could Not Export"), _ ("Stops exported"));
}

static void
on_export (GtkWidget *widget, const char *name, GVariant *parameter)
{
  const TierceChoice *format =
      &tierce_stops_formats[tierce_preferences_get_choice ("stops-format", tierce_stops_formats)];
  const char *const filter[] = { format->name, NULL };
  g_autofree char *ending = g_strconcat (_ ("-stops"), ".", format->name, NULL);

  tierce_workspace_choose_file (TIERCE_ORGAN_PAGE (widget)->workspace, widget, _ ("Export Stops"),
                                ending, _ (format->label), filter, export_stops, widget);
}

static void
on_full_screen (GtkWidget *widget, const char *name, GVariant *parameter)
{
  tierce_full_screen_show (TIERCE_ORGAN_PAGE (widget)->console, TIERCE_ORGAN_PAGE (widget)->caption,
                           "space", "editor.play");
}

static gboolean
tierce_organ_page_grab_focus (GtkWidget *widget)
{
  return gtk_widget_get_mapped (widget)
         && gtk_widget_grab_focus (TIERCE_ORGAN_PAGE (widget)->spectrogram);
}

static void
tierce_organ_page_get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  g_value_set_boolean (value, TIERCE_ORGAN_PAGE (object)->shows_pipes);
}

static void
tierce_organ_page_set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  TIERCE_ORGAN_PAGE (object)->shows_pipes = g_value_get_boolean (value);
  make_lanes (TIERCE_ORGAN_PAGE (object));
}

static void
tierce_organ_page_finalize (GObject *object)
{
  g_object_unref (TIERCE_ORGAN_PAGE (object)->workspace);
  G_OBJECT_CLASS (tierce_organ_page_parent_class)->finalize (object);
}

static void
tierce_organ_page_class_init (TierceOrganPageClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->get_property = tierce_organ_page_get_property;
  object_class->set_property = tierce_organ_page_set_property;
  object_class->finalize = tierce_organ_page_finalize;
  g_object_class_install_property (
      object_class, PROP_SHOWS_PIPES,
      g_param_spec_boolean ("shows-pipes", NULL, NULL, FALSE,
                            G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS));
  widget_class->grab_focus = tierce_organ_page_grab_focus;
  g_type_ensure (TIERCE_TYPE_CONSOLE);
  g_type_ensure (TIERCE_TYPE_NO_ORGAN);
  gtk_widget_class_set_template_from_resource (widget_class, TIERCE_RESOURCES "organ-page.ui");
  gtk_widget_class_bind_template_child (widget_class, TierceOrganPage, column);
  gtk_widget_class_bind_template_child (widget_class, TierceOrganPage, scroller);
  gtk_widget_class_bind_template_child (widget_class, TierceOrganPage, lanes);
  gtk_widget_class_bind_template_child (widget_class, TierceOrganPage, lower);
  gtk_widget_class_bind_template_child (widget_class, TierceOrganPage, console);
  gtk_widget_class_bind_template_child (widget_class, TierceOrganPage, caption);
  gtk_widget_class_bind_template_callback (widget_class, toggle_stop);

  /* Their keys are in organ-page.ui. */
  gtk_widget_class_install_action (widget_class, "organ.identify", NULL, on_identify);
  gtk_widget_class_install_action (widget_class, "organ.clear", NULL, on_clear);
  gtk_widget_class_install_action (widget_class, "organ.step", "i", on_step);
  gtk_widget_class_install_action (widget_class, "organ.export", NULL, on_export);
  gtk_widget_class_install_action (widget_class, "organ.full-screen", NULL, on_full_screen);
  gtk_widget_class_install_property_action (widget_class, "organ.show-pipes", "shows-pipes");
}

static void
tierce_organ_page_init (TierceOrganPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
tierce_organ_page_new (TierceWorkspace *workspace)
{
  TierceOrganPage *self = g_object_new (TIERCE_TYPE_ORGAN_PAGE, NULL);

  self->workspace = g_object_ref (workspace);
  gtk_box_prepend (self->column, tierce_timeline_new (workspace, &self->spectrogram));
  gtk_box_append (GTK_BOX (self), tierce_organ_panel_new (get_project (self)));
  g_signal_connect_object (get_project (self), "changed", G_CALLBACK (update), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (tierce_organ_choice_get (), "changed", G_CALLBACK (update), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (tierce_workspace_get_viewport (workspace), "moved",
                           G_CALLBACK (follow_playhead), self, G_CONNECT_SWAPPED);
  update (self);
  return GTK_WIDGET (self);
}
