/* Colour maps, and the colours of sources. */
#pragma once

#include "core/base/text.h"

/* 0xRRGGBB, which is also a pixel of Cairo's RGB24. */
typedef guint32 TierceColour;

#define TIERCE_N_SOURCE_COLOURS 16
#define TIERCE_NO_SOURCE_COLOUR 0x9a9a9a
#define TIERCE_POSITIVE_COLOUR 0xf5701f
#define TIERCE_NEGATIVE_COLOUR 0x3590f0

typedef enum
{
  TIERCE_COLOUR_MAP_EMBER,
  TIERCE_COLOUR_MAP_SEA,
  TIERCE_COLOUR_MAP_GREY,
  TIERCE_COLOUR_MAP_INK,
} TierceColourMap;

extern const TierceChoice tierce_colour_maps[];

/* From 0 to 255; @channel is 0 for red, 1 for green and 2 for blue. */
static inline float
tierce_colour_get (TierceColour colour, int channel)
{
  return (float) (colour >> (16 - 8 * channel) & 0xff);
}

/* @a when @part is 0, @b when it is 1. */
TierceColour tierce_colour_blend (TierceColour a, TierceColour b, float part);

/* @level runs from 0 to 1, and is held there. Lightness changes steadily along every map. */
TierceColour tierce_colour_map_get (TierceColourMap map, float level);

/* The same, along a map from black through @tint towards white. */
TierceColour tierce_colour_shade (TierceColour tint, float level);

/* And along a map from white through @tint towards black. */
TierceColour tierce_colour_stain (TierceColour tint, float level);

/* @level runs from -1 to 1, with a hue for each sign. Zero is as dark or as light as in @map. */
TierceColour tierce_colour_diverge (TierceColourMap map, float level);

TierceColour tierce_source_colour_get (guint index);
const char *tierce_source_colour_get_label (guint index);
