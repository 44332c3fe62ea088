#include "core/separate/doubt.h"

#include <cblas.h>
#include <float.h>
#include <math.h>

#define COMPRESSION 0.425f
/* About a second of the default method's frames. */
#define MIN_EVIDENCE_FRAMES 22

/* In company, a lost source has less than this part of an equal share, and of its own solo level.
 * The second spares a steady noise, which is quiet throughout and never repeats. */
#define MAX_PART 0.6

#define MAX_SOLO_FRAMES 128
#define DETAIL_BANDS 4
#define HIGHEST_DETAIL_HZ 5000.0
/* A solo that returns matches later frames about twice as well as its decoys do, or better. */
#define MIN_RECURRENCE 1.25
/* Among pure tones the decoys match nothing, and any trace of likeness would beat them. */
#define LEAST_CHANCE 0.1

/* A decoy is the solo moved by so many bands: a sound like it that is surely not there. */
static const int decoy_shifts[] = { -7, -4, 3, 5 };

/* The rows of an excerpt, by what one source does in them. */
typedef struct
{
  GArray *alone;
  GArray *joined; /* Not where the end of a solo would pass for its return. */
  gsize n_resting;
} Rows;

static void
rows_clear (Rows *self)
{
  g_array_unref (self->alone);
  g_array_unref (self->joined);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Rows, rows_clear)

static Rows
sort_rows (const TierceExcerpt *excerpt, guint source)
{
  Rows rows = { g_array_new (FALSE, FALSE, sizeof (gsize)),
                g_array_new (FALSE, FALSE, sizeof (gsize)) };

  for (gsize row = 0; row < excerpt->n_frames; row++)
    if (!tierce_source_set_has (excerpt->structure[row], source))
      rows.n_resting++;
    else if (excerpt->structure[row] == 1u << source)
      g_array_append_val (rows.alone, row);
    else if (!tierce_excerpt_is_near_edge (excerpt, row))
      g_array_append_val (rows.joined, row);
  return rows;
}

static gboolean
is_lost (const TierceExcerpt *excerpt, const TierceMatrix *mix, const TierceMatrix *shares,
         guint source, const Rows *rows)
{
  const int n_bands = (int) mix->n_columns;
  double alone = 0.0;
  double joined = 0.0;
  double equal = 0.0;

  for (guint i = 0; i < rows->alone->len; i++)
    alone +=
        cblas_sasum (n_bands, tierce_matrix_row (mix, g_array_index (rows->alone, gsize, i)), 1);
  for (guint i = 0; i < rows->joined->len; i++)
    {
      const gsize row = g_array_index (rows->joined, gsize, i);

      joined += cblas_sdot (n_bands, tierce_matrix_row (mix, row), 1,
                            tierce_matrix_row (shares, row * excerpt->n_sources + source), 1);
      equal += cblas_sasum (n_bands, tierce_matrix_row (mix, row), 1)
               / (double) tierce_source_set_count (excerpt->meant[row]);
    }
  return joined < MAX_PART * MIN (equal, alone / rows->alone->len * rows->joined->len);
}

/* The fine structure of up to @max_rows of the @rows of @mix, moved up by @shift bands: what is
 * left of each spectrum without its envelope, at unit length. */
static TierceMatrix *
make_details (const TierceMatrix *mix, const GArray *rows, gsize max_rows, gsize n_bands, int shift)
{
  TierceMatrix *details = tierce_matrix_new (MIN (rows->len, max_rows), n_bands);

  for (gsize i = 0; i < details->n_rows; i++)
    {
      const float *spectrum =
          tierce_matrix_row (mix, g_array_index (rows, gsize, i * rows->len / details->n_rows));
      float *detail = tierce_matrix_row (details, i);

      for (gsize band = DETAIL_BANDS; band + DETAIL_BANDS < n_bands; band++)
        {
          float envelope = FLT_MIN;

          for (gsize other = band - DETAIL_BANDS; other <= band + DETAIL_BANDS; other++)
            envelope += spectrum[other] / (2 * DETAIL_BANDS + 1);
          /* Half whitened, so that neither the bass nor the hiss decides. */
          detail[(gsize) ((gssize) (band + n_bands) + shift) % n_bands] =
              (spectrum[band] - envelope) / sqrtf (envelope);
        }
      cblas_sscal ((int) n_bands, 1.0f / (cblas_snrm2 ((int) n_bands, detail, 1) + FLT_EPSILON),
                   detail, 1);
    }
  return details;
}

/* The mean, over the rows of @solo, of the likeness of the best column of @later. */
static double
match (const TierceMatrix *solo, const TierceMatrix *later)
{
  g_autoptr (TierceMatrix) likeness = tierce_matrix_multiply (solo, later);
  double sum = 0.0;

  for (gsize row = 0; row < likeness->n_rows; row++)
    {
      float best = 0.0f;

      for (gsize column = 0; column < likeness->n_columns; column++)
        best = MAX (best, tierce_matrix_row (likeness, row)[column]);
      sum += best;
    }
  return sum / (double) likeness->n_rows;
}

static gboolean
solo_returns (const TierceExcerpt *excerpt, const TierceMatrix *mix, const Rows *rows)
{
  const gsize n_bands = tierce_bands_find (excerpt->bands, HIGHEST_DETAIL_HZ);
  const gsize n_decoys = G_N_ELEMENTS (decoy_shifts);
  g_autoptr (TierceMatrix) solo = make_details (mix, rows->alone, MAX_SOLO_FRAMES, n_bands, 0);
  g_autoptr (TierceMatrix) joined = make_details (mix, rows->joined, G_MAXSIZE, n_bands, 0);
  g_autoptr (TierceMatrix) later = tierce_matrix_transpose (joined);
  double chance = 0.0;

  for (gsize i = 0; i < n_decoys; i++)
    {
      g_autoptr (TierceMatrix) decoy =
          make_details (mix, rows->alone, MAX_SOLO_FRAMES, n_bands, decoy_shifts[i]);

      chance += match (decoy, later) / (double) n_decoys;
    }
  return match (solo, later) >= MIN_RECURRENCE * MAX (chance, LEAST_CHANCE);
}

TierceSourceSet
tierce_doubt_find (const TierceExcerpt *excerpt, const TierceFit *fit)
{
  for (guint source = 0; source < excerpt->n_sources; source++)
    {
      g_auto (Rows) rows = sort_rows (excerpt, source);

      if (rows.n_resting >= MIN_EVIDENCE_FRAMES
          || MIN (rows.alone->len, rows.joined->len) < MIN_EVIDENCE_FRAMES)
        continue;

      /* No other source can get this far, since it rests during the solos of this one. */
      g_autoptr (TierceMatrix) mix = tierce_excerpt_compress (excerpt, COMPRESSION);
      g_autoptr (TierceMatrix) shares = tierce_fit_get_shares (fit, 0, excerpt->n_frames, NULL);

      if (is_lost (excerpt, mix, shares, source, &rows) && !solo_returns (excerpt, mix, &rows))
        return 1u << source;
    }
  return 0;
}
