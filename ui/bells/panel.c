#include "ui/bells/panel.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/bells/notes-file.h"
#include "core/bells/tuning.h"
#include "core/project/score-edits.h"
#include "ui/bells/roll.h"
#include "ui/preferences.h"
#include "ui/widgets.h"

#define MAX_BUTTON_CHARACTERS 16

struct _TierceBellsPanel
{
  GtkBox parent_instance;
  TierceProject *project;
  TierceNoteSelection *selection;
  gboolean updating;

  GtkLabel *status;
  GtkWidget *doubtful_buttons;
  GtkWidget *note_card;
  GtkLabel *note_label;
  GtkWidget *alternatives;
  GtkDropDown *profile;
  GtkDropDown *method;
  GtkExpander *notation;
  GtkCheckButton *estimates;
  GtkAdjustment *tempo;
  GtkAdjustment *beats;
  GtkDropDown *format;
};

G_DEFINE_FINAL_TYPE (TierceBellsPanel, tierce_bells_panel, GTK_TYPE_BOX)

static const TierceScore *
get_score (TierceBellsPanel *self)
{
  return tierce_project_get_document (self->project)->score;
}

static char *
summarise (const TierceScore *score, guint n_doubtful)
{
  if (score == NULL)
    return g_strdup (_ ("Press Transcribe to find the bells of a clock, carillon, tower or "
                        "handbell choir, and the notes that they play."));
  if (score->is_outdated)
    return g_strdup (_ ("The recording has changed since these notes were found. Press Transcribe "
                        "to renew them; your corrections stay."));

  const guint n_bells = tierce_score_get_n_rows (score);

  if (n_bells == 0)
    return g_strdup (_ ("No bells were found. If you hear some, choose their kind under Advanced, "
                        "or put the playhead on a strike and press New Bell."));

  GString *text = g_string_new (NULL);

  if (score->profile != TIERCE_PROFILE_AUTOMATIC)
    g_string_printf (text, "%s: ", _ (tierce_bell_profiles[score->profile].label));
  g_string_append_printf (text, ngettext ("%u bell, ", "%u bells, ", n_bells), n_bells);
  g_string_append_printf (text, ngettext ("%u note. ", "%u notes. ", score->notes->len),
                          score->notes->len);
  if (n_doubtful > 0)
    g_string_append_printf (text, ngettext ("%u is doubtful.", "%u are doubtful.", n_doubtful),
                            n_doubtful);
  else
    g_string_append (text, _ ("None is doubtful."));
  return g_string_free (text, FALSE);
}

static void
update_note (TierceBellsPanel *self)
{
  const TierceScore *score = get_score (self);
  const TierceNote *note = tierce_note_selection_get_current (self->selection);
  g_autoptr (GArray) ids = tierce_note_selection_dup_ids (self->selection);
  g_autofree char *text =
      ids->len == 1 && note != NULL
          ? tierce_note_describe (score, note)
          : g_strdup_printf (ngettext ("%u note is selected", "%u notes are selected", ids->len),
                             ids->len);
  guint index = 0;

  gtk_widget_set_visible (self->note_card, ids->len > 0);
  gtk_label_set_text (self->note_label, text);
  for (GtkWidget *button = gtk_widget_get_first_child (self->alternatives); button != NULL;
       button = gtk_widget_get_next_sibling (button), index++)
    {
      const gboolean is_offered =
          note != NULL && tierce_score_find_row (score, note->alternatives[index]) >= 0;

      gtk_widget_set_visible (button, is_offered);
      if (!is_offered)
        continue;

      g_autofree char *name =
          tierce_bell_dup_label (tierce_score_find_bell (score, note->alternatives[index]),
                                 tierce_score_get_tuning (score));
      g_autofree char *short_name = tierce_shorten (name, MAX_BUTTON_CHARACTERS);
      /* Translators: a bell, and the number key that gives the note to it. */
      g_autofree char *label = g_strdup_printf (_ ("It Is %s (%u)"), short_name, index + 1);

      gtk_button_set_label (GTK_BUTTON (button), label);
    }
}

/* An estimate takes a while, so it is made only while it can be seen. */
static void
update_metre (TierceBellsPanel *self)
{
  const TierceScore *score = get_score (self);

  gtk_widget_set_visible (GTK_WIDGET (self->notation), score != NULL);
  if (score == NULL || !gtk_expander_get_expanded (self->notation))
    return;

  const TierceMetre metre = tierce_score_get_metre (score);

  self->updating = TRUE;
  gtk_check_button_set_active (self->estimates, score->metre.beats_per_minute == 0.0
                                                    && score->metre.beats_per_bar == 0);
  gtk_adjustment_set_value (self->tempo, round (metre.beats_per_minute));
  gtk_adjustment_set_value (self->beats, metre.beats_per_bar);
  self->updating = FALSE;
}

static void
update (TierceBellsPanel *self)
{
  const TierceDocument *document = tierce_project_get_document (self->project);
  guint n_doubtful = 0;

  for (guint i = 0; document->score != NULL && i < document->score->notes->len; i++)
    n_doubtful += tierce_note_is_doubtful (tierce_score_note (document->score, i));

  g_autofree char *summary = summarise (document->score, n_doubtful);

  gtk_label_set_text (self->status, summary);
  tierce_widget_set_outdated (GTK_WIDGET (self->status),
                              document->score != NULL && document->score->is_outdated);
  gtk_widget_set_visible (self->doubtful_buttons, n_doubtful > 0);
  update_metre (self);
  self->updating = TRUE;
  gtk_drop_down_set_selected (self->profile, document->bell_settings.profile);
  gtk_drop_down_set_selected (self->method, document->bell_settings.method);
  self->updating = FALSE;
}

static void
take_settings (TierceBellsPanel *self)
{
  if (!self->updating)
    tierce_edit_set_bell_settings (
        self->project, &(TierceBellSettings){ gtk_drop_down_get_selected (self->method),
                                              gtk_drop_down_get_selected (self->profile) });
}

static void
take_metre (TierceBellsPanel *self, gpointer control)
{
  if (self->updating)
    return;

  const TierceMetre typed = { gtk_adjustment_get_value (self->tempo),
                              (guint) gtk_adjustment_get_value (self->beats) };

  tierce_edit_set_metre (self->project,
                         control == self->estimates && gtk_check_button_get_active (self->estimates)
                             ? (TierceMetre){ 0 }
                             : typed);
}

static void
tierce_bells_panel_dispose (GObject *object)
{
  TierceBellsPanel *self = TIERCE_BELLS_PANEL (object);

  self->updating = TRUE;
  g_clear_object (&self->project);
  g_clear_object (&self->selection);
  G_OBJECT_CLASS (tierce_bells_panel_parent_class)->dispose (object);
}

static void
tierce_bells_panel_class_init (TierceBellsPanelClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = tierce_bells_panel_dispose;
  gtk_widget_class_set_template_from_resource (widget_class, TIERCE_RESOURCES "bells-panel.ui");
  gtk_widget_class_bind_template_child (widget_class, TierceBellsPanel, status);
  gtk_widget_class_bind_template_child (widget_class, TierceBellsPanel, doubtful_buttons);
  gtk_widget_class_bind_template_child (widget_class, TierceBellsPanel, note_card);
  gtk_widget_class_bind_template_child (widget_class, TierceBellsPanel, note_label);
  gtk_widget_class_bind_template_child (widget_class, TierceBellsPanel, alternatives);
  gtk_widget_class_bind_template_child (widget_class, TierceBellsPanel, profile);
  gtk_widget_class_bind_template_child (widget_class, TierceBellsPanel, method);
  gtk_widget_class_bind_template_child (widget_class, TierceBellsPanel, notation);
  gtk_widget_class_bind_template_child (widget_class, TierceBellsPanel, estimates);
  gtk_widget_class_bind_template_child (widget_class, TierceBellsPanel, tempo);
  gtk_widget_class_bind_template_child (widget_class, TierceBellsPanel, beats);
  gtk_widget_class_bind_template_child (widget_class, TierceBellsPanel, format);
  gtk_widget_class_bind_template_callback (widget_class, take_settings);
  gtk_widget_class_bind_template_callback (widget_class, take_metre);
  gtk_widget_class_bind_template_callback (widget_class, update_metre);
}

static void
tierce_bells_panel_init (TierceBellsPanel *self)
{
  self->updating = TRUE;
  gtk_widget_init_template (GTK_WIDGET (self));
  tierce_drop_down_set_choices (self->profile, tierce_bell_profiles);
  tierce_drop_down_set_choices (self->method, tierce_bell_methods);
  tierce_preferences_bind_choice ("notes-format", tierce_notes_formats, self->format);
  g_object_set (self->tempo, "lower", TIERCE_MIN_TEMPO, "upper", TIERCE_MAX_TEMPO, NULL);
  gtk_adjustment_set_upper (self->beats, TIERCE_MAX_BEATS_PER_BAR);
}

GtkWidget *
tierce_bells_panel_new (TierceWorkspace *workspace, TierceNoteSelection *selection)
{
  TierceBellsPanel *self = g_object_new (TIERCE_TYPE_BELLS_PANEL, NULL);

  self->project = g_object_ref (tierce_workspace_get_project (workspace));
  self->selection = g_object_ref (selection);
  g_signal_connect_object (self->project, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (selection, "changed", G_CALLBACK (update_note), self, G_CONNECT_SWAPPED);
  update (self);
  update_note (self);
  return GTK_WIDGET (self);
}
