#include <glib/gi18n.h>
#include <math.h>

#include "core/bells/bars.h"
#include "core/bells/notes-private.h"
#include "core/bells/spelling.h"

#define N_DEGREES (7 * 11)

typedef struct
{
  GString *file;
  const TierceScore *score;
  const int *keys;
  TierceMetre metre;
  TierceSignature signature;
  GArray *chords;
  const TierceChord **debuts; /* For each bell: where its name is written. */

  /* Of the staff and bar in hand. */
  guint staff;
  int pulse;
  int alters[N_DEGREES];
  guint n_names; /* Under the present note. */
} Writer;

#define put(writer, ...) g_string_append_printf ((writer)->file, __VA_ARGS__)

static void
put_text (Writer *self, const char *element, const char *text)
{
  g_autofree char *clean = tierce_clean_name (text);
  g_autofree char *escaped = g_markup_escape_text (clean, -1);
  g_autoptr (GString) legal = g_string_new (escaped);

  /* U+FFFE and U+FFFF are good UTF-8, but not XML. */
  g_string_replace (legal, "\xef\xbf\xbe", "", 0);
  g_string_replace (legal, "\xef\xbf\xbf", "", 0);
  put (self, "<%s>%s</%s>", element, legal->str, element);
}

static guint
get_bell (const Writer *self, guint note)
{
  return tierce_note_get_bell_index (self->score, tierce_score_note (self->score, note));
}

/* An ornament stays on one staff, with the top of the chord that it leads to. */
static guint
find_staff (const Writer *self, const TierceChord *chord, int key)
{
  if (chord->is_grace)
    {
      while (chord->is_grace)
        chord++;
      key = 0;
      for (guint i = 0; i < chord->n_notes; i++)
        key = MAX (key, self->keys[get_bell (self, chord->first_note + i)]);
    }
  return key < self->signature.split_key;
}

/* Fills @bells with those of @chord on the staff in hand: one for each key, from the lowest. */
static guint
list_bells (const Writer *self, const TierceChord *chord, guint *bells)
{
  guint by_key[TIERCE_N_KEYS] = { 0 };
  guint count = 0;

  for (guint i = 0; i < chord->n_notes; i++)
    {
      const guint bell = get_bell (self, chord->first_note + i);

      by_key[self->keys[bell]] = bell + 1;
    }
  for (int key = 0; key < TIERCE_N_KEYS; key++)
    if (by_key[key] > 0 && find_staff (self, chord, key) == self->staff)
      bells[count++] = by_key[key] - 1;
  return count;
}

/* What a rest and a note have in common, from the voice to the staff. */
static void
put_value (Writer *self, const TierceSymbol *symbol, const char *accidental)
{
  put (self, "<voice>%u</voice>", self->staff + 1);
  if (symbol->type != NULL)
    put (self, "<type>%s</type>%s", symbol->type, symbol->is_dotted ? "<dot/>" : "");
  if (accidental != NULL)
    put (self, "<accidental>%s</accidental>", accidental);
  if (symbol->is_triplet)
    put (self, "<time-modification><actual-notes>3</actual-notes><normal-notes>2</"
               "normal-notes><normal-type>eighth</normal-type></time-modification>");
  put (self, "<staff>%u</staff>", self->staff + 1);
}

/* Beams and brackets are given once for a chord, with the note that @is_first. */
static void
put_notations (Writer *self, const TierceSymbol *symbol, gboolean is_first)
{
  const gboolean opens = is_first && symbol->is_triplet && symbol->start % self->pulse == 0;
  const gboolean closes =
      is_first && symbol->is_triplet && (symbol->start + symbol->length) % self->pulse == 0;

  for (int level = 0; is_first && level < TIERCE_N_BEAMS && symbol->beams[level] != NULL; level++)
    put (self, "<beam number=\"%d\">%s</beam>", level + 1, symbol->beams[level]);
  if (opens || closes || symbol->is_tied_back || symbol->is_tied_on)
    put (self, "<notations>%s%s%s%s</notations>",
         symbol->is_tied_back ? "<tied type=\"stop\"/>" : "",
         symbol->is_tied_on ? "<tied type=\"start\"/>" : "",
         opens ? "<tuplet type=\"start\"/>" : "", closes ? "<tuplet type=\"stop\"/>" : "");
}

/* A named bell is introduced under its first note, as a lyric, for which engravers make room. */
static void
put_name (Writer *self, const TierceSymbol *symbol, guint bell)
{
  const char *name = tierce_score_bell (self->score, bell)->name;

  if (name == NULL || self->debuts[bell] != symbol->chord || symbol->is_tied_back)
    return;
  put (self, "<lyric number=\"%u\"><syllabic>single</syllabic>", ++self->n_names);
  put_text (self, "text", name);
  put (self, "</lyric>");
}

static void
put_chord (Writer *self, const TierceSymbol *symbol)
{
  static const char *const accidentals[] = { "flat", "natural", "sharp" };
  guint bells[TIERCE_N_KEYS];
  const guint count = list_bells (self, symbol->chord, bells);

  for (guint i = 0; i < count; i++)
    {
      const TierceSpelling spelling =
          tierce_signature_spell (&self->signature, self->keys[bells[i]]);
      const gboolean needs_sign =
          !symbol->is_tied_back && self->alters[spelling.degree] != spelling.alter;

      put (self, "      <note>");
      if (symbol->chord->is_grace)
        put (self, "<grace%s/>", symbol->beams[0] == NULL ? " slash=\"yes\"" : "");
      put (self, "%s<pitch><step>%c</step>", i > 0 ? "<chord/>" : "",
           "CDEFGAB"[spelling.degree % 7]);
      if (spelling.alter != 0)
        put (self, "<alter>%d</alter>", spelling.alter);
      put (self, "<octave>%d</octave></pitch>", spelling.degree / 7);
      if (!symbol->chord->is_grace)
        put (self, "<duration>%d</duration>%s%s", symbol->length,
             symbol->is_tied_back ? "<tie type=\"stop\"/>" : "",
             symbol->is_tied_on ? "<tie type=\"start\"/>" : "");
      put_value (self, symbol, needs_sign ? accidentals[spelling.alter + 1] : NULL);
      put_notations (self, symbol, i == 0);
      put_name (self, symbol, bells[i]);
      put (self, "</note>\n");
      if (needs_sign)
        self->alters[spelling.degree] = spelling.alter;
    }
}

static void
put_graces (Writer *self, const TierceChord *chord)
{
  const TierceChord *first = chord;

  while (first > tierce_chord_at (self->chords, 0) && first[-1].is_grace)
    first--;
  for (const TierceChord *grace = first; grace < chord; grace++)
    {
      const char *later_beam = grace + 1 < chord ? "continue" : "end";
      const char *beam = grace == first ? "begin" : later_beam;
      const TierceSymbol alone = { .chord = grace, .type = "eighth" };
      const TierceSymbol joined = { .chord = grace, .type = "16th", .beams = { beam, beam } };

      put_chord (self, first + 1 == chord ? &alone : &joined);
    }
}

static void
put_staff (Writer *self, TierceLine *line, gint64 start)
{
  g_autoptr (GArray) symbols = tierce_line_take_bar (line, start);

  for (int degree = 0; degree < N_DEGREES; degree++)
    self->alters[degree] = tierce_signature_get_alter (&self->signature, degree);
  for (guint i = 0; i < symbols->len; i++)
    {
      const TierceSymbol *symbol = &g_array_index (symbols, TierceSymbol, i);

      self->n_names = 0;
      if (symbol->chord == NULL)
        {
          put (self, "      <note><rest%s/><duration>%d</duration>",
               symbol->type == NULL ? " measure=\"yes\"" : "", symbol->length);
          put_value (self, symbol, NULL);
          put_notations (self, symbol, TRUE);
          put (self, "</note>\n");
          continue;
        }
      if (!symbol->is_tied_back)
        put_graces (self, symbol->chord);
      put_chord (self, symbol);
    }
}

static void
put_attributes (Writer *self)
{
  const TierceSignature *signature = &self->signature;
  const gboolean is_compound = tierce_metre_is_compound (self->metre);
  char tempo[G_ASCII_DTOSTR_BUF_SIZE];

  put (self,
       "      <attributes>\n"
       "        <divisions>%d</divisions>\n"
       "        <key><fifths>%d</fifths><mode>%s</mode></key>\n"
       "        <time><beats>%u</beats><beat-type>%d</beat-type></time>\n"
       "        <staves>%u</staves>\n",
       TIERCE_DIVISIONS_PER_CROTCHET, signature->fifths, signature->is_minor ? "minor" : "major",
       self->metre.beats_per_bar, is_compound ? 8 : 4, signature->n_staves);
  for (guint i = 0; i < signature->n_staves; i++)
    {
      const TierceClef *clef = &signature->clefs[i];

      put (self, "        <clef number=\"%u\"><sign>%c</sign><line>%d</line>", i + 1,
           clef->is_bass ? 'F' : 'G', clef->is_bass ? 4 : 2);
      if (clef->octaves != 0)
        put (self, "<clef-octave-change>%d</clef-octave-change>", clef->octaves);
      put (self, "</clef>\n");
    }
  put (self,
       "      </attributes>\n"
       "      <direction "
       "placement=\"above\"><direction-type><metronome><beat-unit>quarter</beat-unit>%s"
       "<per-minute>%ld</per-minute></metronome></direction-type><sound "
       "tempo=\"%s\"/></direction>\n",
       is_compound ? "<beat-unit-dot/>" : "",
       lround (self->metre.beats_per_minute * TIERCE_DIVISIONS_PER_CROTCHET / self->pulse),
       g_ascii_formatd (tempo, sizeof tempo, "%g", self->metre.beats_per_minute));
}

static TierceLine
start_line (Writer *self, guint staff)
{
  GPtrArray *chords = g_ptr_array_new ();
  guint bells[TIERCE_N_KEYS];

  self->staff = staff;
  for (guint i = 0; i < self->chords->len; i++)
    {
      TierceChord *chord = tierce_chord_at (self->chords, i);

      if (!chord->is_grace && list_bells (self, chord, bells) > 0)
        g_ptr_array_add (chords, chord);
    }
  return tierce_line_start (chords, self->metre);
}

/* Where the music starts: a pick-up bar leaves out its rests, unless they belong to a triplet. */
static gint64
find_start (const Writer *self, const TierceLine *line)
{
  const gint64 first =
      self->chords->len > 0 ? tierce_line_locate (line, tierce_chord_at (self->chords, 0)) : 0;

  return first % 3 == 0 ? first : first - first % line->pulse;
}

static void
put_bars (Writer *self)
{
  TierceLine lines[TIERCE_MAX_STAVES] = { start_line (self, 0), start_line (self, 1) };
  const int bar = lines[0].bar;
  const gint64 first = find_start (self, lines);
  const gint64 last =
      self->chords->len > 0
          ? tierce_line_locate (lines, tierce_chord_at (self->chords, self->chords->len - 1))
          : 0;
  guint number = first > 0 ? 0 : 1;
  guint next = 0; /* The first chord of a later bar. */

  self->pulse = lines[0].pulse;
  for (gint64 start = first, end = bar; start <= last; start = end, end += bar, number++)
    {
      put (self, "    <measure number=\"%u\"%s>\n", number, number == 0 ? " implicit=\"yes\"" : "");
      if (start == first)
        put_attributes (self);
      for (guint staff = 0; staff < MIN (self->signature.n_staves, TIERCE_MAX_STAVES); staff++)
        {
          if (staff > 0)
            put (self, "      <backup><duration>%d</duration></backup>\n", (int) (end - start));
          self->staff = staff;
          put_staff (self, &lines[staff], start);
        }
      while (next < self->chords->len
             && tierce_line_locate (lines, tierce_chord_at (self->chords, next)) < end)
        next++;
      if (end > last || tierce_chord_at (self->chords, next)->starts_section)
        put (self, "      <barline><bar-style>light-%s</bar-style></barline>\n",
             end > last ? "heavy" : "light");
      put (self, "    </measure>\n");
    }
  for (guint staff = 0; staff < TIERCE_MAX_STAVES; staff++)
    g_ptr_array_unref (lines[staff].chords);
}

/* Grace notes come last, since not every engraver shows their lyrics. */
static void
find_debuts (Writer *self)
{
  for (guint i = 0; i < self->chords->len; i++)
    {
      const TierceChord *chord = tierce_chord_at (self->chords, i);

      for (guint note = 0; note < chord->n_notes; note++)
        {
          const TierceChord **debut = &self->debuts[get_bell (self, chord->first_note + note)];

          if (*debut == NULL || ((*debut)->is_grace && !chord->is_grace))
            *debut = chord;
        }
    }
}

static TierceSignature
choose_signature (const Writer *self)
{
  guint counts[TIERCE_N_KEYS] = { 0 };
  int lowest = -1;

  for (guint i = 0; i < self->chords->len; i++)
    {
      const TierceChord *chord = tierce_chord_at (self->chords, i);

      lowest = TIERCE_N_KEYS;
      for (guint note = 0; note < chord->n_notes; note++)
        {
          const int key = self->keys[get_bell (self, chord->first_note + note)];

          counts[key]++;
          lowest = MIN (lowest, key);
        }
    }
  return tierce_signature_choose (counts, lowest);
}

GBytes *
tierce_notes_encode_musicxml (const TierceScore *score, const char *title)
{
  const TierceMetre metre = tierce_score_get_metre (score);
  g_autoptr (GArray) chords = tierce_score_quantise (score, metre);
  g_autofree int *keys = g_new (int, score->bells->len);
  g_autofree const TierceChord **debuts = g_new0 (const TierceChord *, score->bells->len);
  Writer writer = { g_string_new (NULL), score, keys, metre, .chords = chords, .debuts = debuts };

  tierce_score_get_keys (score, keys);
  find_debuts (&writer);
  writer.signature = choose_signature (&writer);
  put (&writer, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                "<!DOCTYPE score-partwise PUBLIC \"-//Recordare//DTD MusicXML 3.1 Partwise//EN\" "
                "\"http://www.musicxml.org/dtds/partwise.dtd\">\n"
                "<score-partwise version=\"3.1\">\n"
                "  <work>");
  put_text (&writer, "work-title", title);
  put (&writer,
       "</work>\n"
       "  <identification><encoding><software>Tierce</software></encoding></identification>\n"
       "  <part-list>\n"
       "    <score-part id=\"P1\">");
  put_text (&writer, "part-name", _ ("Bells"));
  put (&writer, "<score-instrument id=\"I1\">");
  put_text (&writer, "instrument-name", _ ("Bells"));
  put (&writer,
       "</score-instrument><midi-instrument "
       "id=\"I1\"><midi-program>%d</midi-program></midi-instrument></score-part>\n"
       "  </part-list>\n"
       "  <part id=\"P1\">\n",
       TUBULAR_BELLS + 1);
  put_bars (&writer);
  put (&writer, "  </part>\n</score-partwise>\n");
  return g_string_free_to_bytes (writer.file);
}
