#include "core/organ/sample-plan.h"
#include "tests/support/fixtures.h"

/* Keys 36 to 39, with an octave of logical keys below them. */
#define ONE_MANUAL                                                                                 \
  "[Organ]\nNumberOfManuals=1\n"                                                                   \
  "[Manual001]\nName=Great\nNumberOfAccessibleKeys=4\nFirstAccessibleKeyMIDINoteNumber=36\n"       \
  "FirstAccessibleKeyLogicalKeyNumber=13\nNumberOfStops=4\n"                                       \
  "Stop001=11\nStop002=12\nStop003=13\nStop004=14\n"
#define FROM_KEY_36 "FirstAccessiblePipeLogicalKeyNumber=13\n"
#define TWO_PIPES FROM_KEY_36 "NumberOfLogicalPipes=2\nPipe001=a\nPipe002=b\n"

typedef struct
{
  TierceIni *definition;
  TierceSamplePlan *plan;
  GPtrArray *warnings;
  GError *error;
} Reading;

static Reading
read_text (const char *text)
{
  g_autoptr (GBytes) bytes = g_bytes_new_static (text, strlen (text));
  Reading self = { .warnings = tierce_warnings_new () };

  self.definition = tierce_ini_parse (bytes, NULL, &self.error);
  if (self.definition != NULL)
    self.plan = tierce_sample_plan_new (self.definition, self.warnings, NULL, &self.error);
  return self;
}

static void
reading_clear (Reading *self)
{
  g_clear_pointer (&self->plan, tierce_sample_plan_free);
  g_clear_pointer (&self->definition, tierce_ini_free);
  g_ptr_array_unref (self->warnings);
  g_clear_error (&self->error);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Reading, reading_clear)

static const TierceSampledPipe *
get_pipes (const Reading *self, guint stop)
{
  return (const TierceSampledPipe *) ((const GArray *) self->plan->pipes->pdata[stop])->data;
}

/* @expected is like "Flute/8: 36 a, 37 b; Reed/4: 36 c". */
static void
assert_stops (const Reading *self, const char *expected)
{
  g_autoptr (GString) text = g_string_new (NULL);

  g_assert_no_error (self->error);
  for (guint i = 0; i < self->plan->pipes->len; i++)
    {
      const TierceStop *stop = tierce_organ_get_stop (self->plan->organ, i);
      const GArray *pipes = self->plan->pipes->pdata[i];

      g_string_append_printf (text, "%s%s/%.3g:", i > 0 ? "; " : "", stop->name, stop->feet);
      for (guint k = 0; k < pipes->len; k++)
        g_string_append_printf (text, "%s %d %s", k > 0 ? "," : "",
                                g_array_index (pipes, TierceSampledPipe, k).key,
                                g_array_index (pipes, TierceSampledPipe, k).file);
    }
  g_assert_cmpstr (text->str, ==, expected);
}

static void
test_settings_are_read_as_grandorgue_reads_them (void)
{
  g_auto (Reading) latin = read_text ("stray=1\r\n[ organ ] ; a\r\nA=1\rnonsense\n a = 2,5;b\n"
                                      "[Other\nA=3\n[ORGAN]\nName=Fl\xfbte\nOn=y");
  g_auto (Reading) unicode = read_text ("\xef\xbb\xbf[Organ]\nName=Flûte");
  const TierceIniSection *organ = tierce_ini_find (latin.definition, "Organ");

  g_assert_cmpfloat (tierce_ini_get_number (organ, "", "A", 0, 9, 7), ==, 2.5);
  g_assert_cmpfloat (tierce_ini_get_number (organ, "", "A", 0, 2, 1), ==, 1);
  g_assert_true (tierce_ini_get_flag (organ, "O", "n", FALSE));
  g_assert_cmpstr (tierce_ini_get_text (organ, "", "Name"), ==, "Flûte");
  g_assert_cmpstr (tierce_ini_get_text (tierce_ini_find (unicode.definition, "Organ"), "", "Name"),
                   ==, "Flûte");
  assert_error_says (&latin.error, "no stop with pipes");
}

static void
test_keys_reach_the_pipes_of_stops_and_of_ranks (void)
{
  g_auto (Reading) reading = read_text (
      ONE_MANUAL "[Stop011]\nName=Sous- basse\nHarmonicNumber=4\nNumberOfLogicalPipes=5\n"
                 "FirstAccessiblePipeLogicalKeyNumber=12\nFirstAccessiblePipeLogicalPipeNumber=2\n"
                 "Pipe001=a\nPipe002=b\nPipe003=c\nPipe004=DUMMY\nPipe005=e\n"
                 "[Stop012]\nName=Cornet\n" FROM_KEY_36 "NumberOfAccessiblePipes=3\n"
                 "NumberOfRanks=2\nRank001=1\nRank001PipeCount=2\n"
                 "Rank002=2\nRank002FirstAccessibleKeyNumber=2\n"
                 "[Stop013]\nName=Extension\n" FROM_KEY_36 "NumberOfAccessiblePipes=1\n"
                 "NumberOfRanks=1\nRank001=1\nRank001FirstPipeNumber=13\n"
                 "[Stop014]\nName=Octave 2'\n" TWO_PIPES
                 "[Rank001]\nFirstMidiNoteNumber=36\nNumberOfLogicalPipes=13\n"
                 "Pipe001=f\nPipe002=g\nPipe003=h\nPipe013=i\n"
                 "[Rank002]\nFirstMidiNoteNumber=37\nHarmonicNumber=24\nNumberOfLogicalPipes=3\n"
                 "Pipe001=j\nPipe002=k\nPipe003=l\n");

  assert_stops (&reading, "Sousbasse/16: 36 c, 38 e; Cornet/0: 36 f, 37 g, 37 j, 38 k; "
                          "Extension/4: 36 i; Octave 2'/2: 36 a, 37 b");
  g_assert_cmpuint (reading.warnings->len, ==, 0);
}

static void
test_every_level_voices_a_pipe_and_a_borrowed_one_keeps_its_voice (void)
{
  g_auto (Reading) reading = read_text (
      ONE_MANUAL "[Organ]\nAmplitudeLevel=50\nPitchTuning=1\n"
                 "[WindchestGroup002]\nGain=20\nPitchTuning=20\n"
                 "[Stop011]\nWindchestGroup=2\nAmplitudeLevel=300\nPitchTuning=300\n"
                 "Pipe002Gain=-40\nPipe002PitchTuning=-1000\nPipe002PitchCorrection=5\n" TWO_PIPES
                 "[Stop012]\nAmplitudeLevel=1\n" TWO_PIPES "Pipe001=REF:001:001:002\n");
  const TierceSampledPipe *own = get_pipes (&reading, 0);
  const TierceSampledPipe *borrowed = get_pipes (&reading, 1);

  g_assert_cmpfloat_with_epsilon (own[0].gain, 15.0, 1e-9);
  g_assert_cmpfloat (own[0].cents, ==, 321.0);
  g_assert_cmpfloat_with_epsilon (own[1].gain, 0.15, 1e-9);
  g_assert_cmpfloat (own[1].cents, ==, -679.0);
  g_assert_cmpfloat (borrowed->gain, ==, own[1].gain);
  g_assert_cmpstr (borrowed->file, ==, "b");
}

static void
test_references_that_lead_nowhere_are_reported (void)
{
  g_auto (Reading) reading = read_text (
      ONE_MANUAL "NumberOfStops=2\n[Stop011]\nName=Flute\n" FROM_KEY_36 "NumberOfLogicalPipes=4\n"
                 "Pipe001=REF:1:2:1\nPipe002=REF:9:1:1\nPipe003=REF:\nPipe004=d\n"
                 "[Stop012]\nName=FLUTE\n" TWO_PIPES "Pipe001=REF:1:1:1\n");

  assert_stops (&reading, "Flute/8: 39 d; FLUTE (2)/8: 37 b");
  g_assert_cmpuint (reading.warnings->len, ==, 2);
}

static void
test_noises_and_effects_are_no_stops (void)
{
  g_auto (Reading) reading =
      read_text (ONE_MANUAL "[Stop011]\nName=Key Action\n" TWO_PIPES
                            "[Stop012]\nName=Chimes\nPercussive=Y\n" TWO_PIPES
                            "[Stop013]\n" TWO_PIPES "NumberOfLogicalPipes=1\n"
                            "[Stop014]\nName=Flute\n" TWO_PIPES);

  assert_stops (&reading, "Flute/8: 36 a, 37 b");
}

static void
test_an_organ_beyond_the_limits_is_cut_short_or_refused (void)
{
  g_autoptr (GString) text =
      g_string_new (ONE_MANUAL "[Stop011]\n" TWO_PIPES "[Manual001]\nNumberOfStops=999\n");

  for (int i = 1; i <= 999; i++)
    g_string_append_printf (text, "Stop%03d=11\n", i);

  g_auto (Reading) many = read_text (text->str);

  g_assert_cmpuint (many.plan->pipes->len, ==, TIERCE_MAX_STOPS);
  g_assert_cmpuint (many.warnings->len, ==, 1);

  g_string_append (text,
                   "NumberOfAccessibleKeys=80\n[Rank001]\nName=Noise\n"
                   "NumberOfLogicalPipes=99\n[Stop011]\nNumberOfRanks=2\nRank001=1\nRank002=1");

  g_auto (Reading) huge = read_text (text->str);

  assert_error_says (&huge.error, "up to 100000 pipes");
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (settings_are_read_as_grandorgue_reads_them);
  ADD_TEST (keys_reach_the_pipes_of_stops_and_of_ranks);
  ADD_TEST (every_level_voices_a_pipe_and_a_borrowed_one_keeps_its_voice);
  ADD_TEST (references_that_lead_nowhere_are_reported);
  ADD_TEST (noises_and_effects_are_no_stops);
  ADD_TEST (an_organ_beyond_the_limits_is_cut_short_or_refused);
  return g_test_run ();
}
