#include "core/bells/strikes.h"

#include <math.h>

#include "core/base/parallel.h"
#include "core/bells/finder.h"
#include "core/bells/measure.h"
#include "core/bells/picking.h"

/* A longer recording is cut into equal passages, and heard twice: for its bells, then its notes. */
#define PASSAGE_SECONDS 60
#define ANALYSIS_SHARE 0.7 /* Of the time that a passage takes. */
#define UNPROVEN_CONFIDENCE 0.55f
#define MAX_STRENGTH 8.0f

/* What is remembered of a bell from passage to passage. */
typedef struct
{
  guint n_blows; /* From which its partials were measured. */
  float force;   /* Of the usual one. */
} Measured;

typedef struct
{
  const TierceRecording *recording;
  TierceScore *score;
  guint n_confirmed;  /* The score's first notes. */
  Measured *measured; /* For each of the score's bells, in their order. */
  guint n_passages;
  gboolean is_trusting; /* The user has chosen a profile, and so says that there are bells. */
} Job;

static TierceSpan
get_span (const Job *job, guint index)
{
  const gint64 n_frames = tierce_recording_get_n_frames (job->recording);

  return (TierceSpan){ n_frames * index / job->n_passages,
                       n_frames * (index + 1) / job->n_passages };
}

static void
add_hints (GArray *hints, const TiercePassage *passage, const GArray *notes, guint count,
           gboolean is_struck)
{
  for (guint i = 0; i < count; i++)
    {
      const TierceNote *note = &g_array_index (notes, TierceNote, i);
      const TierceHint hint = { tierce_passage_find_strike (passage, note->onset), note->bell_id,
                                is_struck };

      if (hint.frame >= 0)
        g_array_append_val (hints, hint);
    }
}

static GArray *
collect_hints (const Job *job, const TiercePassage *passage)
{
  GArray *hints = g_array_new (FALSE, FALSE, sizeof (TierceHint));

  add_hints (hints, passage, job->score->rejected, job->score->rejected->len, FALSE);
  add_hints (hints, passage, job->score->notes, job->n_confirmed, TRUE);
  return hints;
}

/* A bell keeps the sound that it has in the passage where it is struck most. */
static void
store_bell (Job *job, const TiercePassage *passage, const GArray *templates, const GArray *blows,
            guint index)
{
  const TierceTemplate *template = tierce_template (templates, index);
  TierceBell *bell = template->id != 0 ? tierce_score_bell (job->score, index)
                                       : tierce_score_add_bell (job->score, template->pitch_hz);
  guint n_blows = 0;

  for (guint i = 0; i < blows->len; i++)
    n_blows += tierce_blow (blows, i)->bell == index;
  if (n_blows <= job->measured[index].n_blows)
    return;
  g_clear_pointer (&bell->spectrum, tierce_matrix_unref);
  bell->spectrum = tierce_template_dup_spectrum (template, passage);
  job->measured[index] =
      (Measured){ n_blows, tierce_measure_partials (passage, templates, blows, index, bell) };
}

static gboolean
learn_bells (Job *job, const TiercePassage *passage, const TierceProgress *progress, GError **error)
{
  g_autoptr (GArray) templates = tierce_templates_load (job->score, passage);
  g_autoptr (GArray) hints = collect_hints (job, passage);

  if (!tierce_find_bells (passage, templates, &job->score->profile, job->is_trusting, hints,
                          progress, error))
    return FALSE;

  g_autoptr (TierceMatrix) activations = tierce_templates_activate (templates, passage);
  g_autoptr (GArray) blows = tierce_pick_blows (passage, templates, activations, hints);

  for (guint k = 0; k < templates->len; k++)
    store_bell (job, passage, templates, blows, k);
  return TRUE;
}

static int
compare_positions (gconstpointer a, gconstpointer b)
{
  return (*(const gint64 *) a > *(const gint64 *) b) - (*(const gint64 *) a < *(const gint64 *) b);
}

/* Returns: the onset of the strike at @frame, or -1 if it is another passage's. Frames at which
 * strikes are heard together share one. */
static gint64
place_strike (Job *job, const TiercePassage *passage, int frame, gint64 *onsets)
{
  const gint64 last = tierce_recording_get_n_frames (job->recording) - 1;

  for (int t = frame - 1; t <= frame + 1; t++)
    if (onsets[t] != 0)
      return onsets[t] - 1;

  const gint64 measured = tierce_measure_onset (passage, frame);
  const gint64 onset = CLAMP (measured, 0, last);

  /* Two passages may place a strike at their border differently, so both report it. */
  const gint64 slack = passage->rate / 100;

  if (onset < passage->span.start - slack || onset >= passage->span.end + slack)
    return -1;
  onsets[frame] = onset + 1;
  g_array_append_val (job->score->strikes, onset);
  return onset;
}

static void
write_notes (Job *job, const TiercePassage *passage)
{
  g_autoptr (GArray) templates = tierce_templates_load (job->score, passage);
  g_autoptr (GArray) hints = collect_hints (job, passage);
  g_autoptr (TierceMatrix) activations = tierce_templates_activate (templates, passage);
  g_autoptr (GArray) blows = tierce_pick_blows (passage, templates, activations, hints);
  g_autofree gint64 *onsets = g_new0 (gint64, passage->n_frames);

  for (guint i = 0; i < blows->len; i++)
    {
      const TierceBlow *blow = tierce_blow (blows, i);
      const TierceTemplate *template = tierce_template (templates, blow->bell);
      const gint64 onset = place_strike (job, passage, blow->frame, onsets);
      const float usual = job->measured[blow->bell].force;

      if (onset < 0 || blow->is_hinted)
        continue;

      TierceNote *note = tierce_score_add_note (job->score, onset, template->id);

      /* A bell that is heard once matches itself perfectly, whatever it is. */
      const gboolean is_unproven = job->measured[blow->bell].n_blows < 2
                                   && !tierce_score_bell (job->score, blow->bell)->is_kept;

      note->confidence = blow->confidence * (is_unproven ? UNPROVEN_CONFIDENCE : 1.0f);
      if (usual > 0.0f)
        note->strength =
            fminf (tierce_measure_force (passage, template, blow->level) / usual, MAX_STRENGTH);
      tierce_pick_alternatives (passage, templates, blow, note->alternatives);
    }
  for (guint i = 0; i < passage->strikes->len && blows->len > 0; i++)
    place_strike (job, passage, g_array_index (passage->strikes, int, i), onsets);
}

static void
sort_strikes (GArray *strikes)
{
  gint64 *onsets = (gint64 *) strikes->data;
  guint count = 0;

  g_array_sort (strikes, compare_positions);
  for (guint i = 0; i < strikes->len; i++)
    if (count == 0 || onsets[i] != onsets[count - 1])
      onsets[count++] = onsets[i];
  g_array_set_size (strikes, count);
}

/* The passage with the most confirmed notes is heard first, so that the user's bells are known
 * before they can be found under another name. */
static guint
choose_first_passage (const Job *job)
{
  guint best = 0;
  guint most = 0;

  for (guint i = 0; i < job->n_passages; i++)
    {
      const TierceSpan span = get_span (job, i);
      const guint count =
          tierce_score_search (job->score, span.end) - tierce_score_search (job->score, span.start);

      best = count > most ? i : best;
      most = MAX (count, most);
    }
  return best;
}

gboolean
tierce_strikes_transcribe (const TierceRecording *recording, TierceScore *score,
                           const TierceProgress *progress, GError **error)
{
  g_autofree Measured *measured = g_new0 (Measured, MAX (score->bells->len, TIERCE_MAX_BELLS));
  const gsize n_passages = tierce_divide_up (tierce_recording_get_n_frames (recording),
                                             (gsize) PASSAGE_SECONDS * score->rate);
  Job job = { recording,          score,
              score->notes->len,  measured,
              (guint) n_passages, score->profile != TIERCE_PROFILE_AUTOMATIC };

  tierce_score_sort (score);

  const guint first = choose_first_passage (&job);
  const guint n_steps = n_passages > 0 ? 2 * job.n_passages - 1 : 0;

  /* The last passage to be searched for bells is the first to be written. */
  for (guint step = 0; step < n_steps; step++)
    {
      const TierceProgress part =
          tierce_progress_slice (progress, (double) step / n_steps, (step + 1.0) / n_steps);
      const TierceProgress analysing = tierce_progress_slice (&part, 0.0, ANALYSIS_SHARE);
      const TierceProgress learning = tierce_progress_slice (&part, ANALYSIS_SHARE, 1.0);
      g_autoptr (TiercePassage) passage = tierce_passage_new (
          recording, get_span (&job, (first + step) % job.n_passages), &analysing, error);

      if (passage == NULL || (step < n_passages && !learn_bells (&job, passage, &learning, error)))
        return FALSE;
      if (step + 1 >= n_passages && score->bells->len == 0)
        break;
      if (step + 1 >= n_passages)
        write_notes (&job, passage);
    }
  sort_strikes (score->strikes);
  return tierce_progress_step (progress, 1.0, error);
}
