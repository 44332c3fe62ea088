#include "core/organ/sample-set.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/organ/sampler.h"

#define MAX_WARNINGS 20

typedef struct
{
  TierceSampler *sampler;
  TiercePipes *pipes;
  guint n_unusable;
  GError *first_fault;
} Lesson;

gboolean
tierce_sample_set_sniff (const char *path)
{
  const char *dot = strrchr (path, '.');

  return dot != NULL
         && (g_ascii_strcasecmp (dot, ".organ") == 0 || g_ascii_strcasecmp (dot, ".orgue") == 0);
}

/* A key that lacks one of its ranks is better filled in from its neighbours than learnt. */
static gboolean
learn_key (Lesson *lesson, const TierceSampledPipe *pipes, guint n_pipes,
           const TierceProgress *progress, GError **error)
{
  g_autoptr (TierceRecording) recording = tierce_recording_new (TIERCE_SAMPLER_RATE, 1);
  g_autofree float *sound = g_new0 (float, TIERCE_SAMPLER_FRAMES);
  gsize n_frames = TIERCE_SAMPLER_FRAMES;

  for (guint i = 0; i < n_pipes; i++)
    if (!tierce_sampler_add (lesson->sampler, &pipes[i], sound, &n_frames, progress, error))
      return FALSE;

  const TierceScaleNote note = { pipes->key, { 0, (gint64) n_frames } };

  return tierce_recording_append (recording, sound, n_frames, error)
         && tierce_pipes_measure (lesson->pipes, recording, &note, 1, progress, error);
}

static gboolean
learn_keys (Lesson *lesson, const GArray *plan, const TierceProgress *progress, GError **error)
{
  const TierceSampledPipe *pipes = (const TierceSampledPipe *) plan->data;

  for (guint first = 0, end = 0; first < plan->len; first = end)
    {
      while (end < plan->len && pipes[end].key == pipes[first].key)
        end++;

      const TierceProgress slice =
          tierce_progress_slice (progress, (double) first / plan->len, (double) end / plan->len);

      lesson->n_unusable += !learn_key (lesson, pipes + first, end - first, &slice,
                                        lesson->first_fault == NULL ? &lesson->first_fault : NULL);
      if (!tierce_progress_step (&slice, 1.0, error))
        return FALSE;
    }
  return TRUE;
}

static gboolean
learn_stop (TierceSampler *sampler, const TierceSamplePlan *plan, guint index, GPtrArray *remarks,
            const TierceProgress *progress, GError **error)
{
  g_autoptr (TiercePipes) pipes = tierce_pipes_new ();
  g_autofree char *label = tierce_organ_dup_label (plan->organ, index);
  Lesson lesson = { sampler, pipes };
  const gboolean finished = learn_keys (&lesson, plan->pipes->pdata[index], progress, error);
  g_autoptr (GError) fault = lesson.first_fault;

  if (!finished)
    return FALSE;
  if (tierce_pipes_count_heard (pipes) == 0)
    {
      tierce_warn (remarks, _ ("“%s” is left out. %s"), label,
                   fault != NULL ? fault->message : _ ("Its samples are silent."));
      return TRUE;
    }
  if (fault != NULL)
    tierce_warn (remarks,
                 ngettext ("%u key of “%s” is filled in from its neighbours. %s",
                           "%u keys of “%s” are filled in from their neighbours. %s",
                           lesson.n_unusable),
                 lesson.n_unusable, label, fault->message);
  tierce_organ_set_pipes (plan->organ, index, pipes);
  return TRUE;
}

static gboolean
learn_stops (TierceSampleFiles *files, const TierceSamplePlan *plan, GPtrArray *remarks,
             const TierceProgress *progress, GError **error)
{
  g_autoptr (TierceSampler) sampler = tierce_sampler_new (files);
  const guint n_stops = plan->pipes->len;

  for (guint i = 0; i < n_stops; i++)
    {
      const TierceProgress slice =
          tierce_progress_slice (progress, (double) i / n_stops, (i + 1.0) / n_stops);

      if (!learn_stop (sampler, plan, i, remarks, &slice, error))
        return FALSE;
    }
  if (tierce_organ_count_taught (plan->organ) == 0)
    return tierce_fail (error, TIERCE_ERROR_INVALID, _ ("No stop could be learnt. %s"),
                        (const char *) remarks->pdata[remarks->len - 1]);
  for (guint i = n_stops; i-- > 0;)
    if (tierce_organ_get_stop (plan->organ, i)->pipes == NULL)
      tierce_organ_remove_stop (plan->organ, i);
  return TRUE;
}

static void
pass_on (const GPtrArray *remarks, const char *path, GPtrArray *warnings)
{
  for (guint i = 0; i < MIN (remarks->len, MAX_WARNINGS); i++)
    tierce_warn_at (warnings, path, 0, "%s", (const char *) remarks->pdata[i]);
  if (remarks->len > MAX_WARNINGS)
    tierce_warn_at (warnings, path, 0,
                    ngettext ("There is %u more such fault.", "There are %u more such faults.",
                              remarks->len - MAX_WARNINGS),
                    remarks->len - MAX_WARNINGS);
}

TierceOrgan *
tierce_sample_set_learn (const char *path, GPtrArray *warnings, const TierceProgress *progress,
                         GError **error)
{
  g_autoptr (TierceSampleFiles) files = tierce_sample_files_open (path, warnings, progress, error);
  g_autoptr (GPtrArray) remarks = tierce_warnings_new ();
  g_autoptr (TierceSamplePlan) plan = NULL;
  g_autofree char *stem = tierce_path_get_stem (path);

  if (files == NULL)
    return NULL;
  plan =
      tierce_sample_plan_new (tierce_sample_files_get_definition (files), remarks, progress, error);
  if (plan == NULL || !learn_stops (files, plan, remarks, progress, error))
    {
      tierce_error_name_file (error, path);
      return NULL;
    }
  pass_on (remarks, path, warnings);
  if (*tierce_organ_get_name (plan->organ) == '\0')
    tierce_organ_set_name (plan->organ, stem);
  return tierce_organ_ref (plan->organ);
}
