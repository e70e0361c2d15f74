<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-comove">
    <comment>comove workspace</comment>
    <icon name="comove"/>
    <glob pattern="*.comove"/>
    <magic priority="60">
      <match type="string" offset="0" value="{&quot;format&quot;:&quot;comove workspace&quot;"/>
    </magic>
  </mime-type>
</mime-info>
