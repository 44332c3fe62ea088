<?xml version="1.0" encoding="UTF-8"?>
<schemalist gettext-domain="tierce">
  <schema id="org.tierce.Tierce" path="/org/tierce/Tierce/">
    <key name="window-width" type="i">
      <default>1280</default>
    </key>
    <key name="window-height" type="i">
      <default>760</default>
    </key>
    <key name="window-maximized" type="b">
      <default>false</default>
    </key>
    <key name="catalogue-file" type="ay">
      <default>b''</default>
      <summary>The melody catalogue; empty for the one in the user's data folder</summary>
    </key>
    <key name="output-device" type="s">
      <default>''</default>
      <summary>The name of the device to play through; empty for the system's default</summary>
    </key>
    <key name="input-device" type="s">
      <default>''</default>
      <summary>The name of the device to listen through; empty for the system's default</summary>
    </key>
    <key name="organ-file" type="ay">
      <default>b''</default>
      <summary>The organ that was last chosen; empty for none</summary>
    </key>
    <key name="stops-format" type="s">
      <default>'pdf'</default>
      <summary>The format of exported stops, by its extension</summary>
    </key>
    <key name="notes-format" type="s">
      <default>'musicxml'</default>
      <summary>The format of exported notes, by its extension</summary>
    </key>
    <key name="stem-format" type="s">
      <default>'wav'</default>
      <summary>The format of exported stems, named as for tierce-cli --format</summary>
    </key>
  </schema>
</schemalist>
