#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/organ/stop-names.h"
#include "ui/dialogs.h"
#include "ui/organ/teach-steps.h"
#include "ui/widgets.h"

#define USUAL_FIRST_KEY 36      /* C2 */
#define USUAL_LAST_KEY 91       /* G6 */
#define USUAL_LAST_PEDAL_KEY 65 /* F4 */

G_DECLARE_FINAL_TYPE (TierceTeachStops, tierce_teach_stops, TIERCE, TEACH_STOPS, GtkBox)

struct _TierceTeachStops
{
  GtkBox parent_instance;
  TierceLesson *lesson;
  const TierceStop *shown; /* Only to see that it has changed. */
  gboolean updating;
  gboolean is_edited; /* The form holds something that the organ does not. */

  GtkEditable *organ_name;
  GtkLabel *heading;
  GtkEditable *name;
  GtkEditable *division;
  GtkEditable *feet;
  GtkDropDown *family;
  GtkEditable *first_key;
  GtkEditable *last_key;
  GtkLabel *complaint;
  GtkWidget *add_button;
  GtkWidget *change_buttons;
};

G_DEFINE_FINAL_TYPE (TierceTeachStops, tierce_teach_stops, GTK_TYPE_BOX)

/* Takes over @text. */
static void
fill (GtkEditable *entry, char *text)
{
  gtk_editable_set_text (entry, text);
  g_free (text);
}

static void
fill_compass (TierceTeachStops *self, int first_key, int last_key)
{
  fill (self->first_key, tierce_format_key (first_key));
  fill (self->last_key, tierce_format_key (last_key));
}

/* A name such as "Trumpet 8" says the rest. */
static void
guess_from_name (TierceTeachStops *self)
{
  const char *name = gtk_editable_get_text (self->name);
  double feet = 0.0;
  g_autofree char *size = NULL;

  if (self->updating || tierce_lesson_get_stop (self->lesson) != NULL)
    return;
  g_free (tierce_split_stop_name (name, &size, &feet));
  fill (self->feet, *size != '\0' ? tierce_format_feet (feet) : tierce_format_feet (8.0));
  gtk_drop_down_set_selected (self->family, tierce_guess_family (name, *size != '\0' ? feet : 8.0));
}

/* The widest that the division has so far, or else the usual. */
static void
guess_compass (TierceTeachStops *self)
{
  const TierceOrgan *organ = tierce_lesson_get_organ (self->lesson);
  g_autofree char *division = g_str_to_ascii (gtk_editable_get_text (self->division), "C");
  int first_key = TIERCE_N_KEYS;
  int last_key = -1;

  if (self->updating || tierce_lesson_get_stop (self->lesson) != NULL)
    return;
  for (guint i = 0; i < tierce_organ_get_n_stops (organ); i++)
    {
      const TierceStop *stop = tierce_organ_get_stop (organ, i);

      if (g_ascii_strcasecmp (stop->division, gtk_editable_get_text (self->division)) == 0)
        {
          first_key = MIN (first_key, stop->first_key);
          last_key = MAX (last_key, stop->last_key);
        }
    }
  if (last_key >= 0)
    fill_compass (self, first_key, last_key);
  else
    fill_compass (self, USUAL_FIRST_KEY,
                  g_ascii_strncasecmp (division, "ped", 3) == 0 ? USUAL_LAST_PEDAL_KEY
                                                                : USUAL_LAST_KEY);
}

/* An entry must lose the focus before it goes grey, and should get it back. */
static void
set_usable (TierceTeachStops *self, gboolean is_usable)
{
  GtkWidget *widget = GTK_WIDGET (self);
  const gboolean changes =
      gtk_widget_get_mapped (widget) && is_usable != gtk_widget_get_sensitive (widget);

  if (changes && !is_usable)
    tierce_finish_typing (widget);
  gtk_widget_set_sensitive (widget, is_usable);
  if (changes && is_usable)
    gtk_widget_grab_focus (widget);
}

static void
note_edit (TierceTeachStops *self)
{
  self->is_edited |= !self->updating;
}

static void
update (TierceTeachStops *self)
{
  const char *name = tierce_organ_get_name (tierce_lesson_get_organ (self->lesson));
  g_autofree char *typed = tierce_clean_name (gtk_editable_get_text (self->organ_name));
  const TierceStop *stop = tierce_lesson_get_stop (self->lesson);

  self->updating = TRUE;
  if (!g_str_equal (typed, name))
    gtk_editable_set_text (self->organ_name, name);
  set_usable (self, !tierce_lesson_is_busy (self->lesson));
  gtk_label_set_text (self->heading, stop != NULL ? _ ("Change This Stop") : _ ("Add a Stop"));
  gtk_widget_set_visible (self->add_button, stop == NULL);
  gtk_widget_set_visible (self->change_buttons, stop != NULL);
  gtk_widget_hide (GTK_WIDGET (self->complaint));
  if (stop != self->shown)
    gtk_editable_set_text (self->name, stop != NULL ? stop->name : "");
  if (stop != self->shown && stop != NULL)
    {
      gtk_editable_set_text (self->division, stop->division);
      fill (self->feet, tierce_format_feet (stop->feet));
      gtk_drop_down_set_selected (self->family, stop->family);
      fill_compass (self, stop->first_key, stop->last_key);
    }
  self->is_edited &= stop == self->shown;
  self->shown = stop;
  self->updating = FALSE;
}

static void
take_organ_name (TierceTeachStops *self)
{
  if (!self->updating)
    tierce_lesson_rename (self->lesson, gtk_editable_get_text (self->organ_name));
}

static gboolean
read_key (GtkEditable *entry, int *key, GError **error)
{
  return tierce_parse_key (gtk_editable_get_text (entry), key)
         || tierce_fail (error, TIERCE_ERROR_INVALID,
                         _ ("“%s” is not a key. Write it like C2 or F#5; middle C is C4."),
                         gtk_editable_get_text (entry));
}

static gboolean
read_form (TierceTeachStops *self, TierceStop *stop, GError **error)
{
  stop->name = gtk_editable_get_text (self->name);
  stop->division = gtk_editable_get_text (self->division);
  stop->family = gtk_drop_down_get_selected (self->family);
  if (!tierce_parse_feet (gtk_editable_get_text (self->feet), &stop->feet))
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("Write the feet like 8 or 2 2/3, or leave them out for a mixture."));
  return read_key (self->first_key, &stop->first_key, error)
         && read_key (self->last_key, &stop->last_key, error);
}

static void
add_another (TierceTeachStops *self)
{
  tierce_lesson_select (self->lesson, -1);
  gtk_editable_set_text (self->name, "");
  guess_compass (self);
  gtk_widget_grab_focus (GTK_WIDGET (self->name));
}

static gboolean
take_form (TierceTeachStops *self)
{
  const TierceStop *before = tierce_lesson_get_stop (self->lesson);
  const int selected = tierce_lesson_get_selected (self->lesson);
  g_autoptr (TierceOrgan) edited = tierce_organ_copy (tierce_lesson_get_organ (self->lesson));
  TierceStop stop = { .pipes = before != NULL ? before->pipes : NULL };
  g_autoptr (GError) error = NULL;

  if (!read_form (self, &stop, &error)
      || !tierce_organ_set_stop (
          edited, selected >= 0 ? (guint) selected : tierce_organ_get_n_stops (edited), &stop,
          &error))
    {
      gtk_label_set_text (self->complaint, error->message);
      gtk_widget_show (GTK_WIDGET (self->complaint));
      return FALSE;
    }
  self->is_edited = FALSE;
  tierce_lesson_commit (self->lesson, g_steal_pointer (&edited), -1);
  add_another (self);
  return TRUE;
}

gboolean
tierce_teach_stops_apply (GtkWidget *step)
{
  TierceTeachStops *self = TIERCE_TEACH_STOPS (step);

  return !self->is_edited || *gtk_editable_get_text (self->name) == '\0' || take_form (self);
}

static void
remove_stop (TierceTeachStops *self)
{
  TierceOrgan *edited = tierce_organ_copy (tierce_lesson_get_organ (self->lesson));

  tierce_organ_remove_stop (edited, (guint) tierce_lesson_get_selected (self->lesson));
  tierce_lesson_commit (self->lesson, edited, -1);
  add_another (self);
}

static void
finish_importing (TierceTeachStops *self, TierceJob *job)
{
  const TierceOrganWork *work = tierce_job_get_data (job);
  g_autoptr (TierceOrgan) edited = tierce_organ_copy (tierce_lesson_get_organ (self->lesson));
  g_autoptr (GError) error = NULL;

  if (tierce_job_is_cancelled (job)
      || !tierce_report_job (GTK_WIDGET (self), job, _ ("Could Not Import the Stops")))
    return;
  if (tierce_organ_get_n_stops (edited) == 0 && !tierce_lesson_is_modified (self->lesson))
    tierce_organ_set_name (edited, tierce_organ_get_name (work->organ));
  if (!tierce_organ_merge (edited, work->organ, &error))
    {
      tierce_show_message (GTK_WIDGET (self), _ ("Could Not Import the Stops"), error->message);
      return;
    }
  tierce_lesson_commit (self->lesson, g_steal_pointer (&edited), -1);
  gtk_widget_activate_action (GTK_WIDGET (self), "teach.go-on", NULL);
}

void
tierce_teach_stops_import (gpointer step, const char *path)
{
  tierce_lesson_run (TIERCE_TEACH_STOPS (step)->lesson, tierce_start_learning_organ (path),
                     G_CALLBACK (finish_importing), step);
}

static void
choose_import (TierceTeachStops *self)
{
  static const char *const filter[] = { "csv", "tsv", "txt", "organ", "orgue", NULL };
  const TierceFileRequest request = { GTK_FILE_CHOOSER_ACTION_OPEN, _ ("Import Stops"),
                                      _ ("_Import"),
                                      .filter_name = _ ("Stop Lists and GrandOrgue Sample Sets"),
                                      .filter = filter };

  tierce_choose_file (GTK_WIDGET (self), &request, tierce_teach_stops_import, self);
}

static gboolean
tierce_teach_stops_grab_focus (GtkWidget *widget)
{
  TierceTeachStops *self = TIERCE_TEACH_STOPS (widget);
  const gboolean is_new = tierce_organ_get_n_stops (tierce_lesson_get_organ (self->lesson)) == 0;

  return gtk_widget_grab_focus (GTK_WIDGET (is_new ? self->organ_name : self->name));
}

static void
tierce_teach_stops_class_init (TierceTeachStopsClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  widget_class->grab_focus = tierce_teach_stops_grab_focus;
  gtk_widget_class_set_template_from_resource (widget_class, TIERCE_RESOURCES "teach-stops.ui");
  gtk_widget_class_bind_template_child (widget_class, TierceTeachStops, organ_name);
  gtk_widget_class_bind_template_child (widget_class, TierceTeachStops, heading);
  gtk_widget_class_bind_template_child (widget_class, TierceTeachStops, name);
  gtk_widget_class_bind_template_child (widget_class, TierceTeachStops, division);
  gtk_widget_class_bind_template_child (widget_class, TierceTeachStops, feet);
  gtk_widget_class_bind_template_child (widget_class, TierceTeachStops, family);
  gtk_widget_class_bind_template_child (widget_class, TierceTeachStops, first_key);
  gtk_widget_class_bind_template_child (widget_class, TierceTeachStops, last_key);
  gtk_widget_class_bind_template_child (widget_class, TierceTeachStops, complaint);
  gtk_widget_class_bind_template_child (widget_class, TierceTeachStops, add_button);
  gtk_widget_class_bind_template_child (widget_class, TierceTeachStops, change_buttons);
  gtk_widget_class_bind_template_callback (widget_class, take_organ_name);
  gtk_widget_class_bind_template_callback (widget_class, guess_from_name);
  gtk_widget_class_bind_template_callback (widget_class, guess_compass);
  gtk_widget_class_bind_template_callback (widget_class, note_edit);
  gtk_widget_class_bind_template_callback (widget_class, take_form);
  gtk_widget_class_bind_template_callback (widget_class, add_another);
  gtk_widget_class_bind_template_callback (widget_class, remove_stop);
  gtk_widget_class_bind_template_callback (widget_class, choose_import);
}

static void
tierce_teach_stops_init (TierceTeachStops *self)
{
  self->updating = TRUE;
  gtk_widget_init_template (GTK_WIDGET (self));
  tierce_drop_down_set_choices (self->family, tierce_families);
}

GtkWidget *
tierce_teach_stops_new (TierceLesson *lesson)
{
  TierceTeachStops *self = g_object_new (tierce_teach_stops_get_type (), NULL);

  self->lesson = lesson;
  g_signal_connect_object (lesson, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  update (self);
  guess_from_name (self);
  gtk_editable_set_text (self->division, _ ("Great"));
  return GTK_WIDGET (self);
}
