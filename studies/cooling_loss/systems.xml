<?xml version="1.0"?>
<!-- Why each barrier fails. Both need instrument air. -->
<opsa-mef>
  <define-fault-tree name="trip_system">
    <define-gate name="no_trip">
      <or><gate name="both_sensors"/><basic-event name="feed_valve"/><basic-event name="air"/></or>
    </define-gate>
    <define-gate name="both_sensors">
      <and><basic-event name="sensor_a"/><basic-event name="sensor_b"/></and>
    </define-gate>
  </define-fault-tree>
  <define-fault-tree name="relief_system">
    <define-gate name="no_relief">
      <or><basic-event name="vent_valve"/><basic-event name="air"/></or>
    </define-gate>
  </define-fault-tree>
</opsa-mef>
