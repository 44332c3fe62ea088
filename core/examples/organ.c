#include "core/audio/encode.h"
#include "core/examples/examples-private.h"
#include "core/examples/pipework.h"
#include "core/formats/labels.h"
#include "core/organ/organ-file.h"

#define BEAT_SECONDS 0.62
#define LEAD_SECONDS 0.8
#define BREATH_SECONDS 0.7
#define ROOM_SECONDS 1.5
#define GAIN 1.5

/* As tierce_pipework_specify() numbers them. */
enum
{
  GREAT,
  SWELL,
  PEDAL,
};

enum
{
  PRINCIPAL,
  ROHRFLOETE,
  OCTAVE,
  MIXTURE,
  GEDACKT,
  GAMBA,
  FLUTE,
  OBOE,
  SUBBASS,
  POSAUNE,
  N_STOPS,
};

typedef struct
{
  guint stops; /* A bit for each. */
  guint tune_manual;
  guint manual; /* Of the inner parts, and coupled to the pedal. */
  const char *tune;
  const char *alto;
  const char *tenor;
  const char *bass;
} Line;

/* The Old Hundredth, from the Genevan Psalter of 1551. */
static const Line hymn[] = {
  { 1 << PRINCIPAL | 1 << SUBBASS, GREAT, GREAT, "G4:2 G4:1 F#4 E4 D4 G4:2 A4 B4",
    "D4:2 D4:1 D4 B3 B3 B3:2 D4 D4", "B3:2 B3:1 A3 G3 F#3 G3:2 F#3 G3",
    "G2:2 G2:1 D2 E2 B2 E2:2 D2 G2" },
  { 1 << GEDACKT | 1 << GAMBA | 1 << FLUTE, SWELL, SWELL, "B4:2 B4:1 B4 A4 G4 C5:2 B4 A4",
    "D4:2 E4:1 D4 D4 B3 E4:2 D4 D4", "G3:2 G3:1 G3 F#3 G3 G3:2 G3 F#3",
    "G2:2 E3:1 B2 D3 E3 C3:2 G2 D3" },
  { 1 << OBOE | 1 << ROHRFLOETE | 1 << SUBBASS, SWELL, GREAT, "G4:2 A4:1 B4 A4 G4 E4:2 F#4 G4",
    "B3:2 D4:1 D4 D4 D4 C4:2 C4 B3", "G3:2 F#3:1 G3 F#3 G3 G3:2 D3 D3",
    "E2:2 D2:1 G2 D3 B2 C3:2 A2 G2" },
  { 1 << PRINCIPAL | 1 << OCTAVE | 1 << MIXTURE | 1 << SUBBASS | 1 << POSAUNE, GREAT, GREAT,
    "D5:2 B4:1 G4 A4 C5 B4:2 A4 G4:4", "G4:2 G4:1 E4 F#4 A4 G4:2 F#4 D4:4",
    "B3:2 D4:1 B3 D4 E4 D4:2 C4 B3:4", "G2:2 G2:1 E2 D2 A2 B2:2 D3 G2:4" },
};

static TiercePerformance *
perform (const TierceOrgan *organ)
{
  TiercePerformance *performance = tierce_performance_new (organ);
  double start = LEAD_SECONDS;

  for (const Line *line = hymn; line < hymn + G_N_ELEMENTS (hymn); line++)
    {
      const double end = tierce_performance_add_melody (performance, line->tune_manual, line->tune,
                                                        start, BEAT_SECONDS);

      tierce_performance_add_melody (performance, line->manual, line->alto, start, BEAT_SECONDS);
      tierce_performance_add_melody (performance, line->manual, line->tenor, start, BEAT_SECONDS);
      tierce_performance_add_melody (performance, PEDAL, line->bass, start, BEAT_SECONDS);
      tierce_performance_couple (performance, PEDAL, line->manual, 0, start, end);
      for (guint stop = 0; stop < N_STOPS; stop++)
        if (line->stops & 1u << stop)
          tierce_performance_draw (performance, stop, start, end);
      start = end + BREATH_SECONDS;
    }
  return performance;
}

static gboolean
add_file (TierceOutput *output, const char *folder, const char *name, GBytes *contents,
          GError **error)
{
  g_autofree char *path = g_build_filename (folder, name, NULL);

  return tierce_output_add_bytes (output, path, contents, error);
}

static gboolean
write_hymn (const TiercePipework *pipework, const TierceOrgan *organ, TierceOutput *output,
            const char *folder, GError **error)
{
  g_autoptr (TiercePerformance) performance = perform (organ);
  g_autoptr (TierceRecording) mix = tierce_pipework_play (pipework, performance, error);
  g_autofree char *path = g_build_filename (folder, "mix.wav", NULL);
  g_autoptr (GArray) labels = tierce_labels_new ();
  g_autoptr (GBytes) text = NULL;

  for (guint stop = 0; stop < N_STOPS; stop++)
    {
      g_autoptr (TierceSpans) spans =
          tierce_performance_dup_spans (performance, stop, pipework->rate);

      for (guint i = 0; i < tierce_spans_get_count (spans); i++)
        tierce_labels_add (labels, (double) tierce_spans_get (spans, i).start / pipework->rate,
                           (double) tierce_spans_get (spans, i).end / pipework->rate,
                           tierce_organ_get_stop (organ, stop)->name);
    }
  text = tierce_labels_encode (labels);
  return mix != NULL && tierce_encode (mix, output, path, TIERCE_AUDIO_FORMAT_WAV_FLOAT, error)
         && add_file (output, folder, "stops.txt", text, error);
}

/* Plays the scale of a stop, teaches it to @organ, and adds its row to @list. */
static gboolean
write_scale (const TiercePipework *pipework, TierceOrgan *organ, guint index, GString *list,
             TierceOutput *output, const char *folder, GError **error)
{
  const TierceStop *stop = tierce_organ_get_stop (organ, index);
  const TiercePipeworkScale scale = tierce_pipework_scale_default ();
  g_autofree char *file = g_strdup_printf ("scales/%02u.flac", index + 1);
  g_autofree char *path = g_build_filename (folder, file, NULL);
  g_autoptr (GArray) notes = NULL;
  g_autoptr (TierceRecording) recording =
      tierce_pipework_play_scale (pipework, stop, &scale, &notes, error);
  g_autoptr (TiercePipes) pipes = tierce_pipes_new ();

  if (recording == NULL
      || !tierce_pipes_measure (pipes, recording, (const TierceScaleNote *) notes->data, notes->len,
                                NULL, error))
    return FALSE;
  tierce_organ_set_pipes (organ, index, pipes);
  g_string_append_printf (list, "%s,%s,%d,%d,%d,%s\n", stop->name, stop->division, (int) stop->feet,
                          stop->first_key, stop->last_key, file);
  return tierce_encode (recording, output, path, TIERCE_AUDIO_FORMAT_FLAC_16, error);
}

gboolean
tierce_example_write_organ (TierceOutput *output, const char *folder, GError **error)
{
  g_autoptr (TierceOrgan) organ = tierce_pipework_specify (N_STOPS);
  g_autoptr (GString) list = g_string_new ("stop,division,feet,first_note,last_note,file\n");
  TiercePipework pipework = tierce_pipework_default ();

  pipework.room_seconds = ROOM_SECONDS;
  pipework.gain = GAIN;
  if (!write_hymn (&pipework, organ, output, folder, error))
    return FALSE;
  for (guint i = 0; i < N_STOPS; i++)
    {
      pipework.take_seed++;
      if (!write_scale (&pipework, organ, i, list, output, folder, error))
        return FALSE;
    }

  g_autoptr (GBytes) table = g_bytes_new (list->str, list->len);
  g_autoptr (GBytes) learnt = tierce_organ_encode (organ);

  return add_file (output, folder, "stops.csv", table, error)
         && add_file (output, folder, "organ." TIERCE_ORGAN_EXTENSION, learnt, error);
}
