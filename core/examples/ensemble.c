#include "core/examples/ensemble.h"

#include "core/audio/encode.h"
#include "core/base/parallel.h"
#include "core/formats/labels.h"

/* A mark goes on for this long after its last note, and the sound has died away by then. */
#define RING_SECONDS 0.5

typedef struct
{
  const TierceEnsemble *ensemble;
  gsize n_frames;
  TierceMatrix *sounds[TIERCE_ENSEMBLE_SIZE];
  double ends_seconds[TIERCE_ENSEMBLE_SIZE][G_N_ELEMENTS (((TierceEnsemblePart *) NULL)->phrases)];
} Performance;

static double
get_bar_seconds (const TierceEnsemble *self)
{
  return 4 * self->beat_seconds;
}

static void
perform_part (gsize index, gpointer user_data)
{
  Performance *performance = user_data;
  const TierceEnsemble *ensemble = performance->ensemble;
  const TierceEnsemblePart *part = &ensemble->parts[index];
  const double seconds = (double) performance->n_frames / TIERCE_SYNTH_RATE;
  g_autoptr (GRand) generator = g_rand_new_with_seed ((guint32) index);
  TierceMatrix *sound = performance->sounds[index] = tierce_matrix_new (performance->n_frames, 2);

  for (gsize i = 0; part->phrases[i].notes != NULL; i++)
    {
      g_autoptr (TierceMatrix) phrase = tierce_matrix_new (sound->n_rows, 2);
      g_auto (GStrv) lines = g_strsplit (part->phrases[i].notes, "|", -1);
      double stop = 0.0;

      for (char **line = lines; *line != NULL; line++)
        stop = tierce_synth_play (phrase, &part->voice, *line,
                                  part->phrases[i].bar * get_bar_seconds (ensemble),
                                  ensemble->beat_seconds, generator);

      const double end =
          stop + get_bar_seconds (ensemble) > seconds ? seconds : stop + RING_SECONDS;

      tierce_synth_reverberate (phrase);
      for (gsize frame = 0; frame < (gsize) (end * TIERCE_SYNTH_RATE); frame++)
        {
          const double fade = MIN ((end - (double) frame / TIERCE_SYNTH_RATE) / RING_SECONDS, 1.0);

          for (gsize channel = 0; channel < 2; channel++)
            tierce_matrix_row (sound, frame)[channel] +=
                (float) fade * tierce_matrix_row (phrase, frame)[channel];
        }
      performance->ends_seconds[index][i] = end;
    }
}

static gboolean
write_sound (const TierceMatrix *sound, TierceOutput *output, const char *folder, const char *name,
             GError **error)
{
  g_autoptr (TierceRecording) recording = tierce_recording_new (TIERCE_SYNTH_RATE, 2);
  g_autofree char *path = g_strdup_printf ("%s/%s.wav", folder, name);

  return tierce_recording_append (recording, sound->values, sound->n_rows, error)
         && tierce_encode (recording, output, path, TIERCE_AUDIO_FORMAT_WAV_FLOAT, error);
}

gboolean
tierce_ensemble_add_source (TierceMatrix *mix, const TierceMatrix *sound, const char *name,
                            TierceOutput *output, const char *folder, GError **error)
{
  g_autofree char *sources_folder = g_build_filename (folder, "sources", NULL);

  for (gsize i = 0; i < tierce_matrix_get_size (mix); i++)
    mix->values[i] += sound->values[i];
  return write_sound (sound, output, sources_folder, name, error);
}

gboolean
tierce_ensemble_write (const TierceEnsemble *self, TierceMatrix *mix, TierceOutput *output,
                       const char *folder, GError **error)
{
  g_autofree char *marks_path = g_build_filename (folder, "marks.txt", NULL);
  g_autoptr (GArray) labels = tierce_labels_new ();
  Performance performance = { self, mix->n_rows };
  gboolean written = TRUE;

  tierce_parallel_for (TIERCE_ENSEMBLE_SIZE, perform_part, &performance);
  for (gsize index = 0; index < TIERCE_ENSEMBLE_SIZE; index++)
    {
      const TierceEnsemblePart *part = &self->parts[index];
      g_autoptr (TierceMatrix) sound = performance.sounds[index];

      for (gsize i = 0; part->phrases[i].notes != NULL; i++)
        tierce_labels_add (labels, part->phrases[i].bar * get_bar_seconds (self),
                           performance.ends_seconds[index][i], part->name);
      written =
          written && tierce_ensemble_add_source (mix, sound, part->name, output, folder, error);
    }

  g_autoptr (GBytes) marks = tierce_labels_encode (labels);

  return written && write_sound (mix, output, folder, "mix", error)
         && tierce_output_add_bytes (output, marks_path, marks, error);
}
