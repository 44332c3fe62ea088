#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/formats/midi-private.h"

#define DEFAULT_MICROSECONDS 500000
#define MAX_TEXTS 4096
#define MAX_VARIABLE_BYTES 4
#define RIFF_HEADER_BYTES 20
#define DROP_FRAME_RATE (30000.0 / 1001.0)

/* Reading past the end gives zeros and sets @failed, so that callers check once for each event. */
typedef struct
{
  const guint8 *at;
  const guint8 *end;
  gboolean failed;
} Cursor;

typedef struct
{
  double tick;
  guint32 microseconds; /* For a crotchet. */
} Tempo;

typedef struct
{
  TierceMidi *midi; /* Its notes' times are in ticks until every tempo is known. */
  GArray *tempos;
  guint max_notes;
  guint8 parameters[TIERCE_MIDI_N_CHANNELS][2]; /* The chosen one's low and high number. */
} Reader;

TierceMidi *
tierce_midi_new (void)
{
  TierceMidi *self = g_new0 (TierceMidi, 1);

  self->notes = g_array_new (FALSE, FALSE, sizeof (TierceMidiNote));
  self->texts = g_ptr_array_new_with_free_func (g_free);
  return self;
}

void
tierce_midi_free (TierceMidi *self)
{
  g_array_unref (self->notes);
  g_ptr_array_unref (self->texts);
  g_free (self);
}

static guint32
take_number (Cursor *cursor, int n_bytes)
{
  guint32 value = 0;

  cursor->failed |= cursor->end - cursor->at < n_bytes;
  while (!cursor->failed && n_bytes-- > 0)
    value = value << 8 | *cursor->at++;
  return value;
}

static guint32
take_variable (Cursor *cursor)
{
  guint32 value = 0;

  for (int i = 0; i < MAX_VARIABLE_BYTES; i++)
    {
      const guint32 byte = take_number (cursor, 1);

      value = value << 7 | (byte & 0x7f);
      if (byte < 0x80)
        return value;
    }
  cursor->failed = TRUE;
  return 0;
}

static Cursor
take_part (Cursor *cursor, gsize size)
{
  const guint8 *start = cursor->at;

  cursor->failed |= (gsize) (cursor->end - start) < size;
  if (!cursor->failed)
    cursor->at += size;
  return (Cursor){ start, cursor->at, cursor->failed };
}

static gboolean
take_tag (Cursor *cursor, const char *tag)
{
  const Cursor part = take_part (cursor, 4);

  return !part.failed && memcmp (part.at, tag, 4) == 0;
}

/* Leaves @file after the header's tag. Windows may wrap a file in RIFF. */
static gboolean
open_file (GBytes *bytes, Cursor *file)
{
  gsize size = 0;
  const guint8 *data = g_bytes_get_data (bytes, &size);

  if (size < 4)
    return FALSE;
  *file = (Cursor){ data, data + size, FALSE };
  if (size > RIFF_HEADER_BYTES && memcmp (data + 8, "RMIDdata", 8) == 0)
    file->at += RIFF_HEADER_BYTES;
  return take_tag (file, "MThd");
}

gboolean
tierce_midi_detect (GBytes *bytes)
{
  Cursor file;

  return open_file (bytes, &file);
}

/* Returns FALSE at the end of the track. */
static gboolean
read_meta (Reader *reader, Cursor *track, double tick)
{
  TierceMidi *midi = reader->midi;
  const guint32 type = take_number (track, 1);
  Cursor data = take_part (track, take_variable (track));

  if (type == META_TEXT && midi->texts->len < MAX_TEXTS)
    g_ptr_array_add (midi->texts, g_strndup ((const char *) data.at, data.end - data.at));
  else if (type == META_TEMPO)
    {
      const Tempo tempo = { tick, take_number (&data, 3) };

      track->failed |= tempo.microseconds == 0;
      g_array_append_val (reader->tempos, tempo);
    }
  else if (type == META_TIME_SIGNATURE && midi->numerator == 0)
    {
      midi->numerator = take_number (&data, 1);
      midi->denominator = 1u << (take_number (&data, 1) & 0x1f);
    }
  return type != META_END_OF_TRACK;
}

static void
read_control (Reader *reader, guint channel, guint control, guint value)
{
  guint8 *parameter = reader->parameters[channel];
  const gboolean is_tuning = parameter[0] == PARAMETER_FINE_TUNING && parameter[1] == 0;

  if (control == CONTROL_PARAMETER_LOW || control == CONTROL_PARAMETER_HIGH)
    parameter[control - CONTROL_PARAMETER_LOW] = value;
  else if (control == CONTROL_UNREGISTERED_LOW || control == CONTROL_UNREGISTERED_HIGH)
    parameter[0] = PARAMETER_NONE;
  else if (is_tuning && control == CONTROL_DATA_HIGH)
    reader->midi->tuning[channel] = (double) (value << 7) / TUNING_CENTRE - 1.0;
  else if (is_tuning && control == CONTROL_DATA_LOW)
    reader->midi->tuning[channel] =
        MIN (reader->midi->tuning[channel] + (double) value / TUNING_CENTRE, 1.0);
}

static void
read_message (Reader *reader, Cursor *track, guint status, double tick)
{
  const guint kind = status & 0xf0;
  const guint channel = status & 0x0f;
  const guint first = take_number (track, 1);
  const guint second = kind == MIDI_PROGRAM || kind == MIDI_PRESSURE ? 0 : take_number (track, 1);

  if (status < MIDI_NOTE_OFF || status >= MIDI_EXCLUSIVE || (first | second) >= 0x80)
    track->failed = TRUE;
  else if (kind == MIDI_CONTROL)
    read_control (reader, channel, first, second);
  else if (kind == MIDI_NOTE_ON && second > 0)
    {
      const TierceMidiNote note = { tick, channel, first, second };

      g_array_append_val (reader->midi->notes, note);
    }
}

static void
read_track (Reader *reader, Cursor *track)
{
  double tick = 0.0;
  guint running = 0;

  while (!track->failed && track->at < track->end && reader->midi->notes->len <= reader->max_notes)
    {
      tick += take_variable (track);

      const guint status = take_number (track, 1);

      if (track->failed || (status == MIDI_META && !read_meta (reader, track, tick)))
        return;
      if (status == MIDI_EXCLUSIVE || status == MIDI_ESCAPE)
        take_part (track, take_variable (track));
      else if (status != MIDI_META)
        {
          /* Running status outlives a meta event here, as some writers expect it to. */
          if (status < MIDI_NOTE_OFF)
            track->at--;
          else
            running = status;
          read_message (reader, track, running, tick);
        }
    }
}

/* For notes and tempos, which both start with their time. */
static int
compare_times (gconstpointer a, gconstpointer b)
{
  const double first = *(const double *) a;
  const double second = *(const double *) b;

  return (first > second) - (first < second);
}

static void
apply_tempos (TierceMidi *midi, GArray *tempos, guint ticks_per_crotchet)
{
  Tempo tempo = { 0.0, DEFAULT_MICROSECONDS };
  const double scale = 1e-6 / ticks_per_crotchet;
  double seconds = 0.0;
  gboolean is_steady = TRUE;
  guint next = 0;

  g_array_sort (tempos, compare_times);
  for (guint i = 0; i < midi->notes->len; i++)
    {
      double *time = &g_array_index (midi->notes, TierceMidiNote, i).seconds;

      for (; next < tempos->len && g_array_index (tempos, Tempo, next).tick <= *time; next++)
        {
          const Tempo change = g_array_index (tempos, Tempo, next);

          seconds += (change.tick - tempo.tick) * tempo.microseconds * scale;
          is_steady &= i == 0 || change.microseconds == tempo.microseconds;
          tempo = change;
        }
      *time = seconds + (*time - tempo.tick) * tempo.microseconds * scale;
    }
  if (is_steady && next > 0)
    midi->crotchets_per_minute = MICROSECONDS_PER_MINUTE / tempo.microseconds;
}

/* With its top bit set, @division counts ticks in a frame of film, and tempos do not matter. */
static void
convert_ticks (Reader *reader, guint division)
{
  GArray *notes = reader->midi->notes;
  const guint frame_rate = 256 - (division >> 8);

  g_array_sort (notes, compare_times);
  if (division < 0x8000)
    apply_tempos (reader->midi, reader->tempos, division);
  else
    for (guint i = 0; i < notes->len; i++)
      g_array_index (notes, TierceMidiNote, i).seconds /=
          (frame_rate == 29 ? DROP_FRAME_RATE : frame_rate) * (division & 0xff);
}

static gboolean
read_file (Reader *reader, Cursor *file, GError **error)
{
  Cursor header = take_part (file, take_number (file, 4));
  const guint format = take_number (&header, 2);
  const guint n_tracks = take_number (&header, 2);
  const guint division = take_number (&header, 2);

  if (header.failed || (division & (division < 0x8000 ? 0x7fff : 0xff)) == 0)
    return tierce_fail (error, TIERCE_ERROR_INVALID, _ ("The MIDI file's header is damaged."));
  if (format > 1)
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("This MIDI file has format %u. Save it as format 0 or 1."), format);
  for (guint done = 0; done < n_tracks;)
    {
      const gboolean is_track = take_tag (file, "MTrk");
      Cursor chunk = take_part (file, take_number (file, 4));

      if (chunk.failed)
        return tierce_fail (error, TIERCE_ERROR_INVALID,
                            _ ("The MIDI file is cut short in track %u of %u."), done + 1,
                            n_tracks);
      if (!is_track)
        continue;
      done++;
      read_track (reader, &chunk);
      if (chunk.failed)
        return tierce_fail (error, TIERCE_ERROR_INVALID,
                            _ ("Track %u of the MIDI file is damaged."), done);
      if (reader->midi->notes->len > reader->max_notes)
        return tierce_fail (error, TIERCE_ERROR_TOO_LARGE, _ ("There are more than %u notes."),
                            reader->max_notes);
    }
  convert_ticks (reader, division);
  return TRUE;
}

TierceMidi *
tierce_midi_decode (GBytes *bytes, guint max_notes, GError **error)
{
  g_autoptr (TierceMidi) midi = tierce_midi_new ();
  g_autoptr (GArray) tempos = g_array_new (FALSE, FALSE, sizeof (Tempo));
  Reader reader = { midi, tempos, max_notes };
  Cursor file;

  if (!open_file (bytes, &file))
    {
      tierce_fail (error, TIERCE_ERROR_INVALID, _ ("This is not a MIDI file."));
      return NULL;
    }
  return read_file (&reader, &file, error) ? g_steal_pointer (&midi) : NULL;
}
