<opsa-mef><define-fault-tree name="t">
<define-gate name="top"><atleast min="2"><event name="a"/><event name="b"/><event name="c"/><event name="d"/><gate name="g"/></atleast></define-gate>
<define-gate name="g"><and><house-event name="h"/><basic-event name="e"/></and></define-gate>
<define-house-event name="h"><constant value="true"/></define-house-event>
<define-parameter name="r" unit="fit"><lognormal-deviate><float value="900"/><float value="3"/><float value="0.95"/></lognormal-deviate></define-parameter>
<define-basic-event name="c"><periodic-test><parameter name="r"/><float value="1000"/><float value="500"/><system-mission-time/></periodic-test></define-basic-event>
<define-basic-event name="d"><histogram><float value="0"/><bin><float value="1"/><float value="0.1"/></bin><bin><float value="3"/><float value="0.2"/></bin></histogram></define-basic-event>
<define-basic-event name="e"><mul><beta-deviate><float value="2"/><float value="98"/></beta-deviate><gamma-deviate><float value="4"/><float value="0.1"/></gamma-deviate></mul></define-basic-event>
<define-CCF-group name="p" model="MGL"><members><basic-event name="a"/><basic-event name="b"/></members><distribution><float value="0.01"/></distribution><factor level="2"><float value="0.1"/></factor></define-CCF-group>
</define-fault-tree>
<define-substitution name="s" type="delete-terms"><hypothesis><and><basic-event name="c"/><basic-event name="d"/></and></hypothesis><target><constant value="false"/></target></define-substitution>
<define-alignment name="l"><define-phase name="run" time-fraction="0.9"/><define-phase name="out" time-fraction="0.1"><set-house-event name="h"><constant value="false"/></set-house-event></define-phase></define-alignment>
</opsa-mef>
