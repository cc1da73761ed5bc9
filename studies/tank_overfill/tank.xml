<?xml version="1.0"?>
<!-- Overfill of a fuel tank during one year of transfers. The figures are illustrative. -->
<opsa-mef>
  <define-fault-tree name="tank">
    <define-gate name="spill">
      <label>Fuel overflows the tank</label>
      <and>
        <gate name="overfill_demand"/>
        <gate name="alarm_layer_fails"/>
        <gate name="trip_layer_fails"/>
      </and>
    </define-gate>
    <define-gate name="overfill_demand">
      <label>Filling goes on past the normal level</label>
      <or>
        <basic-event name="gauge_sticks"/>
        <basic-event name="wrong_tank_lined_up"/>
        <gate name="control_fails"/>
      </or>
    </define-gate>
    <define-gate name="control_fails">
      <label>The level control does not stop the transfer</label>
      <or>
        <basic-event name="control_system"/>
        <gate name="control_valve_fails"/>
      </or>
    </define-gate>
    <define-gate name="control_valve_fails">
      <or>
        <basic-event name="control_valve_sticks"/>
        <basic-event name="power_lost"/>
      </or>
    </define-gate>
    <define-gate name="alarm_layer_fails">
      <label>Nobody stops the transfer on the high alarm</label>
      <or>
        <basic-event name="gauge_sticks"/>
        <basic-event name="control_system"/>
        <basic-event name="operator_misses_alarm"/>
        <gate name="manual_stop_fails"/>
      </or>
    </define-gate>
    <define-gate name="manual_stop_fails">
      <and>
        <gate name="pump_does_not_stop"/>
        <basic-event name="hand_valve_seized"/>
      </and>
    </define-gate>
    <define-gate name="pump_does_not_stop">
      <or>
        <basic-event name="contactor_welded"/>
        <basic-event name="power_lost"/>
      </or>
    </define-gate>
    <define-gate name="trip_layer_fails">
      <label>The independent trip does not stop it</label>
      <or>
        <gate name="switches_fail"/>
        <basic-event name="logic_solver"/>
        <basic-event name="bypass_left_on"/>
        <gate name="final_elements_fail"/>
      </or>
    </define-gate>
    <define-gate name="switches_fail">
      <label>Two of the three level switches</label>
      <atleast min="2">
        <basic-event name="switch_1"/>
        <basic-event name="switch_2"/>
        <basic-event name="switch_3"/>
      </atleast>
    </define-gate>
    <define-gate name="final_elements_fail">
      <and>
        <gate name="pump_does_not_stop"/>
        <gate name="trip_valve_fails"/>
      </and>
    </define-gate>
    <define-gate name="trip_valve_fails">
      <or>
        <basic-event name="trip_valve_sticks"/>
        <basic-event name="solenoid_sticks"/>
      </or>
    </define-gate>
    <define-CCF-group name="switches" model="beta-factor">
      <members>
        <basic-event name="switch_1"/>
        <basic-event name="switch_2"/>
        <basic-event name="switch_3"/>
      </members>
      <distribution><float value="0.02"/></distribution>
      <factor level="3"><float value="0.1"/></factor>
    </define-CCF-group>
  </define-fault-tree>
  <model-data>
    <define-basic-event name="gauge_sticks"><float value="0.05"/></define-basic-event>
    <define-basic-event name="wrong_tank_lined_up"><float value="0.1"/></define-basic-event>
    <define-basic-event name="control_system"><float value="0.01"/></define-basic-event>
    <define-basic-event name="control_valve_sticks"><float value="0.04"/></define-basic-event>
    <define-basic-event name="power_lost"><float value="0.02"/></define-basic-event>
    <define-basic-event name="operator_misses_alarm"><float value="0.1"/></define-basic-event>
    <define-basic-event name="hand_valve_seized"><float value="0.05"/></define-basic-event>
    <define-basic-event name="contactor_welded"><float value="0.01"/></define-basic-event>
    <define-basic-event name="logic_solver"><float value="0.001"/></define-basic-event>
    <define-basic-event name="bypass_left_on"><float value="0.005"/></define-basic-event>
    <define-basic-event name="trip_valve_sticks"><float value="0.03"/></define-basic-event>
    <define-basic-event name="solenoid_sticks"><float value="0.01"/></define-basic-event>
  </model-data>
</opsa-mef>
