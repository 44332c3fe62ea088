/* Files that another program wrote: FFmpeg's command line. */
#include <math.h>
#include <unistd.h>

#include "core/audio/decode.h"
#include "tests/support/fixtures.h"

#define RATE 48000
#define N_FRAMES 72000
#define SECONDS ((double) N_FRAMES / RATE)
/* Each channel has a sweep of its own, so that a shift or a swap shows. */
#define SWEEP "0.4*sin(2*PI*(%u*t+400*t*t))"
#define COMPARED_SECONDS 0.5
#define LEAST_SNR_DB 12.0

typedef struct
{
  const char *name;
  const char *options;
  guint rate;
  guint n_channels;
  guint padding;      /* The most frames that the encoder adds and does not own up to. */
  guint delay;        /* Those of them that come first. */
  gboolean has_index; /* At its end, without which nothing can be read. */
} Sample;

static const Sample samples[] = {
  { "u8.wav", "-c:a pcm_u8", 8000, 1 },
  { "s16.wav", "", RATE, 2 },
  { "s24.wav", "-c:a pcm_s24le", 44100, 8 },
  { "s32.wav", "-c:a pcm_s32le", 192000, 1 },
  { "float.wav", "-c:a pcm_f32le", RATE, 2 },
  { "double.wav", "-c:a pcm_f64le", 8000, 2 },
  { "rf64.wav", "-rf64 always", RATE, 2 },
  { "mp3.wav", "-c:a mp3", 8000, 1, 1728, 1105 },
  { "a.w64", "", 8000, 2 },
  { "a.au", "", 8000, 2 },
  { "a.aiff", "-c:a pcm_s24be", 8000, 2 },
  { "a.caf", "", 8000, 6 },
  { "a.flac", "", 192000, 2 },
  { "a.wv", "", 8000, 8 },
  { "a.ogg", "-page_duration 50000", 8000, 2 },
  { "surround.ogg", "-page_duration 50000", 8000, 8 },
  { "a.opus", "-page_duration 50000 -compression_level 0", RATE, 2 },
  { "a.mp3", "", RATE, 2 },
  { "mono.mp3", "-id3v2_version 0", 8000, 1 },
  { "bare.mp3", "-q:a 2 -write_xing 0", 44100, 2, 2304, 1105 },
  { "cover.mp3", "-map 0 -write_id3v1 1 -metadata title=Song", RATE, 2 },
  { "memo.m4a", "", 16000, 1, 1024, 0, TRUE },
  { "lossless.m4a", "-c:a alac -movflags faststart", 8000, 2 },
  { "video.mp4", "-map 1 -c:v mpeg4 -movflags faststart", 8000, 2, 1024 },
  { "video.webm", "-map 1 -c:v libvpx -compression_level 0", RATE, 2 },
};

static char *folder;

static guint
get_start_hz (guint channel)
{
  return 200 + 130 * channel;
}

/* One run writes them all, since it takes longer to start than to encode. */
static void
make_samples (void)
{
  g_autoptr (GString) command = g_string_new ("ffmpeg -v error -f lavfi -i testsrc=s=64x64:d=1:r=1 "
                                              "-f lavfi -i color=s=16x16:d=1.5:r=4");
  g_auto (GStrv) words = NULL;
  int status = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (samples); i++)
    {
      g_string_append (command, " -f lavfi -i aevalsrc=");
      for (guint channel = 0; channel < samples[i].n_channels; channel++)
        g_string_append_printf (command, "%s" SWEEP, channel > 0 ? "|" : "",
                                get_start_hz (channel));
      g_string_append_printf (command, ":s=%u:n=100:d=1.5", samples[i].rate);
    }
  for (gsize i = 0; i < G_N_ELEMENTS (samples); i++)
    g_string_append_printf (command, " -map %zu %s %s", i + 2, samples[i].options, samples[i].name);
  g_string_append (command, " -map 1 -c:v mpeg4 mute.mp4");
  g_assert_true (g_shell_parse_argv (command->str, NULL, &words, NULL));
  g_assert_true (g_spawn_sync (folder, words, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, NULL,
                               &status, NULL));
  g_assert_cmpint (status, ==, 0);
}

/* The files of @names, one after the other. */
static GString *
load (const char *names)
{
  g_auto (GStrv) words = g_strsplit (names, " ", -1);
  GString *joined = g_string_new (NULL);

  for (char **name = words; *name != NULL; name++)
    {
      g_autofree char *path = g_build_filename (folder, *name, NULL);
      g_autofree char *contents = NULL;
      gsize length = 0;

      g_assert_true (g_file_get_contents (path, &contents, &length, NULL));
      g_string_append_len (joined, contents, (gssize) length);
    }
  return joined;
}

/* Its name is no help. Asserts that the only warning says @warning, or that there is none. */
static TierceRecording *
decode (const GString *contents, const char *warning)
{
  g_autofree char *path =
      fixture_write ("-a \n\xff%20:.mp3", contents->str, (gssize) contents->len);
  g_autoptr (GPtrArray) warnings = tierce_warnings_new ();
  g_autoptr (GError) error = NULL;
  TierceRecording *recording = tierce_decode (path, warnings, NULL, &error);

  g_assert_no_error (error);
  g_assert_cmpuint (warnings->len, ==, warning != NULL);
  if (warning != NULL)
    g_assert_nonnull (strstr (warnings->pdata[0], warning));
  return recording;
}

static void
assert_refused (const GString *contents, const char *message)
{
  g_autofree char *path = fixture_write ("sound.mp3", contents->str, (gssize) contents->len);
  GError *error = NULL;

  g_assert_null (tierce_decode (path, NULL, NULL, &error));
  assert_error_says (&error, message);
}

/* That @channel holds the start of the sweep @sweep from the frame @start on. */
static void
assert_sweep (const TierceRecording *recording, guint channel, guint sweep, gint64 start)
{
  const guint rate = tierce_recording_get_rate (recording);
  const gsize count = (gsize) (COMPARED_SECONDS * rate);
  g_autofree float *heard =
      tierce_recording_dup (recording, (TierceSpan){ start, start + (gint64) count });
  g_autofree float *truth = g_new (float, count);

  for (gsize i = 0; i < count; i++)
    {
      const double t = (double) i / rate;

      truth[i] = (float) (0.4 * sin (2.0 * G_PI * (get_start_hz (sweep) * t + 400.0 * t * t)));
      heard[i] = heard[i * tierce_recording_get_n_channels (recording) + channel];
    }
  g_assert_cmpfloat (fixture_snr_db (truth, heard, count), >, LEAST_SNR_DB);
}

static void
test_whole (gconstpointer data)
{
  const Sample *sample = data;
  g_autoptr (GString) contents = load (sample->name);
  g_autoptr (TierceRecording) recording = decode (contents, NULL);
  const gint64 surplus =
      tierce_recording_get_n_frames (recording) - llround (SECONDS * sample->rate);

  g_assert_cmpuint (tierce_recording_get_rate (recording), ==, sample->rate);
  g_assert_cmpuint (tierce_recording_get_n_channels (recording), ==, sample->n_channels);
  g_assert_cmpint (surplus, >=, 0);
  g_assert_cmpint (surplus, <=, sample->padding);
  for (guint channel = 0; channel < sample->n_channels; channel++)
    assert_sweep (recording, channel, channel, sample->delay);
}

static void
test_cut (gconstpointer data)
{
  const Sample *sample = data;
  g_autoptr (GString) contents = load (sample->name);

  g_string_truncate (contents, contents->len * 4 / 5 | 1);
  if (sample->has_index)
    {
      assert_refused (g_string_truncate (contents, contents->len / 2), "cut short, and lacks");
      return;
    }

  g_autoptr (TierceRecording) recording = decode (contents, "cut short");

  g_assert_cmpfloat (tierce_recording_get_seconds (recording), <, SECONDS);
  assert_sweep (recording, 0, 0, sample->delay);
}

static void
test_joined_files_follow_without_a_gap (void)
{
  static const char *const pairs[] = { "a.mp3 a.mp3", "cover.mp3 cover.mp3", "mono.mp3 mono.mp3",
                                       "a.ogg a.ogg", "a.opus a.opus" };

  for (gsize i = 0; i < G_N_ELEMENTS (pairs); i++)
    {
      g_autoptr (GString) contents = load (pairs[i]);
      g_autoptr (TierceRecording) recording = decode (contents, NULL);

      g_assert_cmpfloat (tierce_recording_get_seconds (recording), ==, 2.0 * SECONDS);
      assert_sweep (recording, 0, 0, tierce_recording_get_n_frames (recording) / 2);
    }
}

static void
test_joined_files_take_the_best_format (void)
{
  g_autoptr (GString) contents = load ("mono.mp3 cover.mp3 mono.mp3");
  g_autoptr (TierceRecording) recording = decode (contents, "48000 Hz and 2 channels");

  g_assert_cmpfloat (tierce_recording_get_seconds (recording), ==, 3.0 * SECONDS);
  for (guint file = 0; file < 3; file++)
    assert_sweep (recording, 1, file == 1, (gint64) file * N_FRAMES);
}

static void
test_what_surrounds_the_sound_is_no_damage (void)
{
  static const char *const names[] = { "a.mp3", "a.flac", "a.ogg", "s16.wav" };
  static const char tag[128] = "TAGSong";
  static const char zeros[3000] = { 0 };

  for (gsize i = 0; i < G_N_ELEMENTS (names); i++)
    {
      g_autoptr (GString) contents = load (names[i]);

      if (i == 0)
        g_string_append_len (g_string_prepend_len (contents, zeros, sizeof zeros), zeros, 500);

      g_autoptr (TierceRecording) recording =
          decode (g_string_append_len (contents, tag, sizeof tag), NULL);

      g_assert_cmpfloat (tierce_recording_get_seconds (recording), ==, SECONDS);
    }
}

static void
test_sound_goes_on_after_a_hole (void)
{
  g_autoptr (GString) contents = load ("bare.mp3");

  memset (contents->str + contents->len / 2, 'x', 1000);

  g_autoptr (TierceRecording) recording = decode (contents, "damaged");

  g_assert_cmpfloat (tierce_recording_get_seconds (recording), >, 0.8 * SECONDS);
}

/* Of the whole file and of its sound. */
static void
set_wav_sizes (GString *wav, guint32 size)
{
  size = GUINT32_TO_LE (size);
  memcpy (wav->str + 4, &size, sizeof size);
  memcpy ((char *) memmem (wav->str, wav->len, "data", 4) + 4, &size, sizeof size);
}

static void
test_a_wav_file_without_its_length (void)
{
  /* A recorder that lost power, and two programs that wrote to a pipe. */
  static const guint32 sizes[] = { 0, 0x7ffff000, G_MAXUINT32 };

  for (gsize i = 0; i < G_N_ELEMENTS (sizes); i++)
    {
      g_autoptr (GString) contents = load ("s16.wav");

      set_wav_sizes (contents, sizes[i]);

      g_autoptr (TierceRecording) recording = decode (contents, i == 0 ? "cut short" : NULL);

      g_assert_cmpint (tierce_recording_get_n_frames (recording), ==, N_FRAMES);
    }
}

static void
test_a_wav_file_whose_length_has_wrapped (void)
{
  g_autoptr (GString) contents = load ("s16.wav");
  g_autofree char *path = fixture_write ("big.wav", contents->str, (gssize) contents->len);
  TierceFilePart file = { 0 };

  g_assert_cmpint (truncate (path, (gint64) contents->len + ((gint64) 1 << 32)), ==, 0);
  file.fd = tierce_input_open (path, &file.n_bytes, NULL);

  g_autoptr (TierceRecording) start =
      tierce_decode_start (file, (TierceDecodeLimit){ 0, 2.0 * SECONDS, G_MAXINT }, NULL, NULL);

  g_assert_cmpfloat (tierce_recording_get_seconds (start), >=, 2.0 * SECONDS);
  close (file.fd);
}

static void
test_too_long_is_refused_before_it_is_decoded (void)
{
  /* The first goes to libsndfile, and the second to FFmpeg. */
  static const guint32 sizes[] = { G_MAXUINT32, 0 };
  const guint32 rates[] = { GUINT32_TO_LE (TIERCE_MIN_RATE), GUINT32_TO_LE (TIERCE_MIN_RATE) };

  for (gsize i = 0; i < G_N_ELEMENTS (sizes); i++)
    {
      g_autoptr (GString) contents = load ("u8.wav");

      set_wav_sizes (contents, sizes[i]);
      memcpy (contents->str + 24, rates, sizeof rates);

      g_autofree char *path = fixture_write ("long.wav", contents->str, (gssize) contents->len);
      g_autoptr (GCancellable) cancellable = g_cancellable_new ();
      Watch watch = { cancellable, 0.01 };
      const TierceProgress progress = tierce_progress_make (cancellable, cancel_at_limit, &watch);
      GError *error = NULL;

      g_assert_cmpint (truncate (path, (TIERCE_MAX_SECONDS + 2) * TIERCE_MIN_RATE), ==, 0);
      g_assert_null (tierce_decode (path, NULL, &progress, &error));
      assert_error_says (&error, "longer than 12 hours");
    }
}

static void
test_other_files_are_never_opened (void)
{
  static const char *const lists[] = {
    "ffconcat version 1.0\nfile SOUND\n",
    "ffconcat version 1.0\nfile a.mp3\n",
    "#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXTINF:2,\nSOUND\n#EXT-X-ENDLIST\n",
    "[playlist]\nFile1=SOUND\n",
    "concat:SOUND|SOUND",
  };
  g_autoptr (GString) sound = load ("a.mp3");
  g_autofree char *path = fixture_write ("a.mp3", sound->str, (gssize) sound->len);

  for (gsize i = 0; i < G_N_ELEMENTS (lists); i++)
    {
      g_autoptr (GString) list = g_string_new (lists[i]);

      g_string_replace (list, "SOUND", path, 0);
      assert_refused (list, "not a recording");
    }
}

static void
test_a_video_without_sound_says_so (void)
{
  g_autoptr (GString) contents = load ("mute.mp4");

  assert_refused (contents, "holds no sound");
}

int
main (int argc, char **argv)
{
  folder = g_dir_make_tmp ("tierce-XXXXXX", NULL);
  make_samples ();
  fixtures_init (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (samples); i++)
    {
      g_autofree char *whole = g_strconcat ("/whole/", samples[i].name, NULL);
      g_autofree char *cut = g_strconcat ("/cut/", samples[i].name, NULL);

      g_test_add_data_func (whole, &samples[i], test_whole);
      g_test_add_data_func (cut, &samples[i], test_cut);
    }
  ADD_TEST (joined_files_follow_without_a_gap);
  ADD_TEST (joined_files_take_the_best_format);
  ADD_TEST (what_surrounds_the_sound_is_no_damage);
  ADD_TEST (sound_goes_on_after_a_hole);
  ADD_TEST (a_wav_file_without_its_length);
  ADD_TEST (a_wav_file_whose_length_has_wrapped);
  ADD_TEST (too_long_is_refused_before_it_is_decoded);
  ADD_TEST (other_files_are_never_opened);
  ADD_TEST (a_video_without_sound_says_so);

  const int status = g_test_run ();

  remove_folder (folder);
  return status;
}
