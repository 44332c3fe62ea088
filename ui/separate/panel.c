#include "ui/separate/panel.h"

#include <glib/gi18n.h>

#include "core/audio/encode.h"
#include "core/base/error.h"
#include "core/project/drum-edits.h"
#include "core/project/edits.h"
#include "core/separate/advice.h"
#include "ui/preferences.h"
#include "ui/separate/drum-card.h"
#include "ui/separate/drum-form.h"
#include "ui/widgets.h"

/* The rest shows as these are dealt with. */
#define MAX_ADVICE_SHOWN 3

struct _TierceSeparatePanel
{
  GtkBox parent_instance;
  TierceWorkspace *workspace;
  gboolean updating;

  GtkWidget *extract_button;
  GtkBox *notices;
  GtkLabel *status;
  GtkWidget *outdated;
  GtkLabel *outdated_text;
  GtkWidget *model_card;
  GtkWidget *advice_card;
  GtkLabel *advice;
  GtkBox *advanced;
  GtkDropDown *method;
  GtkAdjustment *rank;
  GtkAdjustment *starts;
  GtkAdjustment *sparsity;
  GtkWidget *sparsity_button;
  GtkAdjustment *seed;
  GtkDropDown *format;
};

G_DEFINE_FINAL_TYPE (TierceSeparatePanel, tierce_separate_panel, GTK_TYPE_BOX)

static const char *
get_next_step (TierceProject *project)
{
  const TierceDocument *document = tierce_project_get_document (project);
  const TierceSeparation *separation =
      tierce_document_get_stems (document, document->separation).separation;
  guint n_hits = 0;

  if (tierce_project_is_extracting_drums (project))
    return _ ("Listening for the drums…");
  if (tierce_project_get_analysis (project) != NULL)
    return tierce_project_get_audible_stems (project).separation != separation
               ? _ ("The part in view can be heard already. The rest will follow.")
               : _ ("Working out which sound is whose…");
  if (document->drums != NULL)
    tierce_drums_get_hits (document->drums, &n_hits);
  if (document->drums != NULL && n_hits == 0 && separation == NULL)
    return _ ("No drums were found. To separate other instruments, mark where each plays and press "
              "Separate.");
  if (tierce_marks_get_n_sources (document->marks) == 0)
    return document->drums != NULL
               ? _ ("The drums are out. Press Space to play, and mute them to play along. To split "
                    "the pitched sound further, add sources.")
               : _ ("There are two ways to begin.\n\nPress Extract Drums to split a song into "
                    "drums and backing.\n\nOr add a source for each instrument or voice that you "
                    "hear, mark where it plays, and press Separate.");
  if (tierce_marks_get_playing (document->marks, tierce_recording_get_span (document->recording))
      == 0)
    return _ ("Drag along each source's lane wherever it plays. The rests matter most: they show "
              "Tierce how the others sound without it.");
  if (separation == NULL)
    return document->drums != NULL
               ? _ ("The drums are out. Press Separate to share the pitched sound among the marked "
                    "sources.")
               : _ ("Press Separate once every source is marked wherever it plays. If there are "
                    "drums, press Extract Drums first.");
  return tierce_document_is_outdated (document) || tierce_document_has_outdated_drums (document)
             ? ""
             : _ ("The stems are ready. Press Space to play, and click a source's S button to hear "
                  "it alone.\n\nIf a sound is in the wrong stem, paint it for the right source "
                  "with the "
                  "tools at the bottom.");
}

/* What the recording has shown counts for more than what the marks suggest. */
static GPtrArray *
find_advice (const TierceDocument *document)
{
  g_autoptr (GPtrArray) advice = tierce_warnings_new ();

  if (document->separation != NULL && !tierce_document_is_outdated (document))
    tierce_separation_advise (document->separation, document->marks, advice);
  if (advice->len > 0)
    return g_steal_pointer (&advice);
  return tierce_marks_advise (document->marks, tierce_recording_get_n_frames (document->recording),
                              tierce_recording_get_rate (document->recording));
}

static void
update_notices (TierceSeparatePanel *self, TierceProject *project)
{
  const TierceDocument *document = tierce_project_get_document (project);
  const TierceSpan whole = tierce_recording_get_span (document->recording);
  g_autoptr (GPtrArray) advice = find_advice (document);
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < MIN (advice->len, MAX_ADVICE_SHOWN); i++)
    g_string_append_printf (text, "%s%s", i > 0 ? "\n\n" : "", (const char *) advice->pdata[i]);
  gtk_label_set_text (self->status, get_next_step (project));
  gtk_widget_set_visible (GTK_WIDGET (self->status), *get_next_step (project) != '\0');
  gtk_widget_set_visible (self->outdated, tierce_document_is_outdated (document)
                                              && tierce_project_get_analysis (project) == NULL);
  gtk_label_set_text (
      self->outdated_text,
      document->separated != tierce_document_get_separable (document)
          ? _ ("The sources were learnt before the drums changed. Press Separate to learn them "
               "again.")
          : _ ("The marks, paint or settings have changed. Press Separate to hear what they do."));
  tierce_widget_set_css_class (
      self->extract_button, "suggested-action",
      tierce_document_has_outdated_drums (document)
          || (document->drums == NULL && tierce_marks_get_n_sources (document->marks) == 0));
  gtk_widget_set_visible (self->model_card, document->keeps_model);
  gtk_label_set_text (self->advice, text->str);
  /* Before the first mark, the next step says all there is to say. */
  gtk_widget_set_visible (self->advice_card,
                          advice->len > 0 && !document->keeps_model
                              && tierce_marks_get_playing (document->marks, whole) != 0);
}

static void
update (TierceSeparatePanel *self)
{
  const TierceSeparationSettings *settings =
      &tierce_workspace_get_document (self->workspace)->settings;

  update_notices (self, tierce_workspace_get_project (self->workspace));
  self->updating = TRUE;
  gtk_drop_down_set_selected (self->method, settings->method);
  gtk_adjustment_set_value (self->rank, settings->rank);
  gtk_adjustment_set_value (self->starts, settings->n_starts);
  gtk_adjustment_set_value (self->sparsity, settings->sparsity);
  gtk_adjustment_set_value (self->seed, settings->seed);
  gtk_widget_set_visible (self->sparsity_button, settings->method == TIERCE_METHOD_PAPER);
  self->updating = FALSE;
}

static void
take_settings (TierceSeparatePanel *self)
{
  if (self->updating)
    return;

  TierceSeparationSettings settings = {
    .method = gtk_drop_down_get_selected (self->method),
    .rank = (guint) gtk_adjustment_get_value (self->rank),
    .n_starts = (guint) gtk_adjustment_get_value (self->starts),
    .sparsity = gtk_adjustment_get_value (self->sparsity),
    .seed = (guint32) gtk_adjustment_get_value (self->seed),
  };

  if (settings.method != tierce_workspace_get_document (self->workspace)->settings.method)
    settings = tierce_separation_settings_default (settings.method);
  tierce_edit_set_settings (tierce_workspace_get_project (self->workspace), &settings);
}

static void
drop_model (TierceSeparatePanel *self)
{
  tierce_edit_drop_model (tierce_workspace_get_project (self->workspace));
}

static void
reset_settings (TierceSeparatePanel *self)
{
  const TierceSeparationSettings settings =
      tierce_separation_settings_default (TIERCE_METHOD_TWO_STAGE);

  tierce_edit_set_settings (tierce_workspace_get_project (self->workspace), &settings);
}

static void
tierce_separate_panel_dispose (GObject *object)
{
  TIERCE_SEPARATE_PANEL (object)->updating = TRUE;
  g_clear_object (&TIERCE_SEPARATE_PANEL (object)->workspace);
  G_OBJECT_CLASS (tierce_separate_panel_parent_class)->dispose (object);
}

static void
tierce_separate_panel_class_init (TierceSeparatePanelClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = tierce_separate_panel_dispose;
  gtk_widget_class_set_template_from_resource (widget_class, TIERCE_RESOURCES "separate-panel.ui");
  gtk_widget_class_bind_template_child (widget_class, TierceSeparatePanel, extract_button);
  gtk_widget_class_bind_template_child (widget_class, TierceSeparatePanel, notices);
  gtk_widget_class_bind_template_child (widget_class, TierceSeparatePanel, status);
  gtk_widget_class_bind_template_child (widget_class, TierceSeparatePanel, outdated_text);
  gtk_widget_class_bind_template_child (widget_class, TierceSeparatePanel, advanced);
  gtk_widget_class_bind_template_child (widget_class, TierceSeparatePanel, outdated);
  gtk_widget_class_bind_template_child (widget_class, TierceSeparatePanel, advice_card);
  gtk_widget_class_bind_template_child (widget_class, TierceSeparatePanel, advice);
  gtk_widget_class_bind_template_child (widget_class, TierceSeparatePanel, method);
  gtk_widget_class_bind_template_child (widget_class, TierceSeparatePanel, rank);
  gtk_widget_class_bind_template_child (widget_class, TierceSeparatePanel, starts);
  gtk_widget_class_bind_template_child (widget_class, TierceSeparatePanel, sparsity);
  gtk_widget_class_bind_template_child (widget_class, TierceSeparatePanel, sparsity_button);
  gtk_widget_class_bind_template_child (widget_class, TierceSeparatePanel, seed);
  gtk_widget_class_bind_template_child (widget_class, TierceSeparatePanel, format);
  gtk_widget_class_bind_template_child (widget_class, TierceSeparatePanel, model_card);
  gtk_widget_class_bind_template_callback (widget_class, drop_model);
  gtk_widget_class_bind_template_callback (widget_class, take_settings);
  gtk_widget_class_bind_template_callback (widget_class, reset_settings);
}

static void
tierce_separate_panel_init (TierceSeparatePanel *self)
{
  self->updating = TRUE;
  gtk_widget_init_template (GTK_WIDGET (self));
  for (GtkWidget *control =
           gtk_widget_get_first_child (gtk_widget_get_parent (self->sparsity_button));
       control != NULL; control = gtk_widget_get_next_sibling (control))
    tierce_widget_ignore_wheel (control);
  tierce_drop_down_set_choices (self->method, tierce_methods);
  tierce_preferences_bind_choice ("stem-format", tierce_audio_formats, self->format);
  gtk_adjustment_set_upper (self->rank, TIERCE_MAX_SOURCE_RANK);
  gtk_adjustment_set_upper (self->starts, TIERCE_MAX_STARTS);
  gtk_adjustment_set_upper (self->sparsity, TIERCE_MAX_SPARSITY);
}

GtkWidget *
tierce_separate_panel_new (TierceWorkspace *workspace)
{
  TierceSeparatePanel *self = g_object_new (TIERCE_TYPE_SEPARATE_PANEL, NULL);

  self->workspace = g_object_ref (workspace);
  gtk_box_insert_child_after (self->notices, tierce_drum_card_new (workspace), self->outdated);
  gtk_box_append (self->advanced, tierce_drum_form_new (tierce_workspace_get_project (workspace)));
  g_signal_connect_object (tierce_workspace_get_project (workspace), "changed", G_CALLBACK (update),
                           self, G_CONNECT_SWAPPED);
  update (self);
  return GTK_WIDGET (self);
}
