/* The container of every file that users keep: a ZIP of manifest.json and matrices as .npy. */
#pragma once

#include <json-glib/json-glib.h>

#include "core/base/matrix.h"
#include "core/base/output.h"
#include "core/base/spans.h"
#include "core/base/text.h"

typedef struct _TierceContainer TierceContainer;

typedef struct
{
  const char *name;     /* The manifest's "format". */
  int version;          /* The one that is written, and the latest that is read. */
  const char *mismatch; /* Untranslated: what to say of a file of another format. */
} TierceFormat;

TierceContainer *tierce_container_new (const TierceFormat *format);
TierceContainer *tierce_container_load (const char *path, const TierceFormat *format,
                                        GError **error);
void tierce_container_free (TierceContainer *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceContainer, tierce_container_free)

/* Whether @path starts as a container does. */
gboolean tierce_container_sniff (const char *path);

JsonObject *tierce_container_get_manifest (const TierceContainer *self);
GBytes *tierce_container_encode (const TierceContainer *self);

/* Adds the file @path to @output, unless it would be too large to be loaded again. */
gboolean tierce_container_save (const TierceContainer *self, TierceOutput *output, const char *path,
                                GError **error);

/* Holds a reference to @matrix, which must not change, to be stored as "@name.npy". */
void tierce_container_add_matrix (TierceContainer *self, const char *name,
                                  const TierceMatrix *matrix);

/* Those that were added, by name. Returns: (transfer none). */
GTree *tierce_container_get_matrices (TierceContainer *self);

/* These add an empty member, and return it without a reference. */
JsonObject *tierce_json_add_object (JsonObject *parent, const char *key);
JsonArray *tierce_json_add_array (JsonObject *parent, const char *key);
JsonObject *tierce_json_append_object (JsonArray *parent);

/* Sets the members "start" and "end". */
void tierce_json_set_span (JsonObject *object, TierceSpan span);

/* A path is any bytes, but JSON holds only text; so it is escaped as in a URI. */
void tierce_json_set_path (JsonObject *object, const char *key, const char *path);

/* The readers never fail one by one. Whatever is missing, of the wrong type or out of range marks
 * the container as damaged and reads as a harmless value: the lower bound, or something empty.
 * Read everything, and then call tierce_container_check(). */
JsonObject *tierce_container_read_object (TierceContainer *self, JsonObject *object,
                                          const char *key);

/* An array of objects. Returns: (transfer container). */
GPtrArray *tierce_container_read_objects (TierceContainer *self, JsonObject *object,
                                          const char *key, guint max_length);
gint64 tierce_container_read_int (TierceContainer *self, JsonObject *object, const char *key,
                                  gint64 low, gint64 high);
double tierce_container_read_double (TierceContainer *self, JsonObject *object, const char *key,
                                     double low, double high);
gboolean tierce_container_read_boolean (TierceContainer *self, JsonObject *object, const char *key);
const char *tierce_container_read_string (TierceContainer *self, JsonObject *object,
                                          const char *key);
char *tierce_container_read_path (TierceContainer *self, JsonObject *object, const char *key);
TierceSpan tierce_container_read_span (TierceContainer *self, JsonObject *object);
int tierce_container_read_choice (TierceContainer *self, JsonObject *object, const char *key,
                                  const TierceChoice *choices);

/* A boolean that is FALSE where it is left out. */
gboolean tierce_container_read_flag (TierceContainer *self, JsonObject *object, const char *key);

/* A matrix of exactly this shape with nothing negative, or NULL. */
TierceMatrix *tierce_container_read_matrix (TierceContainer *self, const char *name, gsize n_rows,
                                            gsize n_columns);

/* The same for finite values of either sign. */
TierceMatrix *tierce_container_read_signed_matrix (TierceContainer *self, const char *name,
                                                   gsize n_rows, gsize n_columns);

/* Marks the container as damaged in the place called @what. */
void tierce_container_reject (TierceContainer *self, const char *what);

/* Fails, naming the file and the first damaged place, if there is one. */
gboolean tierce_container_check (const TierceContainer *self, GError **error);
