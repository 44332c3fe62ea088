/* From the bytes of an organ definition to its stops and pipes. */
#include <math.h>

#include "core/base/error.h"
#include "core/organ/sample-plan.h"
#include "tests/fuzz/fuzz.h"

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

int
LLVMFuzzerTestOneInput (const guint8 *data, gsize n_bytes)
{
  g_autoptr (GBytes) bytes = g_bytes_new_static (data, n_bytes);
  g_autoptr (GPtrArray) warnings = tierce_warnings_new ();
  g_autoptr (GError) error = NULL;
  g_autoptr (TierceIni) definition = tierce_ini_parse (bytes, NULL, &error);
  g_autoptr (TierceSamplePlan) plan =
      definition != NULL ? tierce_sample_plan_new (definition, warnings, NULL, &error) : NULL;

  g_assert_true ((plan == NULL) == (error != NULL));
  for (guint i = 0; plan != NULL && i < plan->pipes->len; i++)
    check_stop (tierce_organ_get_stop (plan->organ, i), plan->pipes->pdata[i]);
  return 0;
}
