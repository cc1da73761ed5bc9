<opsa-mef><define-fault-tree name="t">
<define-gate name="top"><or><event name="a"/><xor><event name="b"/><event name="c"/></xor></or></define-gate>
<define-basic-event name="a"/><define-basic-event name="b"/><define-basic-event name="c"/>
</define-fault-tree></opsa-mef>
