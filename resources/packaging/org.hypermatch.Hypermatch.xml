<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-hypermatch">
    <comment>Hypermatch model</comment>
    <sub-class-of type="application/json"/>
    <icon name="org.hypermatch.Hypermatch"/>
    <glob pattern="*.hmatch"/>
  </mime-type>
</mime-info>
