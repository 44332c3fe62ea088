/* From the bytes of a package to the sound of its first pipes. */
#include <glib/gstdio.h>
#include <math.h>
#include <sys/mman.h>

#include "core/base/output.h"
#include "core/organ/sampler.h"
#include "tests/fuzz/fuzz.h"

#define MAX_PIPES 3
#define N_FRAMES (TIERCE_SAMPLER_RATE / 4)

static void
sound_pipes (TierceSampleFiles *files, const GArray *pipes)
{
  g_autoptr (TierceSampler) sampler = tierce_sampler_new (files);
  g_autofree float *sound = g_new0 (float, N_FRAMES);

  for (guint i = 0; i < MIN (pipes->len, MAX_PIPES); i++)
    {
      g_autoptr (GError) error = NULL;
      gsize n_frames = N_FRAMES;
      const gboolean added = tierce_sampler_add (
          sampler, &g_array_index (pipes, TierceSampledPipe, i), sound, &n_frames, NULL, &error);

      g_assert_true (added == (error == NULL));
      g_assert_true (isfinite (sound[n_frames - 1]));
    }
}

int
LLVMFuzzerTestOneInput (const guint8 *data, gsize n_bytes)
{
  /* Anything else would be a definition, whose made-up paths would be looked for on the disk. */
  if (n_bytes < 4 || memcmp (data, "PK\3\4", 4) != 0)
    return 0;

  const int fd = memfd_create ("package", 0);
  g_autofree char *path = g_strdup_printf ("/proc/self/fd/%d", fd);
  g_autoptr (GError) error = NULL;
  g_autoptr (TierceSampleFiles) files = NULL;
  g_autoptr (TierceSamplePlan) plan = NULL;

  g_assert_true (tierce_write_all (fd, data, n_bytes));
  files = tierce_sample_files_open (path, NULL, NULL, &error);
  g_close (fd, NULL);
  g_assert_true ((files == NULL) == (error != NULL));
  if (files != NULL)
    plan = tierce_sample_plan_new (tierce_sample_files_get_definition (files), NULL, NULL, NULL);
  if (plan != NULL)
    sound_pipes (files, plan->pipes->pdata[0]);
  return 0;
}
