<?xml version="1.0"?>
<!-- A reactor loses its cooling water. A trip stops the feed, and failing that a valve vents it. -->
<opsa-mef>
  <define-initiating-event name="no_cooling" event-tree="response"/>
  <define-event-tree name="response">
    <define-functional-event name="trip"/>
    <define-functional-event name="relief"/>
    <define-sequence name="stopped"/>
    <define-sequence name="vented"/>
    <define-sequence name="rupture"/>
    <initial-state>
      <fork functional-event="trip">
        <path state="works">
          <collect-formula><not><gate name="no_trip"/></not></collect-formula>
          <sequence name="stopped"/>
        </path>
        <path state="fails">
          <collect-formula><gate name="no_trip"/></collect-formula>
          <fork functional-event="relief">
            <path state="works">
              <collect-formula><not><gate name="no_relief"/></not></collect-formula>
              <sequence name="vented"/>
            </path>
            <path state="fails">
              <collect-formula><gate name="no_relief"/></collect-formula>
              <sequence name="rupture"/>
            </path>
          </fork>
        </path>
      </fork>
    </initial-state>
  </define-event-tree>
</opsa-mef>
