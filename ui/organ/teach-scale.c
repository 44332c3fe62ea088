#include <glib/gi18n.h>

#include "core/organ/stop-names.h"
#include "ui/dialogs.h"
#include "ui/organ/keyboard.h"
#include "ui/organ/meter.h"
#include "ui/organ/teach-steps.h"
#include "ui/widgets.h"

#define FOLLOW_SECONDS 0.5
#define MAX_SECONDS 600
/* The organist's hands are on the keys, so a recording ends by itself: soon after the top key, and
 * after a long silence anywhere else. */
#define REST_AT_TOP_SECONDS 2.5
#define REST_SECONDS 15.0

G_DECLARE_FINAL_TYPE (TierceTeachScale, tierce_teach_scale, TIERCE, TEACH_SCALE, GtkBox)

struct _TierceTeachScale
{
  GtkBox parent_instance;
  TierceLesson *lesson;
  GArray *take; /* Floats; NULL unless a scale is being recorded. */
  guint rate;
  guint n_followed;        /* How much of the take was last looked at... */
  TierceJob *following;    /* ...and the job, while it is looking. */
  const TierceStop *noted; /* The stop that the notice is about. */
  char *last_file;

  GtkLabel *heading;
  GtkLabel *instruction;
  TierceKeyboard *keyboard;
  GtkLabel *status;
  GtkLabel *notice;
  TierceMeter *meter;
  GtkWidget *trouble;
  GtkLabel *trouble_label;
  GtkButton *record_button;
  GtkButton *next_button;
};

G_DEFINE_FINAL_TYPE (TierceTeachScale, tierce_teach_scale, GTK_TYPE_BOX)

static void
show_pipes (TierceTeachScale *self, const TierceStop *stop)
{
  guint8 marks[TIERCE_N_KEYS] = { 0 };
  gboolean is_whole = TRUE;
  g_autofree char *count = tierce_describe_pipes (stop);

  for (int key = stop->first_key; stop->pipes != NULL && key <= stop->last_key; key++)
    {
      marks[key] =
          tierce_pipes_was_heard (stop->pipes, key) ? TIERCE_KEY_HEARD : TIERCE_KEY_MISSING;
      is_whole &= marks[key] == TIERCE_KEY_HEARD;
    }

  g_autofree char *status = g_strdup_printf (
      is_whole ? _ ("Heard %s.")
               : _ ("Heard %s. Those with a cross are filled in from their neighbours."),
      count);

  tierce_keyboard_mark (self->keyboard, marks);
  gtk_label_set_text (self->status,
                      stop->pipes != NULL ? status : _ ("This stop has not been heard yet."));
}

static void
update (TierceTeachScale *self)
{
  GtkWidget *widget = GTK_WIDGET (self);
  const TierceStop *stop = tierce_lesson_get_stop (self->lesson);
  const char *failure = tierce_meter_get_failure (self->meter);
  const gboolean is_free = stop != NULL && !tierce_lesson_is_busy (self->lesson);

  gtk_widget_action_set_enabled (widget, "scale.record",
                                 (is_free && failure == NULL) || self->take != NULL);
  gtk_widget_action_set_enabled (widget, "scale.import", is_free);
  gtk_widget_set_visible (self->trouble, failure != NULL);
  gtk_label_set_text (self->trouble_label, failure != NULL ? failure : "");
  gtk_widget_set_visible (GTK_WIDGET (self->notice),
                          stop == self->noted && *gtk_label_get_text (self->notice) != '\0');
  if (stop == NULL)
    return;

  const gboolean is_done = stop->pipes != NULL && self->take == NULL;
  g_autofree char *heading = g_strdup_printf (_ ("%s · %s"), stop->name, stop->division);
  g_autofree char *first = tierce_format_key (stop->first_key);
  g_autofree char *last = tierce_format_key (stop->last_key);
  g_autofree char *instruction = g_strdup_printf (
      _ ("Draw this stop alone, with the box open and no coupler or tremulant. "
         "Press Record, wait a second, and play each key from %s up to %s, about "
         "one a second. In a hurry, a few notes in each octave will do, though less well."),
      first, last);

  gtk_label_set_text (self->heading, heading);
  gtk_label_set_text (self->instruction, instruction);
  gtk_button_set_label (self->record_button, self->take != NULL ? _ ("Stop _Recording")
                                             : is_done          ? _ ("_Record Again")
                                                                : _ ("_Record the Scale"));
  gtk_button_set_label (self->next_button, tierce_lesson_find_untaught (self->lesson) >= 0
                                               ? _ ("_Next Stop")
                                               : _ ("_Finish"));
  tierce_widget_set_css_class (GTK_WIDGET (self->record_button), "destructive-action",
                               self->take != NULL);
  tierce_widget_set_css_class (GTK_WIDGET (self->record_button), "suggested-action",
                               self->take == NULL && !is_done);
  tierce_widget_set_css_class (GTK_WIDGET (self->next_button), "suggested-action", is_done);
  tierce_keyboard_set_compass (self->keyboard, stop->first_key, stop->last_key);
  if (!tierce_lesson_is_busy (self->lesson))
    show_pipes (self, stop);
}

static void
finish_learning (TierceTeachScale *self, TierceJob *job)
{
  const TierceOrganWork *work = tierce_job_get_data (job);
  const GPtrArray *warnings = tierce_job_get_warnings (job);
  g_autoptr (GString) text =
      g_string_new (tierce_job_get_error (job) != NULL ? tierce_job_get_error (job)->message : "");

  if (tierce_job_is_cancelled (job))
    return;
  if (tierce_job_get_error (job) == NULL)
    tierce_lesson_commit (self->lesson, tierce_organ_ref (work->organ), (int) work->stop);
  for (guint i = 0; i < warnings->len; i++)
    g_string_append_printf (text, "\n%s", (const char *) warnings->pdata[i]);
  gtk_label_set_text (self->notice, g_strchug (text->str));
  self->noted = tierce_lesson_get_stop (self->lesson);
  update (self);
  gtk_widget_grab_focus (
      GTK_WIDGET (tierce_job_get_error (job) == NULL ? self->next_button : self->record_button));
}

static void
learn (TierceTeachScale *self, const TierceRecording *scale, const char *path)
{
  tierce_lesson_run (self->lesson,
                     tierce_start_learning_stop (tierce_lesson_get_organ (self->lesson),
                                                 (guint) tierce_lesson_get_selected (self->lesson),
                                                 scale, path),
                     G_CALLBACK (finish_learning), self);
}

static TierceRecording *
copy_take (TierceTeachScale *self)
{
  TierceRecording *scale = tierce_recording_new (self->rate, 1);

  /* It all stays in memory, so this cannot fail. */
  tierce_recording_set_memory_limit (scale, self->take->len * sizeof (float));
  tierce_recording_append (scale, (const float *) self->take->data, self->take->len, NULL);
  return scale;
}

static void
end_take (TierceTeachScale *self)
{
  if (self->take == NULL)
    return;

  g_autoptr (TierceRecording) scale = self->take->len > 0 ? copy_take (self) : NULL;

  g_clear_pointer (&self->take, g_array_unref);
  self->following = NULL;
  if (scale != NULL && gtk_widget_get_mapped (GTK_WIDGET (self)))
    learn (self, scale, NULL);
  tierce_lesson_set_recording (self->lesson, FALSE);
}

static void
finish_following (TierceTeachScale *self, TierceJob *job)
{
  const TierceOrganWork *work = tierce_job_get_data (job);
  guint8 marks[TIERCE_N_KEYS] = { 0 };
  guint n_heard = 0;

  if (job != self->following)
    return;
  self->following = NULL;
  if (work->found == NULL || work->found->len == 0)
    return;
  for (guint i = 0; i < work->found->len; i++)
    {
      guint8 *mark = &marks[g_array_index (work->found, TierceScaleNote, i).key];

      n_heard += *mark == TIERCE_KEY_PLAIN;
      *mark = TIERCE_KEY_HEARD;
    }

  const TierceScaleNote *last = &g_array_index (work->found, TierceScaleNote, work->found->len - 1);
  const double rest_seconds = (double) (self->n_followed - last->span.end) / self->rate;
  g_autofree char *status = g_strdup_printf (
      ngettext ("Listening: %u pipe so far.", "Listening: %u pipes so far.", n_heard), n_heard);

  marks[last->key] = TIERCE_KEY_HELD;
  tierce_keyboard_mark (self->keyboard, marks);
  gtk_label_set_text (self->status, status);
  if (rest_seconds > (last->key == tierce_lesson_get_stop (self->lesson)->last_key && n_heard > 1
                          ? REST_AT_TOP_SECONDS
                          : REST_SECONDS))
    end_take (self);
}

static void
take_sound (TierceTeachScale *self, const GArray *block)
{
  if (self->take == NULL)
    return;
  self->rate = tierce_meter_get_rate (self->meter);
  g_array_append_vals (self->take, block->data, block->len);
  if (self->take->len > MAX_SECONDS * self->rate)
    end_take (self);
  else if (self->following == NULL
           && self->take->len - self->n_followed > FOLLOW_SECONDS * self->rate)
    {
      g_autoptr (TierceRecording) scale = copy_take (self);

      self->n_followed = self->take->len;
      self->following =
          tierce_start_following_scale (tierce_lesson_get_organ (self->lesson),
                                        (guint) tierce_lesson_get_selected (self->lesson), scale);
      g_signal_connect_object (self->following, "finished", G_CALLBACK (finish_following), self,
                               G_CONNECT_SWAPPED);
    }
}

static void
take_interruption (TierceTeachScale *self)
{
  end_take (self);
  update (self);
}

static void
on_record (GtkWidget *widget, const char *name, GVariant *parameter)
{
  TierceTeachScale *self = TIERCE_TEACH_SCALE (widget);

  if (self->take != NULL)
    {
      end_take (self);
      return;
    }
  self->take = g_array_new (FALSE, FALSE, sizeof (float));
  self->n_followed = 0;
  self->noted = NULL;
  tierce_keyboard_mark (self->keyboard, (const guint8[TIERCE_N_KEYS]){ 0 });
  gtk_label_set_text (self->status, _ ("Listening. Begin when you are ready."));
  tierce_lesson_set_recording (self->lesson, TRUE);
}

static void
import_scale (gpointer user_data, const char *path)
{
  TierceTeachScale *self = user_data;

  g_free (self->last_file);
  self->last_file = g_strdup (path);
  learn (self, NULL, path);
}

static void
on_import (GtkWidget *widget, const char *name, GVariant *parameter)
{
  static const char *const filter[] = { "audio/*", "video/*", "application/ogg", NULL };
  const TierceFileRequest request = { GTK_FILE_CHOOSER_ACTION_OPEN,
                                      _ ("Import a Scale"),
                                      _ ("_Import"),
                                      TIERCE_TEACH_SCALE (widget)->last_file,
                                      .filter_name = _ ("Recordings"),
                                      .filter = filter };

  tierce_choose_file (widget, &request, import_scale, widget);
}

static void
on_retry (GtkWidget *widget, const char *name, GVariant *parameter)
{
  tierce_meter_retry (TIERCE_TEACH_SCALE (widget)->meter);
}

static gboolean
tierce_teach_scale_grab_focus (GtkWidget *widget)
{
  return gtk_widget_grab_focus (GTK_WIDGET (TIERCE_TEACH_SCALE (widget)->record_button));
}

static void
tierce_teach_scale_finalize (GObject *object)
{
  g_free (TIERCE_TEACH_SCALE (object)->last_file);
  G_OBJECT_CLASS (tierce_teach_scale_parent_class)->finalize (object);
}

static void
tierce_teach_scale_class_init (TierceTeachScaleClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tierce_teach_scale_finalize;
  widget_class->grab_focus = tierce_teach_scale_grab_focus;
  g_type_ensure (TIERCE_TYPE_KEYBOARD);
  g_type_ensure (TIERCE_TYPE_METER);
  gtk_widget_class_set_template_from_resource (widget_class, TIERCE_RESOURCES "teach-scale.ui");
  gtk_widget_class_bind_template_child (widget_class, TierceTeachScale, heading);
  gtk_widget_class_bind_template_child (widget_class, TierceTeachScale, instruction);
  gtk_widget_class_bind_template_child (widget_class, TierceTeachScale, keyboard);
  gtk_widget_class_bind_template_child (widget_class, TierceTeachScale, status);
  gtk_widget_class_bind_template_child (widget_class, TierceTeachScale, notice);
  gtk_widget_class_bind_template_child (widget_class, TierceTeachScale, meter);
  gtk_widget_class_bind_template_child (widget_class, TierceTeachScale, trouble);
  gtk_widget_class_bind_template_child (widget_class, TierceTeachScale, trouble_label);
  gtk_widget_class_bind_template_child (widget_class, TierceTeachScale, record_button);
  gtk_widget_class_bind_template_child (widget_class, TierceTeachScale, next_button);
  gtk_widget_class_bind_template_callback (widget_class, take_sound);
  gtk_widget_class_bind_template_callback (widget_class, take_interruption);
  gtk_widget_class_install_action (widget_class, "scale.record", NULL, on_record);
  gtk_widget_class_install_action (widget_class, "scale.import", NULL, on_import);
  gtk_widget_class_install_action (widget_class, "scale.retry", NULL, on_retry);
}

static void
tierce_teach_scale_init (TierceTeachScale *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
tierce_teach_scale_new (TierceLesson *lesson)
{
  TierceTeachScale *self = g_object_new (tierce_teach_scale_get_type (), NULL);

  self->lesson = lesson;
  g_signal_connect_object (lesson, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  update (self);
  return GTK_WIDGET (self);
}
