/* From the bytes of an organ definition to its pipes, and from those of a package to their sound.
 */
#include <math.h>

#include "core/formats/container.h"
#include "core/organ/sampler.h"
#include "tests/fuzz/fuzz.h"

#define MAX_PIPES 3
#define N_FRAMES (TIERCE_SAMPLER_RATE / 4)

static void
check_stop (const TierceStop *stop, const GArray *pipes)
{
  g_assert_cmpuint (pipes->len, >, 0);
  for (guint i = 0; i < pipes->len; i++)
    {
      const TierceSampledPipe *pipe = &g_array_index (pipes, TierceSampledPipe, i);

      g_assert_true (pipe->key >= stop->first_key && pipe->key <= stop->last_key);
      g_assert_true (isfinite (pipe->gain) && isfinite (pipe->cents));
      g_assert_true (g_utf8_validate (pipe->file, -1, NULL));
    }
}

void
fuzz_definition (GBytes *bytes, const char *path)
{
  g_autoptr (GPtrArray) warnings = tierce_warnings_new ();
  g_autoptr (GError) error = NULL;
  g_autoptr (TierceIni) definition = tierce_ini_parse (bytes, NULL, &error);
  g_autoptr (TierceSamplePlan) plan =
      definition != NULL ? tierce_sample_plan_new (definition, warnings, NULL, &error) : NULL;

  fuzz_succeeded (plan, error);
  for (guint i = 0; plan != NULL && i < plan->pipes->len; i++)
    check_stop (tierce_organ_get_stop (plan->organ, i), plan->pipes->pdata[i]);
}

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

void
fuzz_package (GBytes *bytes, const char *path)
{
  /* Anything else would be a definition, whose made-up paths would be looked for on the disk. */
  if (!tierce_container_sniff (path))
    return;

  g_autoptr (GError) error = NULL;
  g_autoptr (TierceSampleFiles) files = tierce_sample_files_open (path, NULL, NULL, &error);
  g_autoptr (TierceSamplePlan) plan = NULL;

  if (fuzz_succeeded (files, error))
    plan = tierce_sample_plan_new (tierce_sample_files_get_definition (files), NULL, NULL, NULL);
  if (plan != NULL)
    sound_pipes (files, plan->pipes->pdata[0]);
}
