/* The stops of the synthesised organ, and the sound of their pipes. */
#include "core/base/pitch.h"
#include "core/examples/pipework-private.h"

#define MAX_HARMONICS 32
#define TABLE_BITS 10
#define TABLE_SIZE (1u << TABLE_BITS)
#define POINTS_PER_CYCLE 32 /* Of the highest harmonic, which keeps interpolation clean. */
#define BLOCK_FRAMES 64     /* The envelope is straight for so long. */
#define PRINCIPAL_AMPLITUDE 0.025
#define HIGHEST_PART_OF_RATE 0.45
#define MIDDLE_HZ 262.0
#define RELEASE_SECONDS 0.02
#define RELEASE_LENGTH 7.0 /* In time constants. */
#define MIXTURE_RANKS 3
#define MIXTURE_TOP_HZ 2600.0

/* How far things stray from the rule: for a whole stop, for a pipe, and in a take. */
#define STOP_DB 4.0
#define STOP_SLOPE_DB 1.5
#define PIPE_DB 1.5
#define PIPE_CENTS 2.0
#define TAKE_DB 0.5
#define TAKE_CENTS 0.8

typedef struct
{
  double db;
  double slope_db;   /* What the harmonics lose in an octave. */
  double even_db;    /* What the even ones lose besides, at most. */
  double formant_db; /* A resonator's peak. */
  guint n_harmonics;
  double attack_seconds; /* At middle C. */
} Timbre;

static const Timbre timbres[] = {
  [TIERCE_FAMILY_PRINCIPAL] = { 0.0, 9.0, 0.0, 0.0, 14, 0.02 },
  [TIERCE_FAMILY_FLUTE] = { 0.0, 14.0, 20.0, 0.0, 7, 0.025 },
  [TIERCE_FAMILY_STRING] = { -6.0, 4.5, 0.0, 0.0, 20, 0.045 },
  [TIERCE_FAMILY_REED] = { -3.0, 5.5, 4.0, 12.0, MAX_HARMONICS, 0.01 },
  [TIERCE_FAMILY_MIXTURE] = { -7.0, 11.0, 0.0, 0.0, 6, 0.02 },
};

#define PRINCIPAL TIERCE_FAMILY_PRINCIPAL
#define FLUTE TIERCE_FAMILY_FLUTE
#define STRING TIERCE_FAMILY_STRING
#define REED TIERCE_FAMILY_REED
#define MIXTURE TIERCE_FAMILY_MIXTURE

static const TierceStop specification[TIERCE_PIPEWORK_MAX_STOPS] = {
  { "Principal 8", "Great", 8, PRINCIPAL },
  { "Rohrflöte 8", "Great", 8, FLUTE },
  { "Octave 4", "Great", 4, PRINCIPAL },
  { "Mixture III", "Great", 0, MIXTURE },
  { "Gedackt 8", "Swell", 8, FLUTE },
  { "Gamba 8", "Swell", 8, STRING },
  { "Flute 4", "Swell", 4, FLUTE },
  { "Oboe 8", "Swell", 8, REED },
  { "Subbass 16", "Pedal", 16, FLUTE },
  { "Posaune 16", "Pedal", 16, REED },
  { "Trumpet 8", "Great", 8, REED },
  { "Fifteenth 2", "Great", 2, PRINCIPAL },
  { "Nazard 2 2/3", "Swell", 8.0 / 3, FLUTE },
  { "Tierce 1 3/5", "Swell", 8.0 / 5, FLUTE },
  { "Octavbass 8", "Pedal", 8, PRINCIPAL },
  { "Bourdon 16", "Great", 16, FLUTE },
  { "Gemshorn 8", "Great", 8, STRING },
  { "Spitzflöte 4", "Great", 4, FLUTE },
  { "Twelfth 2 2/3", "Great", 8.0 / 3, PRINCIPAL },
  { "Scharf III", "Great", 0, MIXTURE },
  { "Fagott 16", "Great", 16, REED },
  { "Clarion 4", "Great", 4, REED },
  { "Lieblich Bourdon 16", "Swell", 16, FLUTE },
  { "Diapason 8", "Swell", 8, PRINCIPAL },
  { "Fugara 4", "Swell", 4, STRING },
  { "Piccolo 2", "Swell", 2, FLUTE },
  { "Plein Jeu III", "Swell", 0, MIXTURE },
  { "Cornopean 8", "Swell", 8, REED },
  { "Vox Humana 8", "Swell", 8, REED },
  { "Untersatz 32", "Pedal", 32, FLUTE },
  { "Open Wood 16", "Pedal", 16, PRINCIPAL },
  { "Violone 16", "Pedal", 16, STRING },
  { "Bass Flute 8", "Pedal", 8, FLUTE },
  { "Cello 8", "Pedal", 8, STRING },
  { "Choralbass 4", "Pedal", 4, PRINCIPAL },
  { "Rauschpfeife III", "Pedal", 0, MIXTURE },
  { "Tromba 8", "Pedal", 8, REED },
  { "Schalmei 4", "Pedal", 4, REED },
  { "Quintadena 16", "Choir", 16, FLUTE },
  { "Praestant 8", "Choir", 8, PRINCIPAL },
  { "Stopped Flute 8", "Choir", 8, FLUTE },
  { "Dulciana 8", "Choir", 8, STRING },
  { "Prestant 4", "Choir", 4, PRINCIPAL },
  { "Koppelflöte 4", "Choir", 4, FLUTE },
  { "Doublette 2", "Choir", 2, PRINCIPAL },
  { "Larigot 1 1/3", "Choir", 8.0 / 6, FLUTE },
  { "Sifflöte 1", "Choir", 1, FLUTE },
  { "Cymbal III", "Choir", 0, MIXTURE },
  { "Dulzian 16", "Choir", 16, REED },
  { "Krummhorn 8", "Choir", 8, REED },
  { "Contra Viola 16", "Solo", 16, STRING },
  { "Stentorphone 8", "Solo", 8, PRINCIPAL },
  { "Harmonic Flute 8", "Solo", 8, FLUTE },
  { "Viole 8", "Solo", 8, STRING },
  { "Concert Flute 4", "Solo", 4, FLUTE },
  { "Flageolet 2", "Solo", 2, FLUTE },
  { "Fourniture III", "Solo", 0, MIXTURE },
  { "Clarinet 8", "Solo", 8, REED },
  { "Cor Anglais 8", "Solo", 8, REED },
  { "Tuba 8", "Solo", 8, REED },
};

TierceOrgan *
tierce_pipework_specify (guint n_stops)
{
  g_return_val_if_fail (n_stops <= TIERCE_PIPEWORK_MAX_STOPS, NULL);

  TierceOrgan *organ = tierce_organ_new ("St Cecilia");

  for (guint i = 0; i < n_stops; i++)
    {
      TierceStop stop = specification[i];

      stop.first_key = 36;
      stop.last_key = g_str_equal (stop.division, "Pedal") ? 62 : 91;
      tierce_organ_set_stop (organ, i, &stop, NULL);
    }
  return organ;
}

typedef struct
{
  double hz;
  double attack_seconds;
  guint32 phase;
  guint n_bits;
  float wave[TABLE_SIZE + 1]; /* One cycle in 2^n_bits points, and the first point again. */
} Pipe;

static const float *
get_sine (void)
{
  static float sine[TABLE_SIZE];
  static gsize ready;

  if (g_once_init_enter (&ready))
    {
      for (guint i = 0; i < TABLE_SIZE; i++)
        sine[i] = (float) sin (2.0 * G_PI * i / TABLE_SIZE);
      g_once_init_leave (&ready, 1);
    }
  return sine;
}

static void
add_harmonic (Pipe *pipe, guint harmonic, double db, double turns)
{
  const float *sine = get_sine ();
  const float amplitude = (float) (PRINCIPAL_AMPLITUDE * pow (10.0, db / 20.0));
  const guint step = harmonic << (TABLE_BITS - pipe->n_bits);
  const guint offset = (guint) ((turns + 1.0) * TABLE_SIZE);

  for (guint i = 0; i <= 1u << pipe->n_bits; i++)
    pipe->wave[i] += amplitude * sine[(offset + i * step) % TABLE_SIZE];
}

/* @of_stop is the same for all pipes of a stop, and @of_pipe is this one's own. */
static void
voice_pipe (Pipe *pipe, const TiercePipework *self, const TierceStop *stop, double hz,
            guint64 of_stop, guint64 of_pipe)
{
  const Timbre *timbre = &timbres[stop->family];
  guint64 of_take = tierce_pipework_branch (of_pipe, self->take_seed);
  const double octave = log2 (hz / MIDDLE_HZ);
  const double cents = self->drift_cents / (stop->family == TIERCE_FAMILY_REED ? 3.0 : 1.0)
                       + PIPE_CENTS * tierce_pipework_stray (&of_pipe)
                       + TAKE_CENTS * tierce_pipework_stray (&of_take);
  /* Small pipes are softer, purer and quicker. */
  const double db = timbre->db - 1.2 * octave + TAKE_DB * tierce_pipework_stray (&of_take);
  const double slope_db =
      timbre->slope_db + 0.6 * octave + STOP_SLOPE_DB * tierce_pipework_stray (&of_stop);
  const double even_db = timbre->even_db * fabs (tierce_pipework_stray (&of_stop));
  const double formant_hz = 1200.0 * exp2 (0.7 * tierce_pipework_stray (&of_stop));
  const guint n_harmonics =
      MIN (timbre->n_harmonics, (guint) (HIGHEST_PART_OF_RATE * self->rate / hz));

  pipe->hz = hz * exp2 (cents / 1200.0);
  pipe->attack_seconds =
      timbre->attack_seconds * exp2 (0.4 * (tierce_pipework_stray (&of_stop) - octave));
  pipe->phase = (guint32) ((tierce_pipework_stray (&of_take) + 1.0) * G_MAXINT32);
  pipe->n_bits = g_bit_storage (MAX (n_harmonics, 1) * POINTS_PER_CYCLE - 1);
  for (guint k = 1; k <= n_harmonics; k++)
    {
      const double from_formant = log2 (k * hz / formant_hz);
      const double rule_db = db - slope_db * log2 (k) - (k % 2 == 0 ? even_db : 0.0)
                             + timbre->formant_db * exp (-2.0 * from_formant * from_formant);
      const double stray_db = (k > 1 ? STOP_DB : PIPE_DB) * tierce_pipework_stray (&of_stop)
                              + PIPE_DB * tierce_pipework_stray (&of_pipe);

      add_harmonic (pipe, k, rule_db + stray_db, tierce_pipework_stray (&of_pipe));
    }
}

static void
blow_pipe (const Pipe *pipe, guint rate, TierceSpan span, TierceMatrix *sound)
{
  const gint64 end =
      MIN (span.end + (gint64) (RELEASE_LENGTH * RELEASE_SECONDS * rate), (gint64) sound->n_rows);
  const float rise = (float) -expm1 (-BLOCK_FRAMES / (pipe->attack_seconds * rate));
  const float fall = (float) expm1 (-BLOCK_FRAMES / (RELEASE_SECONDS * rate));
  const guint32 step = (guint32) (fmod (pipe->hz / rate, 1.0) * 0x1p32);
  const guint n_bits = pipe->n_bits;
  guint32 phase = pipe->phase + step * (guint32) span.start;
  float *values = sound->values;
  float level = 0.0f;

  for (gint64 first = span.start; first < end; first += BLOCK_FRAMES)
    {
      const float slope = (first < span.end ? rise * (1.0f - level) : fall * level) / BLOCK_FRAMES;

      for (gint64 frame = first; frame < MIN (first + BLOCK_FRAMES, end); frame++)
        {
          const float *point = pipe->wave + (phase >> (32 - n_bits));
          const float between = (float) (phase << n_bits) * 0x1p-32f;

          values[frame] += level * (point[0] + between * (point[1] - point[0]));
          level += slope;
          phase += step;
        }
    }
}

/* The harmonic of the 8-foot pitch at @place in the row of octaves and fifths: 2, 3, 4, 6, 8... */
static double
get_mixture_harmonic (int place)
{
  return ldexp (place % 2 == 0 ? 2.0 : 3.0, place / 2);
}

/* A mixture breaks back to lower ranks wherever its top rank would get too shrill. */
static double
get_mixture_hz (double key_hz, guint rank, guint64 of_stop)
{
  const double top_hz = MIXTURE_TOP_HZ * exp2 (0.5 * tierce_pipework_stray (&of_stop));
  int place = 4 + (int) lround (tierce_pipework_stray (&of_stop));

  while (place > 0 && key_hz * get_mixture_harmonic (place + MIXTURE_RANKS - 1) > top_hz)
    place--;
  return key_hz * get_mixture_harmonic (place + (int) rank);
}

void
tierce_pipework_speak (const TiercePipework *self, const TierceStop *stop, int key, TierceSpan span,
                       TierceMatrix *sound)
{
  const gboolean mixed = stop->family == TIERCE_FAMILY_MIXTURE && stop->feet == 0.0;
  const double key_hz = tierce_key_to_hz (key);
  guint64 of_stop = tierce_pipework_branch (self->organ_seed, g_str_hash (stop->name));

  of_stop = tierce_pipework_branch (of_stop, g_str_hash (stop->division));
  for (guint rank = 0; rank < (mixed ? MIXTURE_RANKS : 1); rank++)
    {
      const guint64 of_rank = tierce_pipework_branch (of_stop, rank);
      const double hz = mixed              ? get_mixture_hz (key_hz, rank, of_stop)
                        : stop->feet > 0.0 ? key_hz * 8.0 / stop->feet
                                           : key_hz;
      Pipe pipe = { 0 };

      voice_pipe (&pipe, self, stop, hz, of_rank, tierce_pipework_branch (of_rank, (guint32) key));
      blow_pipe (&pipe, self->rate, span, sound);
    }
}
