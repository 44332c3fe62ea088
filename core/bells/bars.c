#include "core/bells/bars.h"

#define CROTCHET TIERCE_DIVISIONS_PER_CROTCHET
#define QUAVER (CROTCHET / 2)
#define SEMIQUAVER (CROTCHET / 4)

typedef struct
{
  int length;
  const char *type;
  gboolean is_dotted;
  gboolean is_triplet;
} Value;

static const Value values[] = {
  { 72, "whole", TRUE },   { 48, "whole" },
  { 36, "half", TRUE },    { 24, "half" },
  { 18, "quarter", TRUE }, { 12, "quarter" },
  { 9, "eighth", TRUE },   { 8, "quarter", FALSE, TRUE },
  { 6, "eighth" },         { 4, "eighth", FALSE, TRUE },
  { 3, "16th" },
};

TierceLine
tierce_line_start (GPtrArray *chords, TierceMetre metre)
{
  const int pulse = tierce_metre_is_compound (metre) ? 3 * QUAVER : CROTCHET;

  return (TierceLine){ chords, pulse, pulse * (int) tierce_metre_count_pulses (metre), 0 };
}

gint64
tierce_line_locate (const TierceLine *self, const TierceChord *chord)
{
  return chord->tick * self->pulse / TIERCE_TICKS_PER_PULSE;
}

/* Whether @value may stand at @start, in a note or rest that lasts until @end, and leave the pulse
 * plain to see. */
static gboolean
is_readable (const TierceLine *self, const Value *value, int start, int end, gboolean is_rest)
{
  const int pulse = self->pulse;
  const int length = value->length;
  const int offset = start % pulse;
  const gboolean is_simple = pulse == CROTCHET;
  const int room = MIN (end - start, pulse - offset);

  if (start + length > end
      || value->is_triplet != (offset % SEMIQUAVER != 0 || room % SEMIQUAVER != 0))
    return FALSE;
  if (offset + length <= pulse)
    return is_simple || offset % QUAVER == 0 || length == SEMIQUAVER;
  if (offset != 0)
    return FALSE;
  if (is_rest)
    return length == 2 * pulse && start % length == 0 && self->bar % length == 0;
  if (length % pulse == 0)
    return TRUE;

  /* A dotted crotchet must not hide the middle of the bar. */
  return is_simple && length == CROTCHET + QUAVER && start + length == end
         && !(self->bar == 4 * pulse && start == pulse);
}

/* @symbol says where the note or rest starts, and whether it is tied to other bars. */
static void
add_symbols (const TierceLine *self, GArray *symbols, TierceSymbol symbol, int end)
{
  const gboolean is_tied_on = symbol.is_tied_on;

  while (symbol.start < end)
    {
      const Value *value = values;

      while (value->length > SEMIQUAVER
             && !is_readable (self, value, symbol.start, end, symbol.chord == NULL))
        value++;
      symbol.length = value->length;
      symbol.type = value->type;
      symbol.is_dotted = value->is_dotted;
      symbol.is_triplet = value->is_triplet;
      symbol.is_tied_on =
          symbol.chord != NULL && (is_tied_on || symbol.start + symbol.length < end);
      g_array_append_val (symbols, symbol);
      symbol.start += symbol.length;
      symbol.is_tied_back = symbol.is_tied_on;
    }
}

static gboolean
has_beam (const TierceSymbol *symbol, int level)
{
  return symbol->chord != NULL
         && (g_str_equal (symbol->type, "16th")
             || (level == 0 && g_str_equal (symbol->type, "eighth")));
}

static void
add_beams (const TierceLine *self, GArray *symbols)
{
  for (guint i = 0; i < symbols->len; i++)
    for (int level = 0; level < TIERCE_N_BEAMS; level++)
      {
        TierceSymbol *symbol = &g_array_index (symbols, TierceSymbol, i);
        const gboolean before =
            i > 0 && symbol->start % self->pulse != 0 && has_beam (symbol - 1, level);
        const gboolean after = i + 1 < symbols->len && symbol[1].start % self->pulse != 0
                               && has_beam (symbol + 1, level);

        if (!has_beam (symbol, level))
          break;
        if (before)
          symbol->beams[level] = after ? "continue" : "end";
        else if (after)
          symbol->beams[level] = "begin";
        else if (symbol->beams[0] != NULL)
          symbol->beams[level] =
              g_str_equal (symbol->beams[0], "begin") ? "forward hook" : "backward hook";
      }
}

static gint64
locate_index (const TierceLine *self, guint index)
{
  return index < self->chords->len ? tierce_line_locate (self, self->chords->pdata[index])
                                   : G_MAXINT64;
}

/* A bell rings on, so its note lasts until the next, or the bar line. Only one struck within the
 * last pulse is tied over, and then for a pulse. */
static gint64
find_end (const TierceLine *self, guint index)
{
  const gint64 start = locate_index (self, index);
  const gint64 bar_line = (start / self->bar + 1) * self->bar;
  const gboolean is_held = bar_line - start < self->pulse && index + 1 < self->chords->len;

  return MIN (locate_index (self, index + 1), bar_line + (is_held ? self->pulse : 0));
}

GArray *
tierce_line_take_bar (TierceLine *self, gint64 start)
{
  GArray *symbols = g_array_new (FALSE, FALSE, sizeof (TierceSymbol));
  const gint64 origin = start - start % self->bar;
  const gint64 bar_line = origin + self->bar;

  for (gint64 now = start, end = 0; now < bar_line; now = end)
    {
      TierceSymbol symbol = { .start = (int) (now - origin) };

      if (locate_index (self, self->next) == now)
        self->next++;
      if (self->next > 0 && find_end (self, self->next - 1) > now)
        {
          end = find_end (self, self->next - 1);
          symbol.chord = self->chords->pdata[self->next - 1];
          symbol.is_tied_back = locate_index (self, self->next - 1) < now;
          symbol.is_tied_on = end > bar_line;
        }
      else
        end = locate_index (self, self->next);

      if (symbol.chord == NULL && now == origin && end >= bar_line)
        {
          symbol.length = self->bar;
          g_array_append_val (symbols, symbol);
        }
      else
        add_symbols (self, symbols, symbol, (int) (MIN (end, bar_line) - origin));
    }
  add_beams (self, symbols);
  return symbols;
}
