<opsa-mef><define-fault-tree name="t"><define-gate name="top"><or><gate name="c.g"/><not><event name="h"/></not>
<atleast min="2"><basic-event name="x"/><basic-event name="y"/><xor><event name="a"/><event name="b"/></xor></atleast></or></define-gate>
<define-component name="c" role="private"><define-gate name="g"><cardinality min="1" max="1"><event name="a"/><event name="b"/></cardinality></define-gate></define-component>
<define-CCF-group name="k" model="MGL"><members><basic-event name="x"/><basic-event name="y"/></members><distribution><float value="0.1"/></distribution><factor level="2"><float value="0.2"/></factor></define-CCF-group>
</define-fault-tree><model-data><define-house-event name="h"><constant value="true"/></define-house-event>
<define-parameter name="p"><mul><int value="2"/><float value="0.1"/></mul></define-parameter>
<define-basic-event name="a"><exponential><parameter name="p"/><system-mission-time/></exponential></define-basic-event>
<define-basic-event name="b"><periodic-test><float value="1"/><float value="0.3"/><float value="0"/><system-mission-time/></periodic-test></define-basic-event></model-data></opsa-mef>
