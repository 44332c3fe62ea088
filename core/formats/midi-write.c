#include <math.h>

#include "core/formats/midi-private.h"

#define TICKS_PER_CROTCHET 960
#define MAX_DELTA 0x0fffffff
#define N_KEYS 128
#define CLOCKS_PER_SEMIBREVE 96

typedef struct
{
  gint64 tick;
  guint8 bytes[3];
} Message;

static void
put_number (GString *file, guint32 value, int n_bytes)
{
  while (n_bytes-- > 0)
    g_string_append_c (file, (char) (value >> (8 * n_bytes)));
}

static void
put_variable (GString *track, guint32 value)
{
  for (int shift = 21; shift > 0; shift -= 7)
    if (value >> shift != 0)
      put_number (track, 0x80 | value >> shift, 1);
  put_number (track, value & 0x7f, 1);
}

static void
put_meta (GString *track, guint32 delta, guint8 type, gconstpointer data, gsize size)
{
  put_variable (track, delta);
  put_number (track, MIDI_META << 8 | type, 2);
  put_variable (track, (guint32) size);
  g_string_append_len (track, data, (gssize) size);
}

static void
put_control (GString *track, guint8 control, guint value)
{
  put_variable (track, 0);
  put_number (track, MIDI_CONTROL << 16 | control << 8 | (value & 0x7f), 3);
}

static void
put_tuning (GString *track, double semitones)
{
  const guint value =
      (guint) lround (CLAMP ((1.0 + semitones) * TUNING_CENTRE, 0, 2 * TUNING_CENTRE - 1));

  put_control (track, CONTROL_PARAMETER_HIGH, 0);
  put_control (track, CONTROL_PARAMETER_LOW, PARAMETER_FINE_TUNING);
  put_control (track, CONTROL_DATA_HIGH, value >> 7);
  put_control (track, CONTROL_DATA_LOW, value);
  put_control (track, CONTROL_PARAMETER_HIGH, PARAMETER_NONE);
  put_control (track, CONTROL_PARAMETER_LOW, PARAMETER_NONE);
}

/* Within a tick notes end first, or one that is struck again would be cut off at once. */
static int
compare_messages (gconstpointer a, gconstpointer b)
{
  const Message *first = a;
  const Message *second = b;

  if (first->tick != second->tick)
    return first->tick < second->tick ? -1 : 1;
  return first->bytes[0] - second->bytes[0];
}

static GArray *
list_messages (const GArray *notes, double ticks_per_second, double hold_seconds)
{
  GArray *messages = g_array_new (FALSE, FALSE, sizeof (Message));
  guint last_off[N_KEYS] = { 0 }; /* An index, which is never 0. */
  const gint64 hold = MAX (llround (hold_seconds * ticks_per_second), 1);

  for (guint i = 0; i < notes->len; i++)
    {
      const TierceMidiNote *note = &g_array_index (notes, TierceMidiNote, i);
      gint64 tick = llround (MAX (note->seconds, 0.0) * ticks_per_second);

      if (last_off[note->key] > 0)
        {
          Message *off = &g_array_index (messages, Message, last_off[note->key]);

          /* Two bells may share a key, and each note needs a length. */
          tick = MAX (tick, off[-1].tick + 1);
          off->tick = MIN (off->tick, tick);
        }

      const Message pair[] = { { tick,
                                 { MIDI_NOTE_ON | note->channel, note->key, note->velocity } },
                               { tick + hold, { MIDI_NOTE_OFF | note->channel, note->key, 0 } } };

      g_array_append_vals (messages, pair, 2);
      last_off[note->key] = messages->len - 1;
    }
  g_array_sort (messages, compare_messages);
  return messages;
}

static void
put_messages (GString *track, const GArray *messages)
{
  gint64 now = 0;

  for (guint i = 0; i < messages->len; i++)
    {
      const Message *message = &g_array_index (messages, Message, i);

      for (; message->tick - now > MAX_DELTA; now += MAX_DELTA)
        put_meta (track, MAX_DELTA, META_TEXT, "", 0);
      put_variable (track, (guint32) (message->tick - now));
      g_string_append_len (track, (const char *) message->bytes, sizeof message->bytes);
      now = message->tick;
    }
}

GBytes *
tierce_midi_encode (const TierceMidi *self, const char *title, guint8 program, double hold_seconds)
{
  const guint32 microseconds =
      (guint32) lround (MICROSECONDS_PER_MINUTE / self->crotchets_per_minute);
  const guint8 tempo[] = { microseconds >> 16, microseconds >> 8, microseconds };
  const guint click = CLOCKS_PER_SEMIBREVE / self->denominator * (self->denominator == 8 ? 3 : 1);
  const guint8 signature[] = { self->numerator, g_bit_storage (self->denominator) - 1, click, 8 };
  g_autoptr (GArray) messages =
      list_messages (self->notes, TICKS_PER_CROTCHET * 1e6 / microseconds, hold_seconds);
  const guint channel =
      self->notes->len > 0 ? g_array_index (self->notes, TierceMidiNote, 0).channel : 0;
  g_autoptr (GString) track = g_string_new (NULL);
  GString *file = g_string_new ("MThd");

  put_meta (track, 0, META_TRACK_NAME, title, strlen (title));
  put_meta (track, 0, META_TIME_SIGNATURE, signature, sizeof signature);
  put_meta (track, 0, META_TEMPO, tempo, sizeof tempo);
  for (guint i = 0; i < self->texts->len; i++)
    put_meta (track, 0, META_TEXT, self->texts->pdata[i], strlen (self->texts->pdata[i]));
  put_variable (track, 0);
  put_number (track, (MIDI_PROGRAM | channel) << 8 | program, 2);
  if (channel == 0)
    put_tuning (track, self->tuning[0]);
  put_messages (track, messages);
  put_meta (track, 0, META_END_OF_TRACK, "", 0);

  put_number (file, 6, 4); /* The header's length, the format and the number of tracks. */
  put_number (file, 0, 2);
  put_number (file, 1, 2);
  put_number (file, TICKS_PER_CROTCHET, 2);
  g_string_append (file, "MTrk");
  put_number (file, (guint32) track->len, 4);
  return g_string_free_to_bytes (g_string_append_len (file, track->str, (gssize) track->len));
}
