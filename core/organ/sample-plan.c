#include "core/organ/sample-plan.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/base/error.h"
#include "core/organ/stop-names.h"

/* The format's own limits. */
#define MAX_MANUALS 16
#define MAX_NUMBER 999
#define MAX_RANK_PIPES 192

#define MAX_STOP_RANKS 64
#define MAX_PIPES 100000 /* That are looked at, whether they sound or not. */
#define MAX_REFERENCES 8
#define MAX_GAIN 1000.0
#define MAX_CENTS 2400.0
#define MAX_NAME_CHARACTERS 70 /* Which leaves room for a number. */
#define SAME_PITCH_SEMITONES 0.5
#define NOISES "noise|\\baction|tracker|blower|traktur|ger(ä|ae)usch|\\bbruit"

typedef const TierceIniSection *Section;

typedef struct
{
  char text[32];
} Name;

/* A rank as a stop uses it. Its pipes are numbered from 1. */
typedef struct
{
  Section section;
  int n_pipes;
  int own_key;   /* For which its first pipe was made. */
  int first_key; /* The keys that play it, and the pipe that the first of them plays. */
  int last_key;
  int first_pipe;
} Rank;

typedef struct
{
  const TierceIni *definition;
  TierceSamplePlan *plan;
  GRegex *noises;
  guint n_pipes;
  GPtrArray *warnings;
} Planner;

/* A stop, while its pipes are gathered. */
typedef struct
{
  GArray *pipes;
  double lowest_semitones; /* From a key to the pitch of its pipe. */
  double highest_semitones;
  guint n_lost;
} Gathering;

static Name
make_name (const char *word, int number)
{
  Name name;

  g_snprintf (name.text, sizeof name.text, "%s%03d", word, number);
  return name;
}

static Section
find_section (const Planner *self, const char *word, int number)
{
  return tierce_ini_find (self->definition, make_name (word, number).text);
}

/* The section of the kind @word that @parent lists at @place. */
static Section
find_listed (const Planner *self, Section parent, const char *word, int place)
{
  const Name name = make_name (word, place);

  return find_section (self, word, tierce_ini_get_int (parent, name.text, "", 1, MAX_NUMBER, -1));
}

static int
get_place (Section section, const char *prefix, const char *key)
{
  return tierce_ini_get_int (section, prefix, key, 1, MAX_RANK_PIPES, 1);
}

static int
get_count (Section section, const char *prefix, const char *key, int fallback)
{
  return tierce_ini_get_int (section, prefix, key, 0, MAX_NUMBER, fallback);
}

static int
get_first_key (Section manual)
{
  return tierce_ini_get_int (manual, "", "FirstAccessibleKeyMIDINoteNumber", 0, TIERCE_N_KEYS - 1,
                             36);
}

/* A stop that lists no ranks holds the pipes of one itself. */
static Rank
read_rank (const Planner *self, Section manual, Section stop, int place)
{
  const gboolean is_listed = get_count (stop, "", "NumberOfRanks", 0) > 0;
  const Name name = make_name ("Rank", place);
  const int stop_key = get_first_key (manual)
                       - get_place (manual, "", "FirstAccessibleKeyLogicalKeyNumber")
                       + get_place (stop, "", "FirstAccessiblePipeLogicalKeyNumber");
  Rank rank = { is_listed ? find_listed (self, stop, "Rank", place) : stop };

  rank.n_pipes = get_count (rank.section, "", "NumberOfLogicalPipes", 0);
  rank.first_key = stop_key + get_place (stop, name.text, "FirstAccessibleKeyNumber") - 1;
  rank.first_pipe = is_listed ? get_place (stop, name.text, "FirstPipeNumber")
                              : get_place (stop, "", "FirstAccessiblePipeLogicalPipeNumber");
  rank.own_key =
      get_count (rank.section, "", "FirstMidiNoteNumber", rank.first_key - rank.first_pipe + 1);

  const int n_left = rank.n_pipes - rank.first_pipe + 1;
  const int n_used = MIN (get_count (stop, name.text, "PipeCount", n_left), n_left);
  const int n_keys = get_count (stop, "", "NumberOfAccessiblePipes", MAX_RANK_PIPES);

  rank.last_key = MIN (rank.first_key + n_used, stop_key + n_keys) - 1;
  return rank;
}

/* Follows "REF:manual:stop:pipe" to a pipe of its own. Returns: its file, or "" if it is lost. */
static const char *
resolve (const Planner *self, Rank *rank, int *number)
{
  for (int i = 0; i <= MAX_REFERENCES && *number >= 1 && *number <= rank->n_pipes; i++)
    {
      const char *text = tierce_ini_get_text (rank->section, make_name ("Pipe", *number).text, "");

      if (g_ascii_strncasecmp (text, "REF:", 4) != 0)
        return text;

      g_auto (GStrv) fields = g_strsplit (text + strlen ("REF:"), ":", 3);
      guint64 numbers[3] = { 0 };

      for (gsize k = 0; k < G_N_ELEMENTS (numbers); k++)
        if (fields[k] == NULL
            || !g_ascii_string_to_unsigned (fields[k], 10, 0, MAX_NUMBER, &numbers[k], NULL))
          return "";

      Section manual = find_section (self, "Manual", (int) numbers[0]);

      *rank = read_rank (self, manual, find_listed (self, manual, "Stop", (int) numbers[1]), 1);
      *number = (int) numbers[2];
    }
  return "";
}

/* The organ, the windchest, the rank and the pipe each have a say. Returns: whether the pipe holds
 * its note. */
static gboolean
read_voicing (const Planner *self, Section rank, const char *prefix, TierceSampledPipe *pipe)
{
  const Section sections[] = {
    tierce_ini_find (self->definition, "Organ"),
    find_section (self, "WindchestGroup", get_count (rank, "", "WindchestGroup", 0)),
    rank,
    rank,
  };
  gboolean is_percussive = FALSE;

  pipe->gain = 1.0;
  for (gsize i = 0; i < G_N_ELEMENTS (sections); i++)
    {
      const char *own = i + 1 == G_N_ELEMENTS (sections) ? prefix : "";
      const double percent =
          tierce_ini_get_number (sections[i], own, "AmplitudeLevel", 0, 1e3, 100);
      const double db = tierce_ini_get_number (sections[i], own, "Gain", -120, 40, 0);

      pipe->gain *= percent / 100.0 * pow (10.0, db / 20.0);
      pipe->cents += tierce_ini_get_number (sections[i], own, "PitchTuning", -1800, 1800, 0);
      is_percussive = tierce_ini_get_flag (sections[i], own, "Percussive", is_percussive);
    }
  pipe->gain = MIN (pipe->gain, MAX_GAIN);
  pipe->cents = CLAMP (pipe->cents, -MAX_CENTS, MAX_CENTS);
  return !is_percussive && pipe->gain > 0.0;
}

static void
read_marks (Section rank, const char *prefix, TierceSampledPipe *pipe)
{
  g_autofree char *loop = g_strconcat (prefix, "Loop001", NULL);

  pipe->start = tierce_ini_get_int (rank, prefix, "AttackStart", 0, G_MAXINT, 0);
  pipe->release = tierce_ini_get_int (rank, prefix, "CuePoint", 0, G_MAXINT, 0);
  if (get_count (rank, prefix, "LoopCount", 0) > 0)
    pipe->loop = (TierceSpan){
      tierce_ini_get_int (rank, loop, "Start", 0, G_MAXINT, 0),
      (gint64) tierce_ini_get_int (rank, loop, "End", 0, G_MAXINT, -1) + 1,
    };
}

static void
gather_pipe (const Planner *self, Rank rank, int key, Gathering *gathering)
{
  int number = rank.first_pipe + key - rank.first_key;
  TierceSampledPipe pipe = { key, resolve (self, &rank, &number) };
  const Name name = make_name ("Pipe", number);

  gathering->n_lost += *pipe.file == '\0';
  if (*pipe.file == '\0' || g_ascii_strcasecmp (pipe.file, "DUMMY") == 0
      || !read_voicing (self, rank.section, name.text, &pipe))
    return;

  const int of_rank = tierce_ini_get_int (rank.section, "", "HarmonicNumber", 1, 1024, 8);
  const int harmonic =
      tierce_ini_get_int (rank.section, name.text, "HarmonicNumber", 1, 1024, of_rank);
  const double semitones = rank.own_key + number - 1 - key + 12.0 * log2 (harmonic / 8.0);

  gathering->lowest_semitones = MIN (gathering->lowest_semitones, semitones);
  gathering->highest_semitones = MAX (gathering->highest_semitones, semitones);
  read_marks (rank.section, name.text, &pipe);
  g_array_append_val (gathering->pipes, pipe);
}

static gboolean
is_noise (const Planner *self, Section section)
{
  return g_regex_match (self->noises, tierce_ini_get_text (section, "", "Name"), 0, NULL);
}

static int
compare_keys (gconstpointer a, gconstpointer b)
{
  return ((const TierceSampledPipe *) a)->key - ((const TierceSampledPipe *) b)->key;
}

static gboolean
gather_stop (Planner *self, Section manual, Section stop, Gathering *gathering, GError **error)
{
  const int n_ranks = CLAMP (get_count (stop, "", "NumberOfRanks", 0), 1, MAX_STOP_RANKS);
  const int first_key = get_first_key (manual);
  const int n_keys = get_count (manual, "", "NumberOfAccessibleKeys", 0);
  /* A division with no keys of its own is played through couplers. */
  const int last_key = MIN (n_keys > 0 ? first_key + n_keys : TIERCE_N_KEYS, TIERCE_N_KEYS) - 1;

  for (int place = 1; place <= n_ranks; place++)
    {
      const Rank rank = read_rank (self, manual, stop, place);
      const int from = MAX (rank.first_key, first_key);
      const int to = MIN (rank.last_key, last_key);

      self->n_pipes += (guint) MAX (to - from + 1, 1);
      if (self->n_pipes > MAX_PIPES)
        return tierce_fail (error, TIERCE_ERROR_TOO_LARGE,
                            _ ("A sample set can have up to %d pipes."), MAX_PIPES);
      gathering->n_lost += rank.section == NULL;
      /* A rank of one pipe is an effect, such as a blower or a Zimbelstern. */
      if (rank.n_pipes > 1 && !is_noise (self, rank.section))
        for (int key = from; key <= to; key++)
          gather_pipe (self, rank, key, gathering);
    }
  g_array_sort (gathering->pipes, compare_keys);
  return TRUE;
}

/* Names are often hyphenated to fit on a knob, as in "Sous- basse". */
static char *
dup_name (Section section, const char *fallback)
{
  g_autofree char *name = tierce_clean_name (tierce_ini_get_text (section, "", "Name"));

  for (char *at = name; (at = strstr (at, "- ")) != NULL; at++)
    if (at > name && at[-1] != ' ' && g_unichar_islower (g_utf8_get_char (at + 2)))
      memmove (at, at + 2, strlen (at + 2) + 1);
  return tierce_shorten (*name != '\0' ? name : fallback, MAX_NAME_CHARACTERS);
}

/* @name, with a number if need be, so that it is new to @taken in more than letter case. */
static char *
dup_unique (const char *name, GHashTable *taken)
{
  char *unique = g_strdup (name);

  for (guint n = 2; !g_hash_table_add (taken, g_utf8_casefold (unique, -1)); n++)
    {
      g_free (unique);
      unique = g_strdup_printf ("%s (%u)", name, n);
    }
  return unique;
}

/* Many definitions give no pitches, so a name that gives one is believed first. */
static double
choose_feet (const char *name, const Gathering *gathering)
{
  g_autofree char *size = NULL;
  double feet = 0.0;

  g_free (tierce_split_stop_name (name, &size, &feet));
  if (*size == '\0'
      && gathering->highest_semitones - gathering->lowest_semitones < SAME_PITCH_SEMITONES)
    feet = 8.0 * exp2 (-gathering->lowest_semitones / 12.0);
  return feet <= TIERCE_MAX_FEET ? feet : 0.0;
}

static gboolean
add_stop (Planner *self, const char *name, const char *division, const Gathering *gathering,
          GHashTable *taken, GError **error)
{
  const TierceSampledPipe *pipes = (const TierceSampledPipe *) gathering->pipes->data;
  const double feet = choose_feet (name, gathering);
  g_autofree char *unique = dup_unique (name, taken);
  const TierceStop stop = {
    unique,       division,
    feet,         tierce_guess_family (name, feet),
    pipes[0].key, pipes[gathering->pipes->len - 1].key,
  };

  if (!tierce_organ_set_stop (self->plan->organ, self->plan->pipes->len, &stop, error))
    return FALSE;
  g_ptr_array_add (self->plan->pipes, g_array_ref (gathering->pipes));
  return TRUE;
}

static gboolean
plan_manual (Planner *self, Section manual, const char *division, const TierceProgress *progress,
             GError **error)
{
  g_autoptr (GHashTable) taken = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (int place = 1; place <= get_count (manual, "", "NumberOfStops", 0); place++)
    {
      Section stop = find_listed (self, manual, "Stop", place);
      g_autoptr (GArray) pipes = g_array_new (FALSE, FALSE, sizeof (TierceSampledPipe));
      g_autofree char *name = dup_name (stop, make_name ("Stop", place).text);
      Gathering gathering = { pipes, INFINITY, -INFINITY };
      g_autoptr (GError) refusal = NULL;

      if (is_noise (self, stop))
        continue;
      if (!tierce_progress_step (progress, 0.0, error)
          || !gather_stop (self, manual, stop, &gathering, error))
        return FALSE;
      if (gathering.n_lost > 0)
        tierce_warn (self->warnings,
                     _ ("Pipes of “%s” are not defined, or are borrowed from nowhere."), name);
      if (pipes->len > 0 && !add_stop (self, name, division, &gathering, taken, &refusal))
        {
          tierce_warn (self->warnings, _ ("“%s” is left out from “%s” on. %s"), division, name,
                       refusal->message);
          break;
        }
    }
  return TRUE;
}

static gboolean
plan_organ (Planner *self, const TierceProgress *progress, GError **error)
{
  Section organ = tierce_ini_find (self->definition, "Organ");
  const int n_manuals = MIN (get_count (organ, "", "NumberOfManuals", 0), MAX_MANUALS);
  const gboolean has_pedal = tierce_ini_get_flag (organ, "", "HasPedals", FALSE);
  g_autoptr (GHashTable) taken = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  if (organ == NULL)
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("This is not a GrandOrgue organ definition."));
  tierce_organ_set_name (self->plan->organ, tierce_ini_get_text (organ, "", "ChurchName"));
  /* The pedal has the number 0, and comes last. */
  for (int i = 1; i <= n_manuals + has_pedal; i++)
    {
      const int number = i <= n_manuals ? i : 0;
      Section manual = find_section (self, "Manual", number);
      g_autofree char *name = dup_name (manual, make_name ("Manual", number).text);
      g_autofree char *division = dup_unique (name, taken);

      if (!plan_manual (self, manual, division, progress, error))
        return FALSE;
    }
  return self->plan->pipes->len > 0
         || tierce_fail (error, TIERCE_ERROR_INVALID, _ ("The organ has no stop with pipes."));
}

TierceSamplePlan *
tierce_sample_plan_new (const TierceIni *definition, GPtrArray *warnings,
                        const TierceProgress *progress, GError **error)
{
  g_autoptr (TierceSamplePlan) plan = g_new0 (TierceSamplePlan, 1);
  g_autoptr (GRegex) noises = g_regex_new (NOISES, G_REGEX_CASELESS, 0, NULL);
  Planner planner = {
    .definition = definition, .plan = plan, .noises = noises, .warnings = warnings
  };

  plan->organ = tierce_organ_new ("");
  plan->pipes = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  return plan_organ (&planner, progress, error) ? g_steal_pointer (&plan) : NULL;
}

void
tierce_sample_plan_free (TierceSamplePlan *self)
{
  tierce_organ_unref (self->organ);
  g_ptr_array_unref (self->pipes);
  g_free (self);
}
