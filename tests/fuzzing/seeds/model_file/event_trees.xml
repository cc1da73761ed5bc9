<opsa-mef>
  <define-initiating-event name="I"><frequency><float value="2"/></frequency></define-initiating-event>
  <define-initiating-event-group name="all" event-tree="T"><initiating-event name="I"/></define-initiating-event-group>
  <define-rule name="r"><set-house-event name="h"><constant value="true"/></set-house-event></define-rule>
  <define-event-tree name="T">
    <define-functional-event name="F"><label>first</label></define-functional-event>
    <define-sequence name="on"><event-tree name="U"/></define-sequence>
    <define-branch name="b"><collect-expression><float value="0.5"/></collect-expression><sequence name="on"/></define-branch>
    <initial-state>
      <fork functional-event="F">
        <path state="works"><collect-formula><not><gate name="g"/></not></collect-formula><branch name="b"/></path>
        <path state="fails"><rule name="r"/><sequence name="on"/></path>
      </fork>
    </initial-state>
  </define-event-tree>
  <define-event-tree name="U">
    <define-sequence name="end"/>
    <initial-state>
      <if>
        <and><test-initiating-event name="I"/><test-functional-event name="F" state="fails"/></and>
        <block><collect-formula><gate name="g"/></collect-formula></block>
      </if>
      <sequence name="end"/>
    </initial-state>
  </define-event-tree>
  <define-fault-tree name="f">
    <define-gate name="g"><or><house-event name="h"/><basic-event name="a"/></or></define-gate>
    <define-house-event name="h"/>
    <define-basic-event name="a"><float value="0.1"/></define-basic-event>
  </define-fault-tree>
</opsa-mef>
