<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.hypermatch.Hypermatch</id>
  <name>Hypermatch</name>
  <summary>Stability and simulation of stochastic hypergraph matching</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <project_license>GPL-3.0-or-later</project_license>
  <description>
    <p>
      Items of several classes arrive at random and wait, and weighted hyperedges say which of them leave together.
      Hypermatch proves whether any policy can keep the queues from growing, explains why, simulates a dozen
      policies, and exports plots and models.
    </p>
  </description>
  <launchable type="desktop-id">org.hypermatch.Hypermatch.desktop</launchable>
  <provides>
    <binary>hypermatch</binary>
    <binary>hypermatch-cli</binary>
    <mediatype>application/x-hypermatch</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="3.0.0" date="2026-12-25"/>
    <release version="2.0.0" date="2026-12-20"/>
    <release version="1.0.0" date="2026-12-20"/>
  </releases>
</component>
