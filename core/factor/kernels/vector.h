/* Vectors of the widest kind that the compiler's flags allow, and arithmetic on them. */
#pragma once

#include <float.h>
#include <glib.h>

#if defined(__AVX512F__)
#include <immintrin.h>
#define LANES 16
#elif defined(__AVX2__)
#define LANES 8
#else
#define LANES 4
#endif

#define INLINE static inline __attribute__ ((always_inline))

typedef float Vector __attribute__ ((vector_size (LANES * sizeof (float)), may_alias));
typedef gint32 IntVector __attribute__ ((vector_size (LANES * sizeof (float))));

INLINE Vector
splat (float value)
{
  return (Vector){ 0 } + value;
}

/* AVX-512's estimate is good to 14 bits, so one step of Newton's method completes it. */
INLINE Vector
invert (Vector x)
{
#ifdef __AVX512F__
  const Vector estimate = _mm512_rcp14_ps (x);

  return estimate + estimate * (1.0f - x * estimate);
#else
  return 1.0f / x;
#endif
}

/* @yes in the lanes where the comparison @condition holds, @no in the others. */
INLINE Vector
choose (IntVector condition, Vector yes, Vector no)
{
  return (Vector) ((condition & (IntVector) yes) | (~condition & (IntVector) no));
}

/* A lane that is not a number becomes @low. */
INLINE Vector
clamp (Vector x, float low, float high)
{
  x = choose (x > low, x, splat (low));
  return choose (x < high, x, splat (high));
}

INLINE float
sum_lanes (Vector x)
{
  typedef float Quad __attribute__ ((vector_size (4 * sizeof (float))));
  const union
  {
    Vector whole;
    Quad quads[LANES / 4];
  } parts = { x };
  Quad sum = parts.quads[0];

  for (int i = 1; i < LANES / 4; i++)
    sum += parts.quads[i];
  return (sum[0] + sum[2]) + (sum[1] + sum[3]);
}

/* For positive @x = m 2^e, with m between the roots of 1/2 and 2: ln m = 2 artanh((m-1)/(m+1)). */
INLINE Vector
logarithm (Vector x)
{
  const gint32 root_half_bits = 0x3f3504f3;
  const IntVector e = ((IntVector) x - root_half_bits) >> 23;
  const Vector m = (Vector) ((IntVector) x - e * (1 << 23));
  const Vector z = (m - 1.0f) / (m + 1.0f);
  const Vector z2 = z * z;
  const Vector series =
      2.0f + z2 * (2.0f / 3 + z2 * (2.0f / 5 + z2 * (2.0f / 7 + z2 * (2.0f / 9))));

  return __builtin_convertvector(e, Vector) * (float) G_LN2 + z * series;
}

/* e^x = 2^n e^r, with n whole and |r| at most ln(2)/2, where a short Taylor series serves. */
INLINE Vector
exponential (Vector x)
{
  x = clamp (x, -87.0f, 88.0f);

  const IntVector biased = __builtin_convertvector(x * (float) (1.0 / G_LN2) + 127.5f, IntVector);
  const Vector r = x - __builtin_convertvector(biased - 127, Vector) * (float) G_LN2;
  const Vector tail = 1.0f / 24 + r * (1.0f / 120 + r * (1.0f / 720));

  return (Vector) (biased << 23) * (1.0f + r * (1.0f + r * (0.5f + r * (1.0f / 6 + r * tail))));
}

INLINE Vector
power (Vector x, float exponent)
{
  return choose (x >= FLT_MIN, exponential (exponent * logarithm (x)), splat (0.0f));
}
