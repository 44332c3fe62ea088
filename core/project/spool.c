#include "core/project/spool.h"

#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "core/project/job.h"
#include "core/project/take.h"

#define AU_MAGIC 0x2e736e64
#define AU_HEADER_BYTES 28
#define AU_UNKNOWN_LENGTH 0xffffffff
#define AU_FLOAT 6

struct _TierceSpool
{
  guint rate;
  GArray *pending; /* Big-endian words, until there is a second of them. */

  /* These belong to the queue. */
  char *path;
  int fd;
};

typedef struct
{
  TierceSpool *spool;
  GArray *words; /* NULL removes the file. */
} Errand;

static void
add_words (TierceSpool *self, gconstpointer words, gsize count)
{
  const guint start = self->pending->len;

  g_array_append_vals (self->pending, words, (guint) count);
  for (guint i = start; i < self->pending->len; i++)
    g_array_index (self->pending, guint32, i) =
        GUINT32_TO_BE (g_array_index (self->pending, guint32, i));
}

TierceSpool *
tierce_spool_new (guint rate)
{
  TierceSpool *self = g_rc_box_new (TierceSpool);
  const guint32 header[AU_HEADER_BYTES / sizeof (guint32)] = {
    AU_MAGIC, AU_HEADER_BYTES, AU_UNKNOWN_LENGTH, AU_FLOAT, rate, 1
  };

  *self = (TierceSpool){ rate, g_array_new (FALSE, FALSE, sizeof (guint32)), .fd = -1 };
  add_words (self, header, G_N_ELEMENTS (header));
  return self;
}

static void
spool_clear (gpointer data)
{
  TierceSpool *self = data;

  if (self->fd >= 0)
    close (self->fd);
  g_array_unref (self->pending);
  g_free (self->path);
}

void
tierce_spool_unref (TierceSpool *self)
{
  g_rc_box_release_full (self, spool_clear);
}

static void
create_file (TierceSpool *self)
{
  self->path = tierce_take_choose_path ("au");

  g_autofree char *folder = g_path_get_dirname (self->path);

  g_mkdir_with_parents (folder, 0777);
  self->fd = open (self->path, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
}

static gboolean
run_errand (TierceJob *job, gpointer data, const TierceProgress *progress, GError **error)
{
  const Errand *errand = data;
  TierceSpool *self = errand->spool;

  if (errand->words == NULL)
    return self->fd < 0 || g_unlink (self->path) == 0;
  if (self->path == NULL)
    create_file (self);
  return self->fd >= 0
         && tierce_write_all (self->fd, errand->words->data, errand->words->len * sizeof (guint32));
}

static void
errand_free (gpointer data)
{
  Errand *errand = data;

  tierce_spool_unref (errand->spool);
  g_clear_pointer (&errand->words, g_array_unref);
  g_free (errand);
}

static void
send_errand (TierceSpool *self, GArray *words)
{
  const Errand errand = { g_rc_box_acquire (self), words };

  tierce_job_start (TIERCE_QUEUE_DRAFTS, _ ("Saving"), run_errand,
                    g_memdup2 (&errand, sizeof errand), errand_free);
}

void
tierce_spool_feed (TierceSpool *self, const float *samples, gsize n_samples)
{
  add_words (self, samples, n_samples);
  if (self->pending->len < self->rate)
    return;
  send_errand (self, self->pending);
  self->pending = g_array_new (FALSE, FALSE, sizeof (guint32));
}

void
tierce_spool_remove (TierceSpool *self)
{
  send_errand (self, NULL);
}
