#include "core/project/job.h"

#include "core/base/error.h"
#include "core/base/parallel.h"

struct _TierceJob
{
  GObject parent_instance;
  char *label;
  TierceJobFunc func;
  gpointer data;
  GDestroyNotify free_data;
  GCancellable *cancellable;
  _Atomic double fraction;
  GPtrArray *warnings;
  GError *error;
};

typedef struct
{
  TierceJob *job;
  gpointer preview;
  GDestroyNotify free_preview;
} Delivery;

enum
{
  PREVIEW,
  FINISHED,
  N_SIGNALS
};

static guint signals[N_SIGNALS];
static guint n_unfinished;

G_DEFINE_FINAL_TYPE (TierceJob, tierce_job, G_TYPE_OBJECT)

static void
tierce_job_finalize (GObject *object)
{
  TierceJob *self = TIERCE_JOB (object);

  if (self->free_data != NULL)
    self->free_data (self->data);
  g_free (self->label);
  g_object_unref (self->cancellable);
  g_ptr_array_unref (self->warnings);
  g_clear_error (&self->error);
  G_OBJECT_CLASS (tierce_job_parent_class)->finalize (object);
}

static void
tierce_job_class_init (TierceJobClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tierce_job_finalize;
  signals[PREVIEW] = g_signal_new ("preview", TIERCE_TYPE_JOB, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
  signals[FINISHED] = g_signal_new ("finished", TIERCE_TYPE_JOB, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                    NULL, G_TYPE_NONE, 0);
}

static void
tierce_job_init (TierceJob *self)
{
  self->cancellable = g_cancellable_new ();
  self->warnings = tierce_warnings_new ();
}

static void
note_progress (double fraction, gpointer user_data)
{
  ((TierceJob *) user_data)->fraction = fraction;
}

static gboolean
finish (gpointer user_data)
{
  g_signal_emit (user_data, signals[FINISHED], 0);
  g_object_unref (user_data);
  n_unfinished--;
  return G_SOURCE_REMOVE;
}

static void
run (gpointer job, gpointer user_data)
{
  TierceJob *self = job;
  const TierceProgress progress = tierce_progress_make (self->cancellable, note_progress, self);

  tierce_thread_lower_priority ();
  if (tierce_progress_step (&progress, 0.0, &self->error))
    self->func (self, self->data, &progress, &self->error);
  g_idle_add_full (G_PRIORITY_DEFAULT, finish, self, NULL);
}

TierceJob *
tierce_job_start (TierceQueue queue, const char *label, TierceJobFunc func, gpointer data,
                  GDestroyNotify free_data)
{
  static GThreadPool *threads[TIERCE_N_QUEUES];
  TierceJob *self = g_object_new (TIERCE_TYPE_JOB, NULL);

  self->label = g_strdup (label);
  self->func = func;
  self->data = data;
  self->free_data = free_data;
  if (threads[queue] == NULL)
    threads[queue] = g_thread_pool_new (run, NULL, 1, TRUE, NULL);
  n_unfinished++;
  g_thread_pool_push (threads[queue], self, NULL);
  return self;
}

void
tierce_job_cancel (TierceJob *self)
{
  g_cancellable_cancel (self->cancellable);
}

gboolean
tierce_job_is_cancelled (TierceJob *self)
{
  return g_cancellable_is_cancelled (self->cancellable);
}

const char *
tierce_job_get_label (TierceJob *self)
{
  return self->label;
}

double
tierce_job_get_fraction (TierceJob *self)
{
  return self->fraction;
}

gpointer
tierce_job_get_data (TierceJob *self)
{
  return self->data;
}

GPtrArray *
tierce_job_get_warnings (TierceJob *self)
{
  return self->warnings;
}

const GError *
tierce_job_get_error (TierceJob *self)
{
  return self->error;
}

/* Sources of one priority run in order, so this comes before finish() lets go of the job. */
static gboolean
deliver (gpointer user_data)
{
  const Delivery *delivery = user_data;

  if (!tierce_job_is_cancelled (delivery->job))
    g_signal_emit (delivery->job, signals[PREVIEW], 0, delivery->preview);
  delivery->free_preview (delivery->preview);
  return G_SOURCE_REMOVE;
}

void
tierce_job_post_preview (TierceJob *self, gpointer preview, GDestroyNotify free_preview)
{
  const Delivery delivery = { self, preview, free_preview };

  g_idle_add_full (G_PRIORITY_DEFAULT, deliver, g_memdup2 (&delivery, sizeof delivery), g_free);
}

void
tierce_jobs_wait (void)
{
  while (n_unfinished > 0)
    g_main_context_iteration (NULL, TRUE);
}
