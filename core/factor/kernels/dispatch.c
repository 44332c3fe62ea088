#include "core/factor/kernels/kernels.h"

extern const TierceKernels tierce_kernels_baseline;
#ifdef __x86_64__
extern const TierceKernels tierce_kernels_avx2;
extern const TierceKernels tierce_kernels_avx512;
#endif

static const TierceKernels *_Atomic chosen;

const TierceKernels *
tierce_kernels_get_supported (guint index)
{
#ifdef __x86_64__
  const gboolean has_avx2 = __builtin_cpu_supports ("avx2") && __builtin_cpu_supports ("fma");

  if (has_avx2 && __builtin_cpu_supports ("avx512f") && index-- == 0)
    return &tierce_kernels_avx512;
  if (has_avx2 && index-- == 0)
    return &tierce_kernels_avx2;
#endif
  return index == 0 ? &tierce_kernels_baseline : NULL;
}

static const TierceKernels *
choose (void)
{
  const char *wanted = g_getenv ("TIERCE_KERNELS");
  const TierceKernels *kernels;

  for (guint i = 0; (kernels = tierce_kernels_get_supported (i)) != NULL; i++)
    if (wanted == NULL || g_str_equal (wanted, kernels->name))
      return kernels;
  g_warning ("TIERCE_KERNELS=%s names no kernels that this processor runs", wanted);
  return tierce_kernels_get_supported (0);
}

const TierceKernels *
tierce_kernels_get (void)
{
  if (chosen == NULL)
    chosen = choose ();
  return chosen;
}

void
tierce_kernels_force (const TierceKernels *kernels)
{
  chosen = kernels;
}
