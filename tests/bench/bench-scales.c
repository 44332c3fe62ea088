/* How many pipes are found, and how many notes get a wrong key, as scales are played in different
 * ways on synthesised stops of every kind. An argument names the one way to try. */
#include "core/base/init.h"
#include "tests/support/scales.h"

static const TierceStop stops[] = {
  { "Untersatz", "Pedal", 32.0, TIERCE_FAMILY_FLUTE, 36, 62 },
  { "Contra Bombarde", "Pedal", 32.0, TIERCE_FAMILY_REED, 36, 62 },
  { "Subbass", "Pedal", 16.0, TIERCE_FAMILY_FLUTE, 36, 62 },
  { "Fagott", "Great", 16.0, TIERCE_FAMILY_REED, 36, 91 },
  { "Principal", "Great", 8.0, TIERCE_FAMILY_PRINCIPAL, 36, 91 },
  { "Gedackt", "Swell", 8.0, TIERCE_FAMILY_FLUTE, 36, 91 },
  { "Voix Celeste", "Swell", 8.0, TIERCE_FAMILY_STRING, 48, 91 },
  { "Clairon", "Swell", 4.0, TIERCE_FAMILY_REED, 36, 91 },
  { "Nazard", "Swell", 8.0 / 3.0, TIERCE_FAMILY_FLUTE, 36, 91 },
  { "Sifflet", "Swell", 1.0, TIERCE_FAMILY_FLUTE, 36, 84 },
  { "Mixture IV", "Great", 0.0, TIERCE_FAMILY_MIXTURE, 36, 91 },
};

typedef enum
{
  UP,
  DOWN,
  THIRDS,
  WHITE,
  SLIPS,
  MIDDLE,
} Order;

typedef struct
{
  const char *name;
  Order order;
  guint rate;
  double note_seconds;
  double gap_seconds;
  double unevenness;
  double room_seconds;
  double wind; /* Times the usual. */
} Way;

static const Way ways[] = {
  { "plain", UP, 22050, 0.8, 0.2, 0.15, 1.5, 1.0 },
  { "48kHz", UP, 48000, 0.8, 0.2, 0.15, 1.5, 1.0 },
  { "uneven", UP, 22050, 1.6, 0.4, 0.8, 1.5, 1.0 },
  { "legato", UP, 22050, 0.7, 0.0, 0.15, 1.5, 1.0 },
  { "fast", UP, 22050, 0.3, 0.03, 0.1, 1.5, 1.0 },
  { "dry", UP, 22050, 0.6, 0.4, 0.15, 0.0, 1.0 },
  { "cathedral", UP, 22050, 0.8, 0.2, 0.15, 6.0, 1.0 },
  { "blower", UP, 22050, 0.8, 0.2, 0.15, 1.5, 10.0 },
  { "slips", SLIPS, 22050, 0.8, 0.2, 0.3, 1.5, 1.0 },
  { "middle", MIDDLE, 22050, 0.8, 0.2, 0.15, 1.5, 1.0 },
  { "thirds", THIRDS, 22050, 0.8, 0.2, 0.15, 1.5, 1.0 },
  { "white", WHITE, 22050, 0.8, 0.2, 0.15, 1.5, 1.0 },
  { "down", DOWN, 22050, 0.8, 0.2, 0.15, 1.5, 1.0 },
};

static guint
count_strikes (Order order, const TierceStop *stop, int key)
{
  const int place = key - stop->first_key;

  switch (order)
    {
    case THIRDS:
      return place % 4 == 0;
    case WHITE:
      return strchr ("CDEFGAB", "C.D.EF.G.A.B"[key % 12]) != NULL;
    case SLIPS:
      return place % 9 == 4 ? 0 : place % 11 == 6 ? 2 : 1;
    case MIDDLE:
      return place >= 7 && key <= stop->last_key - 6;
    default:
      return 1;
    }
}

static GArray *
list_keys (Order order, const TierceStop *stop)
{
  GArray *keys = g_array_new (FALSE, FALSE, sizeof (int));

  for (int key = stop->first_key; key <= stop->last_key; key++)
    {
      const int wrong_key = key + 2;

      if (order == SLIPS && key % 13 == 0 && wrong_key <= stop->last_key)
        g_array_append_val (keys, wrong_key);
      for (guint i = 0; i < count_strikes (order, stop, key); i++)
        g_array_insert_val (keys, order == DOWN ? 0 : keys->len, key);
    }
  return keys;
}

static void
try_way (const Way *way)
{
  ScaleMarks marks = { 0 };
  g_autoptr (GString) faults = g_string_new (NULL);

  for (guint i = 0; i < G_N_ELEMENTS (stops); i++)
    {
      const ScaleMarks before = marks;
      g_autoptr (GArray) keys = list_keys (way->order, &stops[i]);
      TiercePipework pipework = tierce_pipework_default ();
      const TiercePipeworkScale scale = {
        (const int *) keys->data, keys->len,       1, 1.0, way->note_seconds,
        way->gap_seconds,         way->unevenness,
      };

      pipework.rate = way->rate;
      pipework.take_seed = i;
      pipework.room_seconds = way->room_seconds;
      pipework.wind_rms *= way->wind;
      scale_try (&pipework, &stops[i], &scale, &marks);

      const guint n_missed = marks.n_played - before.n_played - (marks.n_found - before.n_found);

      if (n_missed > 0 || marks.n_wrong > before.n_wrong)
        g_string_append_printf (faults, " %s %u/%u", stops[i].name, n_missed,
                                marks.n_wrong - before.n_wrong);
    }
  g_print ("%-10s %6u %6u %6u %6.0f %6.0f %s\n", way->name, marks.n_played, marks.n_found,
           marks.n_wrong, 1000.0 * marks.start_error_seconds / marks.n_right,
           1000.0 * marks.end_error_seconds / marks.n_right, faults->str);
}

int
main (int argc, char **argv)
{
  tierce_init ();
  g_print ("way         pipes  found  wrong  start    end  (mean errors in ms); missed/wrong\n");
  for (gsize i = 0; i < G_N_ELEMENTS (ways); i++)
    if (argc < 2 || g_str_equal (argv[1], ways[i].name))
      try_way (&ways[i]);
  return 0;
}
