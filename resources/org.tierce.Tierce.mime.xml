<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-tierce-project">
    <comment>Tierce project</comment>
    <comment xml:lang="de">Tierce-Projekt</comment>
    <comment xml:lang="nl">Tierce-project</comment>
    <sub-class-of type="application/zip"/>
    <icon name="org.tierce.Tierce"/>
    <glob pattern="*.tierce"/>
  </mime-type>
  <mime-type type="application/x-tierce-organ">
    <comment>Tierce organ</comment>
    <comment xml:lang="de">Tierce-Orgel</comment>
    <comment xml:lang="nl">Tierce-orgel</comment>
    <sub-class-of type="application/zip"/>
    <icon name="org.tierce.Tierce"/>
    <glob pattern="*.tierce-organ"/>
  </mime-type>
  <mime-type type="application/x-tierce-model">
    <comment>Tierce model</comment>
    <comment xml:lang="de">Tierce-Modell</comment>
    <comment xml:lang="nl">Tierce-model</comment>
    <sub-class-of type="application/zip"/>
    <icon name="org.tierce.Tierce"/>
    <glob pattern="*.tierce-model"/>
  </mime-type>
  <mime-type type="application/x-tierce-bells">
    <comment>Tierce bells</comment>
    <comment xml:lang="de">Tierce-Glocken</comment>
    <comment xml:lang="nl">Tierce-klokken</comment>
    <sub-class-of type="application/zip"/>
    <icon name="org.tierce.Tierce"/>
    <glob pattern="*.tierce-bells"/>
  </mime-type>
</mime-info>
