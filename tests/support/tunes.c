#include "tests/support/tunes.h"

#include <math.h>

#include "core/bells/tuning.h"

#define RATE 44100
#define BARS_PER_PHRASE 4
#define MAX_PHRASE_NOTES 32
#define N_PHRASES 4
#define LOWEST_DEGREE (-3) /* Fourteen bells, from the fifth below the key note. */
#define N_DEGREES 14
#define ORNAMENT_SECONDS 0.07
#define ORNAMENT_CHANCE 0.15 /* On notes of a beat or more. */
#define BELL_ERROR_SEMITONES 0.2

struct _Tunes
{
  char *path;
  GRand *random;
  GPtrArray *keys; /* For each tune, an array of int. */
  guint n_notes;
};

typedef struct
{
  guint n_notes;
  int degrees[MAX_PHRASE_NOTES];
  int eighths[MAX_PHRASE_NOTES];
} Phrase;

static void
add_key (TierceScore *score, double key, double seconds)
{
  const double pitch_hz = tierce_key_to_hz (key);
  guint id = 0;

  for (guint i = 0; i < score->bells->len; i++)
    if (tierce_score_bell (score, i)->pitch_hz == pitch_hz)
      id = tierce_score_bell (score, i)->id;
  tierce_score_add_note (score, llround (seconds * score->rate),
                         id != 0 ? id : tierce_score_add_bell (score, pitch_hz)->id);
}

TierceScore *
tune_from_keys (const double *keys, guint n_notes, double step_seconds)
{
  TierceScore *score = tierce_score_new (RATE);

  for (guint i = 0; i < n_notes; i++)
    add_key (score, keys[i], 1.0 + i * step_seconds);
  tierce_score_sort (score);
  return score;
}

/* As in folk song and hymns, most moves are steps, a leap turns back, a run goes on, the line keeps
 * to the middle, and a beat favours the bar's chord. */
static int
choose_degree (GRand *random, int last, int last_move, int chord, gboolean is_on_beat)
{
  static const double by_size[] = { 0.17, 0.27, 0.08, 0.035, 0.012, 0.005, 0.001, 0.004 };
  double total = 0.0;
  int chosen = last;

  for (int degree = LOWEST_DEGREE; degree < LOWEST_DEGREE + N_DEGREES; degree++)
    {
      const int move = degree - last;
      const int in_chord = (degree - chord + 14) % 7;
      double weight = ABS (move) < (int) G_N_ELEMENTS (by_size) ? by_size[ABS (move)] : 0.0;

      weight *= exp (-pow (degree - 3.0, 2.0) / 40.0);
      if (move * last_move > 0)
        weight *= ABS (last_move) == 1 ? 1.4 : 0.5;
      if (is_on_beat && (in_chord == 0 || in_chord == 2 || in_chord == 4))
        weight *= 2.5;
      total += weight;
      if (g_rand_double (random) * total < weight)
        chosen = degree;
    }
  return chosen;
}

/* It ends on a long note, a step on from the one before: the key note, or else the fifth. */
static Phrase
compose_phrase (GRand *random, int beats_per_bar, gboolean is_closed)
{
  static const int progressions[][BARS_PER_PHRASE] = {
    { 0, 3, 4, 0 }, { 0, 4, 0, 4 }, { 0, 5, 1, 4 }, { 0, 0, 3, 4 }, { 4, 0, 3, 4 },
  };
  const int *chords = progressions[g_rand_int_range (random, 0, G_N_ELEMENTS (progressions))];
  Phrase phrase = { 0 };
  int degree = 2 * g_rand_int_range (random, 0, 3);
  int move = 0;

  for (int beat = 0; beat < BARS_PER_PHRASE * beats_per_bar - 3; beat++)
    for (int i = 0, n = g_rand_double (random) < 0.35 ? 2 : 1; i < n; i++)
      {
        move = choose_degree (random, degree, move, chords[beat / beats_per_bar], i == 0) - degree;
        phrase.degrees[phrase.n_notes] = degree += move;
        phrase.eighths[phrase.n_notes++] = 2 / n;
      }

  const int goal = is_closed ? (degree > 3 ? 7 : 0) : (degree > 0 ? 4 : -3);

  phrase.degrees[phrase.n_notes] = goal + (degree >= goal ? 1 : -1);
  phrase.eighths[phrase.n_notes++] = 2;
  phrase.degrees[phrase.n_notes] = goal;
  phrase.eighths[phrase.n_notes++] = 4;
  return phrase;
}

/* Sixteen bars, on a clock of any pitch whose bells are each a little out. */
static TierceScore *
compose (GRand *random, GArray *keys)
{
  static const int scales[][7] = { { 0, 2, 4, 5, 7, 9, 11 }, { 0, 2, 3, 5, 7, 8, 10 } };
  static const char *const forms[] = { "AABA", "AABC", "ABAC", "ABCB", "ABCD" };
  const int *scale = scales[g_rand_double (random) < 0.25];
  const char *form = forms[g_rand_int_range (random, 0, G_N_ELEMENTS (forms))];
  const int beats_per_bar = g_rand_int_range (random, 3, 5);
  const double tonic = g_rand_double_range (random, 72.0, 88.0);
  const double eighth_seconds = 30.0 / g_rand_double_range (random, 70.0, 140.0);
  TierceScore *score = tierce_score_new (RATE);
  Phrase phrases[N_PHRASES];
  int semitones[N_DEGREES + 1];
  double bells[N_DEGREES + 1];
  double seconds = 1.0;

  for (int i = 0; i <= N_DEGREES; i++)
    {
      semitones[i] = scale[(i + LOWEST_DEGREE + 7) % 7] + 12 * ((i + LOWEST_DEGREE + 7) / 7 - 1);
      bells[i] = tonic + semitones[i] + BELL_ERROR_SEMITONES * g_rand_double_range (random, -1, 1);
    }
  for (int i = 0; i < N_PHRASES; i++)
    phrases[i] = compose_phrase (random, beats_per_bar, 'A' + i == form[N_PHRASES - 1]);
  for (const char *part = form; *part != '\0'; part++)
    for (guint i = 0; i < phrases[*part - 'A'].n_notes; i++)
      {
        const Phrase *phrase = &phrases[*part - 'A'];
        const int bell = CLAMP (phrase->degrees[i] - LOWEST_DEGREE, 0, N_DEGREES - 1);
        int n_graces = 0;

        if (phrase->eighths[i] >= 2 && g_rand_double (random) < ORNAMENT_CHANCE)
          n_graces = g_rand_int_range (random, 1, 4);
        for (int grace = 0; grace <= n_graces; grace++)
          add_key (score, bells[bell + (n_graces - grace) % 2], seconds + grace * ORNAMENT_SECONDS);
        g_array_append_val (keys, semitones[bell]);
        seconds += phrase->eighths[i] * eighth_seconds * g_rand_double_range (random, 0.95, 1.05);
      }
  tierce_score_sort (score);
  return score;
}

Tunes *
tunes_new (const char *path, guint n_tunes, guint32 seed)
{
  g_autoptr (TierceCatalogue) catalogue = tierce_catalogue_open (path, TRUE, NULL);
  Tunes *self = g_new0 (Tunes, 1);

  self->path = g_strdup (path);
  self->random = g_rand_new_with_seed (seed);
  self->keys = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  for (guint i = 0; i < n_tunes; i++)
    {
      GArray *keys = g_array_new (FALSE, FALSE, sizeof (int));
      g_autoptr (TierceScore) score = compose (self->random, keys);
      g_autofree char *name = g_strdup_printf ("/tunes/%u.wav", i);

      g_ptr_array_add (self->keys, keys);
      self->n_notes += score->notes->len;
      g_assert_true (
          tierce_catalogue_store (catalogue, name, score, TIERCE_ORIGIN_TRANSCRIBED, NULL, NULL));
    }
  return self;
}

void
tunes_free (Tunes *self)
{
  g_free (self->path);
  g_rand_free (self->random);
  g_ptr_array_unref (self->keys);
  g_free (self);
}

double
tunes_get_mean_notes (const Tunes *self)
{
  return (double) self->n_notes / self->keys->len;
}

static TierceQuery
make_query (GRand *random, const GArray *keys, const TuneTrial *trial)
{
  const int n_notes = (int) trial->n_notes;
  const int start = trial->is_opening ? 0 : g_rand_int_range (random, 0, (int) keys->len - n_notes);
  const int tonic = g_rand_int_range (random, 55, 72);
  const int place = g_rand_int_range (random, trial->slip == SLIP_MISSING, n_notes);
  const int error = g_rand_int_range (random, 1, trial->slip == SLIP_FAR ? 8 : 3)
                    * (g_rand_boolean (random) ? 1 : -1);
  TierceQuery query = { .n_keys = trial->n_notes, .has_octaves = trial->has_octaves };

  for (int i = 0; i < n_notes; i++)
    {
      const int from = i + (trial->slip == SLIP_MISSING && i >= place)
                       - (trial->slip == SLIP_EXTRA && i > place);
      const gboolean is_wrong =
          i == place && trial->slip != SLIP_NONE && trial->slip != SLIP_MISSING;
      const int key = tonic + g_array_index (keys, int, start + from) + (is_wrong ? error : 0);

      query.keys[i] = trial->has_octaves ? key : 60 + key % 12;
    }
  return query;
}

TuneResult
tunes_try (Tunes *self, const TuneTrial *trial, guint n_queries)
{
  TuneResult result = { 0 };

  for (guint i = 0; i < n_queries; i++)
    {
      const int tune = g_rand_int_range (self->random, 0, (int) self->keys->len);
      const TierceQuery query = make_query (self->random, self->keys->pdata[tune], trial);
      g_autofree char *name = g_strdup_printf ("/tunes/%d.wav", tune);
      g_autoptr (GTimer) timer = g_timer_new ();
      g_autoptr (TierceCatalogue) catalogue = tierce_catalogue_open (self->path, FALSE, NULL);
      g_autoptr (GArray) hits = tierce_catalogue_search (catalogue, &query, 5, NULL, NULL);
      const double seconds = g_timer_elapsed (timer, NULL);

      for (guint rank = 0; rank < hits->len; rank++)
        if (g_str_equal (g_array_index (hits, TierceEntry, rank).path, name))
          {
            result.first += (rank == 0) / (double) n_queries;
            result.first_five += 1.0 / n_queries;
          }
      result.mean_seconds += seconds / n_queries;
      result.worst_seconds = MAX (result.worst_seconds, seconds);
    }
  return result;
}
