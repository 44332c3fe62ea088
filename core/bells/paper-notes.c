/* Section 3: the likeliest sequence of notes and rests, by dynamic programming.
 *
 * A state is a bell's index, or the number of bells for a rest. */
#include <math.h>

#include "core/bells/paper-private.h"
#include "core/dsp/median.h"

#define CERTAIN_QUANTILE 0.9     /* Of the onsets' best matches: c in eq. 7. */
#define SUBTRACTION_SECONDS 0.06 /* Sigma in eq. 9. */
#define SUBTRACTION_REACH 4.0    /* In sigmas. */
#define PROXIMITY_CENTS 700.0    /* The deviation of R in eq. 10. */
#define REST_PROXIMITY 0.3       /* What a rest has for R, as a share of its mean. */
#define LEAST_PROBABILITY 1e-12

typedef struct
{
  const TiercePaperSpectrogram *spectrogram;
  const GPtrArray *bells;
  const GArray *onsets;
  gboolean subtracts;
  gsize n_bells;
  TierceMatrix *spectra;   /* Bins x bells. */
  TierceMatrix *rises;     /* Onsets x bins. */
  TierceMatrix *matches;   /* Onsets x bells: the dot products of eq. 7. */
  TierceMatrix *proximity; /* States x states, from the row to the column. */
  double certain_match;
} Chain;

static void
chain_clear (Chain *self)
{
  tierce_matrix_unref (self->spectra);
  tierce_matrix_unref (self->rises);
  tierce_matrix_unref (self->matches);
  tierce_matrix_unref (self->proximity);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Chain, chain_clear)

static const TiercePaperOnset *
get_onset (const Chain *self, gsize index)
{
  return &g_array_index (self->onsets, TiercePaperOnset, index);
}

static void
measure_matches (Chain *self)
{
  const gsize n_bins = self->spectrogram->deltas->n_columns;
  g_autofree float *best_matches = g_new (float, self->onsets->len);

  self->spectra = tierce_matrix_new (n_bins, self->n_bells);
  for (gsize j = 0; j < self->n_bells; j++)
    {
      const TiercePaperBell *bell = self->bells->pdata[j];

      for (gsize bin = 0; bin < n_bins; bin++)
        tierce_matrix_row (self->spectra, bin)[j] = bell->spectrum[bin];
    }
  self->rises = tierce_matrix_new (self->onsets->len, n_bins);
  for (gsize i = 0; i < self->onsets->len; i++)
    tierce_paper_spectrogram_read_rise (
        self->spectrogram,
        tierce_paper_spectrogram_find_frame (self->spectrogram, get_onset (self, i)->position),
        tierce_matrix_row (self->rises, i));
  self->matches = tierce_matrix_multiply (self->rises, self->spectra);
  for (gsize i = 0; i < self->onsets->len; i++)
    {
      float best = G_MINFLOAT;

      for (gsize j = 0; j < self->n_bells; j++)
        best = MAX (best, tierce_matrix_row (self->matches, i)[j]);
      best_matches[i] = best;
    }
  self->certain_match = tierce_quantile (best_matches, self->onsets->len, CERTAIN_QUANTILE);
}

/* After a rest, every bell is as near as the average. */
static TierceMatrix *
make_proximity (const GPtrArray *bells, double deviation_cents)
{
  const gsize rest = bells->len;
  TierceMatrix *proximity = tierce_matrix_new (rest + 1, rest + 1);
  double mean = 0.0;

  for (gsize k = 0; k < rest; k++)
    for (gsize j = 0; j < rest; j++)
      {
        const TiercePaperBell *from = bells->pdata[k];
        const TiercePaperBell *to = bells->pdata[j];
        const double leap =
            (to->partial_bins[0] - from->partial_bins[0]) * PAPER_STEP_CENTS / deviation_cents;
        const double nearness = exp (-0.5 * leap * leap);

        tierce_matrix_row (proximity, k)[j] = (float) nearness;
        mean += nearness / (double) (rest * rest);
      }
  for (gsize k = 0; k <= rest; k++)
    {
      tierce_matrix_row (proximity, rest)[k] = (float) mean;
      tierce_matrix_row (proximity, k)[rest] = (float) (REST_PROXIMITY * mean);
    }
  return proximity;
}

/* Eq. 9: the matches at onset @i once each bell in turn is taken to have sounded at the one before.
 * Returns: bells before x bells now; NULL if that onset is too long ago to matter. */
static TierceMatrix *
match_after_subtraction (const Chain *self, gsize i)
{
  if (i == 0 || !self->subtracts)
    return NULL;

  const double gap = (double) (get_onset (self, i)->position - get_onset (self, i - 1)->position)
                     / self->spectrogram->rate / SUBTRACTION_SECONDS;

  if (gap > SUBTRACTION_REACH)
    return NULL;

  const float lingering = (float) exp (-0.5 * gap * gap);
  const float *before = tierce_matrix_row (self->rises, i - 1);
  const float *now = tierce_matrix_row (self->rises, i);
  g_autoptr (TierceMatrix) left = tierce_matrix_new (self->n_bells, self->rises->n_columns);

  for (gsize k = 0; k < self->n_bells; k++)
    {
      const TiercePaperBell *bell = self->bells->pdata[k];

      for (gsize bin = 0; bin < left->n_columns; bin++)
        tierce_matrix_row (left, k)[bin] =
            MAX (now[bin] - lingering * bell->spectrum[bin] * before[bin], 0.0f);
    }
  return tierce_matrix_multiply (left, self->spectra);
}

/* Eq. 8 and 10: writes the probability of each state at onset @i, after the state @from.
 * @subtracted is that onset's result from match_after_subtraction(). */
static void
get_probabilities (const Chain *self, gsize i, gsize from, const TierceMatrix *subtracted,
                   double *probabilities)
{
  const gsize rest = self->n_bells;
  const double struck = get_onset (self, i)->probability;
  const float *matches = subtracted != NULL && from != rest ? tierce_matrix_row (subtracted, from)
                                                            : tierce_matrix_row (self->matches, i);
  const float *proximity = tierce_matrix_row (self->proximity, from);

  probabilities[rest] = (1.0 - struck) * proximity[rest];
  for (gsize j = 0; j < rest; j++)
    {
      probabilities[j] = struck * proximity[j] * MIN (matches[j] / self->certain_match, 1.0);
      probabilities[rest] *= 1.0 - MIN (probabilities[j], 1.0);
    }
}

/* Eq. 6. Returns: the state at each onset. */
static gsize *
find_path (const Chain *self, const TierceProgress *progress, GError **error)
{
  const gsize n_onsets = self->onsets->len;
  const gsize n_states = self->n_bells + 1;
  g_autofree guint16 *origins = g_new0 (guint16, n_onsets * n_states);
  g_autofree double *totals = g_new0 (double, n_states);
  g_autofree double *next = g_new (double, n_states);
  g_autofree double *probabilities = g_new (double, n_states);

  for (gsize i = 0; i < n_onsets; i++)
    {
      if (!tierce_progress_step (progress, (double) i / (double) n_onsets, error))
        return NULL;

      g_autoptr (TierceMatrix) subtracted = match_after_subtraction (self, i);

      for (gsize to = 0; to < n_states; to++)
        next[to] = -INFINITY;
      /* The piece starts from a rest. */
      for (gsize from = i == 0 ? self->n_bells : 0; from < n_states; from++)
        {
          get_probabilities (self, i, from, subtracted, probabilities);
          for (gsize to = 0; to < n_states; to++)
            {
              const double total = totals[from] + log (probabilities[to] + LEAST_PROBABILITY);

              if (total > next[to])
                {
                  next[to] = total;
                  origins[i * n_states + to] = (guint16) from;
                }
            }
        }
      memcpy (totals, next, n_states * sizeof (double));
    }

  gsize *path = g_new0 (gsize, n_onsets);
  gsize state = 0;

  for (gsize other = 1; other < n_states; other++)
    if (totals[other] > totals[state])
      state = other;
  for (gsize i = n_onsets; i-- > 0;)
    {
      path[i] = state;
      state = origins[i * n_states + state];
    }
  return path;
}

/* The paper gives no confidence. Ours is the note's share against its best rival, bell or rest. */
static void
add_note (const Chain *self, const gsize *path, gsize i, TierceScore *score)
{
  const gsize rest = self->n_bells;
  g_autoptr (TierceMatrix) subtracted = match_after_subtraction (self, i);
  g_autofree double *probabilities = g_new (double, rest + 1);
  TierceNote *note = tierce_score_add_note (score, get_onset (self, i)->position,
                                            tierce_score_bell (score, path[i])->id);

  get_probabilities (self, i, i > 0 ? path[i - 1] : rest, subtracted, probabilities);

  const double own = probabilities[path[i]] + LEAST_PROBABILITY;
  double rival = probabilities[rest];

  probabilities[path[i]] = 0.0;
  for (guint place = 0; place < TIERCE_N_ALTERNATIVES; place++)
    {
      gsize best = 0;

      for (gsize j = 1; j < rest; j++)
        if (probabilities[j] > probabilities[best])
          best = j;
      if (probabilities[best] > 0.0)
        note->alternatives[place] = tierce_score_bell (score, best)->id;
      rival = MAX (rival, probabilities[best]);
      probabilities[best] = 0.0;
    }
  note->confidence = (float) (own / (own + rival));
  note->strength = tierce_matrix_row (self->matches, i)[path[i]];
}

gboolean
tierce_paper_choose_notes (const TiercePaperSpectrogram *spectrogram, const GPtrArray *bells,
                           const GArray *onsets, TierceBellPaperVariant variant, TierceScore *score,
                           const TierceProgress *progress, GError **error)
{
  if (bells->len == 0 || onsets->len == 0)
    return TRUE;

  g_auto (Chain) chain = { spectrogram, bells, onsets, variant != TIERCE_BELL_PAPER_NO_SUBTRACTION,
                           bells->len };

  measure_matches (&chain);
  chain.proximity = make_proximity (
      bells, variant == TIERCE_BELL_PAPER_NO_PROXIMITY ? INFINITY : PROXIMITY_CENTS);

  g_autofree gsize *path = find_path (&chain, progress, error);

  for (gsize i = 0; path != NULL && i < chain.onsets->len; i++)
    if (path[i] < chain.n_bells)
      add_note (&chain, path, i, score);
  return path != NULL;
}
