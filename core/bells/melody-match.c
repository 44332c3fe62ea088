/* An edit distance from the query to any passage, with a lane of the table for each transposition.
 * Comparing keys, not intervals, makes a wrong note one error instead of two. */
#include "core/bells/melody-match.h"

#define N_LANES 16
#define N_DISTANCES (2 * (TIERCE_MAX_KEY + 2 * N_LANES))
#define UNISON (N_DISTANCES / 2)

#define COST_DOUBT 1    /* A bell between two keys. */
#define COST_PASSING 2  /* Left out. */
#define COST_ORNAMENT 4 /* Taken for the tune. Leaving it out is free. */
#define COST_OCTAVE 5
#define COST_NEAR 9 /* Up to a tone out. */
#define COST_WRONG 10
#define COST_GAP 11 /* A note that only one side has. */

#define MIN_SCORE 0.6
#define OPENING_PROMINENCE 0.1 /* People remember a tune by its opening. */

typedef struct
{
  const TierceMelodyNote *notes;
  guint n_notes;
  const TierceQuery *query;
  int lowest_shift; /* Lane i moves the query up by this plus i. */
  gboolean is_backwards;
} Scan;

typedef struct
{
  int cost;
  guint last;    /* How many notes the scan had passed at the first passage of that cost. */
  guint n_times; /* How many such passages there are. */
  int lowest_shift;
} Best;

/* By whether octaves count, by a note's leaning, and by how far the query is above the note. */
static gint16 pair_costs[2][3][N_DISTANCES];

static gint16
get_pair_cost (gboolean has_octaves, int leaning, int distance)
{
  const int folded = (distance % 12 + 18) % 12 - 6;
  const gboolean other_octave = has_octaves && folded != distance;

  if (folded == 0 || folded == leaning)
    return (folded != 0 ? COST_DOUBT : 0) + (other_octave ? COST_OCTAVE : 0);
  return ABS (folded) <= 2 && !other_octave ? COST_NEAR : COST_WRONG;
}

static gpointer
fill_pair_costs (gpointer unused)
{
  for (int has_octaves = 0; has_octaves < 2; has_octaves++)
    for (int leaning = -1; leaning <= 1; leaning++)
      for (int i = 0; i < N_DISTANCES; i++)
        pair_costs[has_octaves][leaning + 1][i] = get_pair_cost (has_octaves, leaning, i - UNISON);
  return NULL;
}

static inline gint16
least (gint16 a, gint16 b)
{
  return MIN (a, b);
}

/* Row i of @table is the cost of the first i keys, ending at the note before @note. Moves it on by
 * @note, and returns the least cost of the whole query. */
static int
advance (const Scan *scan, const TierceMelodyNote *note, gint16 table[][N_LANES])
{
  static const gint16 skip_costs[] = {
    [TIERCE_ROLE_TUNE] = COST_GAP, [TIERCE_ROLE_PASSING] = COST_PASSING, [TIERCE_ROLE_ORNAMENT] = 0
  };
  const guint n_keys = scan->query->n_keys;
  const gint16 *costs = pair_costs[scan->query->has_octaves != FALSE][note->leaning + 1];
  const gint16 doubt = note->role == TIERCE_ROLE_ORNAMENT ? COST_ORNAMENT : 0;
  gint16 diagonal[N_LANES] = { 0 };
  gint16 above[N_LANES] = { 0 };
  gint16 best = G_MAXINT16;

  for (guint i = 0; i < n_keys; i++)
    {
      const int key = scan->query->keys[scan->is_backwards ? n_keys - 1 - i : i];
      const gint16 skip = i + 1 < n_keys ? skip_costs[note->role] : COST_GAP;
      const int distance = UNISON + key + scan->lowest_shift - note->key;
      gint16 pair[N_LANES];

      memcpy (pair, costs + CLAMP (distance, 0, N_DISTANCES - N_LANES), sizeof pair);
      for (int lane = 0; lane < N_LANES; lane++)
        {
          const gint16 before = table[i][lane];

          above[lane] = least (least (diagonal[lane] + pair[lane] + doubt, before + skip),
                               above[lane] + COST_GAP);
          table[i][lane] = above[lane];
          diagonal[lane] = before;
        }
    }
  for (int lane = 0; lane < N_LANES; lane++)
    best = least (best, above[lane]);
  return best;
}

/* Improves @best. Backwards, it stops at the first passage that does. */
static void
run_scan (const Scan *scan, Best *best)
{
  gint16 table[TIERCE_MAX_QUERY_NOTES][N_LANES];

  for (guint i = 0; i < scan->query->n_keys; i++)
    for (int lane = 0; lane < N_LANES; lane++)
      table[i][lane] = (gint16) ((i + 1) * COST_GAP);
  for (guint i = 0; i < scan->n_notes; i++)
    {
      const int cost =
          advance (scan, &scan->notes[scan->is_backwards ? scan->n_notes - 1 - i : i], table);

      if (cost < best->cost)
        {
          *best = (Best){ cost, i, 1, scan->lowest_shift };
          if (scan->is_backwards)
            return;
        }
      else if (cost == best->cost)
        {
          best->n_times++;
          if (i < best->last)
            *best = (Best){ cost, i, best->n_times, scan->lowest_shift };
        }
    }
}

/* Tries every shift that puts the query's middle key among the melody's. */
static Best
find_best (Scan scan)
{
  Best best = { G_MAXINT };
  int lowest = TIERCE_MAX_KEY;
  int highest = 0;
  int sum = 0;

  for (guint i = 0; i < scan.n_notes; i++)
    {
      lowest = MIN (lowest, scan.notes[i].key);
      highest = MAX (highest, scan.notes[i].key);
    }
  for (guint i = 0; i < scan.query->n_keys; i++)
    sum += scan.query->keys[i];

  /* A wrong note may have drawn the middle a little way out. */
  const int margin = 3;
  const int middle = sum / (int) MAX (scan.query->n_keys, 1);
  const int last_shift = highest + margin - middle;

  scan.lowest_shift = lowest - margin - middle;
  do
    {
      run_scan (&scan, &best);
      scan.lowest_shift += N_LANES;
    }
  while (scan.query->has_octaves && scan.lowest_shift <= last_shift);
  return best;
}

gboolean
tierce_melody_match (const GArray *melody, const TierceQuery *query, TierceMatch *match)
{
  static GOnce once = G_ONCE_INIT;
  const TierceMelodyNote *notes = (const TierceMelodyNote *) melody->data;

  g_once (&once, fill_pair_costs, NULL);
  if (melody->len == 0)
    return FALSE;

  const Best end = find_best ((Scan){ notes, melody->len, query });

  match->score = 1.0 - (double) end.cost / (COST_GAP * query->n_keys);
  if (match->score < MIN_SCORE)
    return FALSE;

  /* The same search, back from the passage's end, finds its start. */
  const Scan back = { notes, end.last + 1, query, end.lowest_shift, TRUE };
  Best start = { end.cost + 1, end.last };
  guint n_before = 0;
  guint n_plain = 0;

  run_scan (&back, &start);
  for (guint i = 0; i < melody->len; i++)
    {
      n_plain += notes[i].role != TIERCE_ROLE_ORNAMENT;
      n_before += notes[i].role == TIERCE_ROLE_TUNE && i < end.last - start.last;
    }
  match->prominence =
      (double) end.n_times / MAX (n_plain, 1) + (n_before == 0 ? OPENING_PROMINENCE : 0);
  match->start_seconds = notes[end.last - start.last].seconds;
  match->end_seconds = notes[end.last].seconds;
  return TRUE;
}

int
tierce_match_compare (const TierceMatch *a, const TierceMatch *b)
{
  if (a->score != b->score)
    return a->score > b->score ? -1 : 1;
  return (a->prominence < b->prominence) - (a->prominence > b->prominence);
}
