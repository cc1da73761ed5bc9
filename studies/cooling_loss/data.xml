<?xml version="1.0"?>
<!-- Probabilities of failure on demand. The figures are illustrative. -->
<opsa-mef>
  <model-data>
    <define-basic-event name="sensor_a"><float value="0.05"/></define-basic-event>
    <define-basic-event name="sensor_b"><float value="0.05"/></define-basic-event>
    <define-basic-event name="feed_valve"><float value="0.01"/></define-basic-event>
    <define-basic-event name="vent_valve"><float value="0.02"/></define-basic-event>
    <define-basic-event name="air"><float value="0.001"/></define-basic-event>
  </model-data>
</opsa-mef>
