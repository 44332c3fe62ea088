/* A rectangle of spectrogram as pixels: of the mix, of one stem, or of the mix tinted by stem; or
 * of a decomposition, as in factor-picture.h. */
#pragma once

#include "core/picture/axis.h"
#include "core/picture/colour.h"
#include "core/picture/factor-scene.h"
#include "core/picture/transform.h"
#include "core/separate/stem-set.h"

#define TIERCE_MIN_PICTURE_WINDOW 256
#define TIERCE_MAX_PICTURE_WINDOW 32768
#define TIERCE_LOWEST_DB (-160.0)
#define TIERCE_HIGHEST_DB 20.0
#define TIERCE_MIN_RANGE_DB 10.0

/* Levels are relative to a full-scale sine. */
typedef struct
{
  guint window; /* A power of two. */
  double floor_db;
  double ceiling_db;
  TierceColourMap colour_map;
  TierceTransform transform;
} TierceLook;

/* Suits the rate and the level of @recording. */
TierceLook tierce_look_default (const TierceRecording *recording);
gboolean tierce_look_equal (const TierceLook *a, const TierceLook *b);

#define TIERCE_PICTURE_TINTED (-1)

typedef struct
{
  const TierceRecording *recording;
  TierceLook look;
  TierceFrequencyAxis axis;
  TierceStemSet stems; /* With none, it is the plain mix. */
  int stem;            /* An index into them, or TIERCE_PICTURE_TINTED. */
  TierceColour tints[TIERCE_MAX_STEMS];
  TierceFactorScene factors; /* In place of stems. */
} TierceScene;

/* Returns: a copy with references of its own, until tierce_scene_clear(). That also takes a scene
 * of zeros. */
TierceScene tierce_scene_hold (const TierceScene *self);
void tierce_scene_clear (TierceScene *self);

gboolean tierce_scene_equal (const TierceScene *a, const TierceScene *b);

/* The colour of a @level from 0 to 1; in a tinted scene, of sound that is no source's. Only a
 * scene that has values of both signs gives -@level another. */
TierceColour tierce_scene_get_colour (const TierceScene *self, float level);

typedef struct
{
  guint width;
  guint height;
  guint32 *pixels;  /* Opaque 0xAARRGGBB, from the top row down. */
  float *levels_db; /* Of each pixel. */
} TiercePicture;

/* Draws @width columns, each @column_frames long, from the audio frame @start. A long column is
 * drawn from a few windows spread over it, so the time taken follows the number of pixels. */
TiercePicture *tierce_picture_new (const TierceScene *scene, double start, double column_frames,
                                   guint width, guint height);

/* Its pixels are yet to be set. */
TiercePicture *tierce_picture_new_blank (guint width, guint height);
void tierce_picture_free (TiercePicture *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TiercePicture, tierce_picture_free)
