<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-dockplan">
    <comment>Dockplan day</comment>
    <sub-class-of type="application/json"/>
    <icon name="dockplan"/>
    <glob pattern="*.dockplan"/>
  </mime-type>
</mime-info>
