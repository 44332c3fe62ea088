#include "ui/organ/lesson.h"

#include "core/organ/organ-file.h"

#define DRAFT_DELAY_SECONDS 1
#define MAX_STEPS 200

typedef struct
{
  TierceOrgan *organ;
  int selected; /* When it was left. */
  gboolean is_renaming;
} Step;

struct _TierceLesson
{
  GObject parent_instance;
  GArray *steps;
  guint current;
  TierceOrgan *saved;
  char *path;
  TierceJob *job;
  gboolean is_recording;
  guint draft_source;
};

static guint changed_signal;

G_DEFINE_FINAL_TYPE (TierceLesson, tierce_lesson, G_TYPE_OBJECT)

static Step *
get_step (TierceLesson *self)
{
  return &g_array_index (self->steps, Step, self->current);
}

static void
clear_step (gpointer step)
{
  tierce_organ_unref (((Step *) step)->organ);
}

static void
tierce_lesson_finalize (GObject *object)
{
  TierceLesson *self = TIERCE_LESSON (object);

  g_clear_handle_id (&self->draft_source, g_source_remove);
  g_array_unref (self->steps);
  tierce_organ_unref (self->saved);
  g_free (self->path);
  G_OBJECT_CLASS (tierce_lesson_parent_class)->finalize (object);
}

static void
tierce_lesson_class_init (TierceLessonClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tierce_lesson_finalize;
  changed_signal = g_signal_new ("changed", TIERCE_TYPE_LESSON, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void
tierce_lesson_init (TierceLesson *self)
{
  self->steps = g_array_new (FALSE, FALSE, sizeof (Step));
  g_array_set_clear_func (self->steps, clear_step);
}

TierceLesson *
tierce_lesson_new (const TierceOrgan *organ, const char *path)
{
  TierceLesson *self = g_object_new (TIERCE_TYPE_LESSON, NULL);

  g_array_append_vals (self->steps, &(Step){ tierce_organ_ref (organ), -1 }, 1);
  self->saved = tierce_organ_ref (organ);
  self->path = g_strdup (path);
  return self;
}

char *
tierce_lesson_get_draft_path (void)
{
  return g_build_filename (g_get_user_data_dir (), "tierce", "unfinished." TIERCE_ORGAN_EXTENSION,
                           NULL);
}

static void
write_draft (const TierceOrgan *organ)
{
  g_autofree char *path = tierce_lesson_get_draft_path ();

  tierce_start_saving_organ (organ, path);
}

static gboolean
update_draft (gpointer user_data)
{
  TierceLesson *self = user_data;

  self->draft_source = 0;
  write_draft (tierce_lesson_is_modified (self) ? get_step (self)->organ : NULL);
  return G_SOURCE_REMOVE;
}

static void
announce_new_organ (TierceLesson *self)
{
  if (self->draft_source == 0)
    self->draft_source = g_timeout_add_seconds (DRAFT_DELAY_SECONDS, update_draft, self);
  g_signal_emit (self, changed_signal, 0);
}

void
tierce_lesson_close (TierceLesson *self, gboolean keeps_draft)
{
  if (self->job != NULL)
    tierce_job_cancel (self->job);
  g_clear_handle_id (&self->draft_source, g_source_remove);
  if (!keeps_draft)
    write_draft (NULL);
}

const TierceOrgan *
tierce_lesson_get_organ (TierceLesson *self)
{
  return get_step (self)->organ;
}

static void
push (TierceLesson *self, Step step)
{
  const gboolean joins = step.is_renaming && get_step (self)->is_renaming;

  g_array_set_size (self->steps, joins ? self->current : self->current + 1);
  if (self->steps->len == MAX_STEPS)
    g_array_remove_index (self->steps, 0);
  g_array_append_val (self->steps, step);
  self->current = self->steps->len - 1;
  announce_new_organ (self);
}

void
tierce_lesson_commit (TierceLesson *self, TierceOrgan *edited, int selected)
{
  push (self, (Step){ edited, selected });
}

void
tierce_lesson_rename (TierceLesson *self, const char *name)
{
  TierceOrgan *edited = tierce_organ_copy (get_step (self)->organ);

  tierce_organ_set_name (edited, name);
  push (self, (Step){ edited, get_step (self)->selected, TRUE });
}

void
tierce_lesson_restore (TierceLesson *self, const TierceOrgan *draft)
{
  tierce_lesson_forget_path (self);
  g_array_set_size (self->steps, 0);
  g_array_append_vals (self->steps, &(Step){ tierce_organ_ref (draft), -1 }, 1);
  self->current = 0;
  announce_new_organ (self);
}

gboolean
tierce_lesson_can_step (TierceLesson *self, int direction)
{
  return (direction < 0 ? self->current > 0 : self->current + 1 < self->steps->len)
         && !tierce_lesson_is_busy (self);
}

void
tierce_lesson_step (TierceLesson *self, int direction)
{
  g_return_if_fail (tierce_lesson_can_step (self, direction));

  self->current += direction;
  announce_new_organ (self);
}

int
tierce_lesson_get_selected (TierceLesson *self)
{
  return get_step (self)->selected;
}

const TierceStop *
tierce_lesson_get_stop (TierceLesson *self)
{
  const Step *step = get_step (self);

  return step->selected >= 0 ? tierce_organ_get_stop (step->organ, (guint) step->selected) : NULL;
}

void
tierce_lesson_select (TierceLesson *self, int selected)
{
  if (selected == get_step (self)->selected)
    return;
  get_step (self)->selected = selected;
  g_signal_emit (self, changed_signal, 0);
}

int
tierce_lesson_find_untaught (TierceLesson *self)
{
  const Step *step = get_step (self);
  const int n_stops = (int) tierce_organ_get_n_stops (step->organ);

  for (int i = 1; i <= n_stops; i++)
    {
      const int index = (step->selected + i) % n_stops;

      if (index != step->selected
          && tierce_organ_get_stop (step->organ, (guint) index)->pipes == NULL)
        return index;
    }
  return -1;
}

const char *
tierce_lesson_get_path (TierceLesson *self)
{
  return self->path;
}

gboolean
tierce_lesson_is_modified (TierceLesson *self)
{
  return get_step (self)->organ != self->saved;
}

void
tierce_lesson_set_saved (TierceLesson *self, const TierceOrgan *organ, const char *path)
{
  tierce_organ_unref (self->saved);
  g_free (self->path);
  self->saved = tierce_organ_ref (organ);
  self->path = g_strdup (path);
  announce_new_organ (self);
}

void
tierce_lesson_forget_path (TierceLesson *self)
{
  g_clear_pointer (&self->path, g_free);
}

gboolean
tierce_lesson_is_busy (TierceLesson *self)
{
  return self->job != NULL || self->is_recording;
}

void
tierce_lesson_set_recording (TierceLesson *self, gboolean is_recording)
{
  self->is_recording = is_recording;
  g_signal_emit (self, changed_signal, 0);
}

TierceJob *
tierce_lesson_get_job (TierceLesson *self)
{
  return self->job;
}

static void
set_job (TierceLesson *self, TierceJob *job)
{
  self->job = job;
  g_signal_emit (self, changed_signal, 0);
}

static void
forget_job (TierceLesson *self)
{
  set_job (self, NULL);
}

void
tierce_lesson_run (TierceLesson *self, TierceJob *job, GCallback finished, gpointer object)
{
  g_signal_connect_object (job, "finished", G_CALLBACK (forget_job), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (job, "finished", finished, object, G_CONNECT_SWAPPED);
  set_job (self, job);
}
