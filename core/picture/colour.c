#include "core/picture/colour.h"

#include <glib/gi18n.h>

#define N_STOPS 6
#define SHADE_PEAK 0.72f
#define SHADE_WHITENING 0.6f

const TierceChoice tierce_colour_maps[] = {
  { "ember", N_ ("Ember") },
  { "sea", N_ ("Sea") },
  { "grey", N_ ("White on black") },
  { "ink", N_ ("Black on white") },
  { 0 },
};

static const TierceColour stops[][N_STOPS] = {
  [TIERCE_COLOUR_MAP_EMBER] = { 0x020108, 0x35125e, 0x8a2777, 0xdc4a5c, 0xfb9f55, 0xfdf8c0 },
  [TIERCE_COLOUR_MAP_SEA] = { 0x03051a, 0x1d3470, 0x226f8e, 0x27a683, 0x8bd355, 0xfbf06a },
  [TIERCE_COLOUR_MAP_GREY] = { 0x000000, 0x292929, 0x585858, 0x8c8c8c, 0xc4c4c4, 0xffffff },
  [TIERCE_COLOUR_MAP_INK] = { 0xffffff, 0xdedede, 0xadadad, 0x737373, 0x383838, 0x000000 },
};

/* The first three stay apart under the common kinds of colour blindness. */
static const struct
{
  TierceColour colour;
  const char *label;
} source_colours[TIERCE_N_SOURCE_COLOURS] = {
  { 0x3f9bf5, N_ ("Blue") },  { 0xff8f1f, N_ ("Orange") },    { 0x2fcf9a, N_ ("Green") },
  { 0xf0609e, N_ ("Pink") },  { 0xe8cf2e, N_ ("Yellow") },    { 0xa778f2, N_ ("Violet") },
  { 0xee4b40, N_ ("Red") },   { 0x35cfe3, N_ ("Turquoise") }, { 0xa5e034, N_ ("Lime") },
  { 0xb5804d, N_ ("Brown") }, { 0xe653f0, N_ ("Magenta") },   { 0xb3d7ff, N_ ("Pale blue") },
  { 0xffc2a8, N_ ("Peach") }, { 0x8f9c3a, N_ ("Olive") },     { 0xb8f5cc, N_ ("Mint") },
  { 0x7c8fb0, N_ ("Slate") },
};

TierceColour
tierce_colour_blend (TierceColour a, TierceColour b, float part)
{
  TierceColour blend = 0;

  for (int channel = 0; channel < 3; channel++)
    {
      const float from = tierce_colour_get (a, channel);

      blend = blend << 8 | (TierceColour) (from + part * (tierce_colour_get (b, channel) - from));
    }
  return blend;
}

TierceColour
tierce_colour_map_get (TierceColourMap map, float level)
{
  const float place = CLAMP (level, 0.0f, 1.0f) * (N_STOPS - 1);
  const int below = MIN ((int) place, N_STOPS - 2);

  return tierce_colour_blend (stops[map][below], stops[map][below + 1], place - (float) below);
}

TierceColour
tierce_colour_shade (TierceColour tint, float level)
{
  const float part = CLAMP (level, 0.0f, 1.0f) / SHADE_PEAK;

  if (part <= 1.0f)
    return tierce_colour_blend (0x000000, tint, 0.5f * part * (1.0f + part));
  return tierce_colour_blend (tint, 0xffffff,
                              SHADE_WHITENING * (part - 1.0f) * SHADE_PEAK / (1.0f - SHADE_PEAK));
}

TierceColour
tierce_colour_stain (TierceColour tint, float level)
{
  return ~tierce_colour_shade (~tint & 0xffffff, level) & 0xffffff;
}

TierceColour
tierce_colour_diverge (TierceColourMap map, float level)
{
  const TierceColour tint = level < 0.0f ? TIERCE_NEGATIVE_COLOUR : TIERCE_POSITIVE_COLOUR;

  return map == TIERCE_COLOUR_MAP_INK ? tierce_colour_stain (tint, ABS (level))
                                      : tierce_colour_shade (tint, ABS (level));
}

TierceColour
tierce_source_colour_get (guint index)
{
  return source_colours[index % TIERCE_N_SOURCE_COLOURS].colour;
}

const char *
tierce_source_colour_get_label (guint index)
{
  return _ (source_colours[index % TIERCE_N_SOURCE_COLOURS].label);
}
