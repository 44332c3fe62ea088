#include "core/organ/organ.h"

#include <glib/gi18n.h>

#include "core/base/error.h"

#define MAX_NAME_CHARACTERS 80
#define MAX_PEDAL_KEY 67 /* G4, the top of the widest pedalboard. */

const TierceChoice tierce_families[] = {
  { "principal", N_ ("Principal") }, { "flute", N_ ("Flute") },     { "string", N_ ("String") },
  { "reed", N_ ("Reed") },           { "mixture", N_ ("Mixture") }, { 0 },
};

struct _TierceOrgan
{
  char *name;
  GArray *stops;        /* Which own their texts, and a reference to their pipes. */
  GPtrArray *divisions; /* Their names, borrowed from the stops. */
};

static void
clear_stop (gpointer data)
{
  TierceStop *stop = data;

  g_free ((char *) stop->name);
  g_free ((char *) stop->division);
  if (stop->pipes != NULL)
    tierce_pipes_unref ((TiercePipes *) stop->pipes);
}

static TierceStop
copy_stop (const TierceStop *stop)
{
  TierceStop copy = *stop;

  copy.name = tierce_clean_name (stop->name);
  copy.division = tierce_clean_name (stop->division);
  copy.pipes = stop->pipes != NULL ? tierce_pipes_ref (stop->pipes) : NULL;
  return copy;
}

static gboolean
names_match (gconstpointer a, gconstpointer b)
{
  g_autofree char *folded_a = g_utf8_casefold (a, -1);
  g_autofree char *folded_b = g_utf8_casefold (b, -1);

  return g_str_equal (folded_a, folded_b);
}

/* The divisions of every stop but the one at @skipped. */
static GPtrArray *
list_divisions (const TierceOrgan *self, guint skipped)
{
  GPtrArray *names = g_ptr_array_new ();

  for (guint i = 0; i < self->stops->len; i++)
    {
      const char *name = tierce_organ_get_stop (self, i)->division;

      if (i != skipped && !g_ptr_array_find_with_equal_func (names, name, g_str_equal, NULL))
        g_ptr_array_add (names, (char *) name);
    }
  return names;
}

static void
update_divisions (TierceOrgan *self)
{
  g_ptr_array_unref (self->divisions);
  self->divisions = list_divisions (self, G_MAXUINT);
}

TierceOrgan *
tierce_organ_new (const char *name)
{
  TierceOrgan *self = g_atomic_rc_box_new0 (TierceOrgan);

  tierce_organ_set_name (self, name);
  self->stops = g_array_new (FALSE, FALSE, sizeof (TierceStop));
  g_array_set_clear_func (self->stops, clear_stop);
  self->divisions = g_ptr_array_new ();
  return self;
}

TierceOrgan *
tierce_organ_copy (const TierceOrgan *self)
{
  TierceOrgan *copy = tierce_organ_new (self->name);

  for (guint i = 0; i < self->stops->len; i++)
    {
      TierceStop stop = copy_stop (tierce_organ_get_stop (self, i));

      g_array_append_val (copy->stops, stop);
    }
  update_divisions (copy);
  return copy;
}

TierceOrgan *
tierce_organ_ref (const TierceOrgan *self)
{
  return g_atomic_rc_box_acquire ((TierceOrgan *) self);
}

static void
clear_organ (gpointer data)
{
  TierceOrgan *self = data;

  g_free (self->name);
  g_array_unref (self->stops);
  g_ptr_array_unref (self->divisions);
}

void
tierce_organ_unref (TierceOrgan *self)
{
  g_atomic_rc_box_release_full (self, clear_organ);
}

const char *
tierce_organ_get_name (const TierceOrgan *self)
{
  return self->name;
}

void
tierce_organ_set_name (TierceOrgan *self, const char *name)
{
  g_autofree char *clean = tierce_clean_name (name);

  g_free (self->name);
  self->name = tierce_shorten (clean, MAX_NAME_CHARACTERS);
}

guint
tierce_organ_get_n_stops (const TierceOrgan *self)
{
  return self->stops->len;
}

const TierceStop *
tierce_organ_get_stop (const TierceOrgan *self, guint index)
{
  g_assert (index < self->stops->len);

  return &g_array_index (self->stops, TierceStop, index);
}

guint
tierce_organ_count_taught (const TierceOrgan *self)
{
  guint count = 0;

  for (guint i = 0; i < self->stops->len; i++)
    count += tierce_organ_get_stop (self, i)->pipes != NULL;
  return count;
}

gboolean
tierce_organ_check_taught (const TierceOrgan *self, GError **error)
{
  return tierce_organ_count_taught (self) > 0
         || tierce_fail (
             error, TIERCE_ERROR_INVALID,
             _ ("Tierce has not heard any stop of this organ yet. Teach it their scales first."));
}

char *
tierce_organ_dup_label (const TierceOrgan *self, guint index)
{
  const TierceStop *stop = tierce_organ_get_stop (self, index);

  for (guint i = 0; i < self->stops->len; i++)
    if (i != index && names_match (tierce_organ_get_stop (self, i)->name, stop->name))
      return g_strdup_printf ("%s (%s)", stop->name, stop->division);
  return g_strdup (stop->name);
}

int
tierce_organ_find_label (const TierceOrgan *self, const char *label, GError **error)
{
  g_autofree char *wanted = tierce_clean_name (label);
  g_autoptr (GString) labels = g_string_new (NULL);

  for (guint i = 0; i < self->stops->len; i++)
    {
      g_autofree char *own = tierce_organ_dup_label (self, i);

      if (names_match (own, wanted))
        return (int) i;
      g_string_append_printf (labels, "%s%s", i > 0 ? ", " : "", own);
    }
  tierce_fail (error, TIERCE_ERROR_INVALID, _ ("The organ has no stop “%s”. Choose from: %s."),
               wanted, labels->str);
  return -1;
}

static gboolean
check_stop (const TierceStop *stop, GError **error)
{
  if (*stop->name == '\0')
    return tierce_fail (error, TIERCE_ERROR_INVALID, _ ("A stop needs a name."));
  if (g_utf8_strlen (stop->name, -1) > MAX_NAME_CHARACTERS
      || g_utf8_strlen (stop->division, -1) > MAX_NAME_CHARACTERS)
    return tierce_fail (error, TIERCE_ERROR_TOO_LARGE,
                        _ ("The name of a stop or a division can have up to %d characters."),
                        MAX_NAME_CHARACTERS);
  if (*stop->division == '\0')
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("“%s” needs a division, such as Great or Pedal."), stop->name);
  if (!(stop->feet >= 0.0 && stop->feet <= TIERCE_MAX_FEET))
    return tierce_fail (error, TIERCE_ERROR_INVALID, _ ("“%s” can be of %g feet at most."),
                        stop->name, TIERCE_MAX_FEET);
  if (stop->first_key < 0 || stop->first_key > stop->last_key || stop->last_key >= TIERCE_N_KEYS)
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("The compass of “%s” must run upwards, within MIDI’s keys 0 to 127."),
                        stop->name);
  return TRUE;
}

/* Makes sure that @stop can stand at @index, and spells its division as the others do. */
static gboolean
fit_stop (const TierceOrgan *self, guint index, TierceStop *stop, GError **error)
{
  g_autoptr (GPtrArray) divisions = list_divisions (self, index);
  guint division = 0;

  if (index >= TIERCE_MAX_STOPS)
    return tierce_fail (error, TIERCE_ERROR_TOO_LARGE, _ ("An organ can have up to %d stops."),
                        TIERCE_MAX_STOPS);
  if (g_ptr_array_find_with_equal_func (divisions, stop->division, names_match, &division))
    {
      g_free ((char *) stop->division);
      stop->division = g_strdup (divisions->pdata[division]);
    }
  else if (divisions->len == TIERCE_MAX_DIVISIONS)
    return tierce_fail (error, TIERCE_ERROR_TOO_LARGE, _ ("An organ can have up to %d divisions."),
                        TIERCE_MAX_DIVISIONS);

  const int namesake = tierce_organ_find_stop (self, stop);

  if (namesake >= 0 && (guint) namesake != index)
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("The division “%s” already has a stop called “%s”."), stop->division,
                        tierce_organ_get_stop (self, (guint) namesake)->name);
  return TRUE;
}

gboolean
tierce_organ_set_stop (TierceOrgan *self, guint index, const TierceStop *stop, GError **error)
{
  TierceStop copy;

  g_return_val_if_fail (index <= self->stops->len, FALSE);

  copy = copy_stop (stop);
  if (!check_stop (&copy, error) || !fit_stop (self, index, &copy, error))
    {
      clear_stop (&copy);
      return FALSE;
    }
  if (index < self->stops->len)
    g_array_remove_index (self->stops, index);
  g_array_insert_val (self->stops, index, copy);
  update_divisions (self);
  return TRUE;
}

void
tierce_organ_remove_stop (TierceOrgan *self, guint index)
{
  g_array_remove_index (self->stops, index);
  update_divisions (self);
}

int
tierce_organ_find_stop (const TierceOrgan *self, const TierceStop *stop)
{
  for (guint i = 0; i < self->stops->len; i++)
    if (names_match (tierce_organ_get_stop (self, i)->name, stop->name)
        && names_match (tierce_organ_get_stop (self, i)->division, stop->division))
      return (int) i;
  return -1;
}

gboolean
tierce_organ_merge (TierceOrgan *self, const TierceOrgan *other, GError **error)
{
  for (guint i = 0; i < other->stops->len; i++)
    {
      TierceStop stop = *tierce_organ_get_stop (other, i);
      const int index = tierce_organ_find_stop (self, &stop);

      if (index >= 0 && stop.pipes == NULL)
        stop.pipes = tierce_organ_get_stop (self, (guint) index)->pipes;
      if (!tierce_organ_set_stop (self, index >= 0 ? (guint) index : self->stops->len, &stop,
                                  error))
        return FALSE;
    }
  return TRUE;
}

void
tierce_organ_set_pipes (TierceOrgan *self, guint index, const TiercePipes *pipes)
{
  TierceStop *stop = (TierceStop *) tierce_organ_get_stop (self, index);
  TiercePipes *earlier = (TiercePipes *) stop->pipes;

  stop->pipes = pipes != NULL ? tierce_pipes_ref (pipes) : NULL;
  if (earlier != NULL)
    tierce_pipes_unref (earlier);
}

guint
tierce_organ_get_n_divisions (const TierceOrgan *self)
{
  return self->divisions->len;
}

const char *
tierce_organ_get_division_name (const TierceOrgan *self, guint division)
{
  g_assert (division < self->divisions->len);

  return self->divisions->pdata[division];
}

guint
tierce_organ_get_division_of (const TierceOrgan *self, guint index)
{
  guint division = 0;

  g_ptr_array_find_with_equal_func (self->divisions, tierce_organ_get_stop (self, index)->division,
                                    g_str_equal, &division);
  return division;
}

gboolean
tierce_organ_is_pedal (const TierceOrgan *self, guint division)
{
  g_autofree char *name = g_str_to_ascii (tierce_organ_get_division_name (self, division), "C");

  if (g_ascii_strncasecmp (name, "ped", 3) == 0)
    return TRUE;
  for (guint i = 0; i < self->stops->len; i++)
    if (tierce_organ_get_division_of (self, i) == division
        && tierce_organ_get_stop (self, i)->last_key > MAX_PEDAL_KEY)
      return FALSE;
  return TRUE;
}
