<?xml version="1.0" encoding="UTF-8"?>
<net id="0" netclass="eDSPN" xmlns="http://timenet.tu-ilmenau.de/schema/eDSPN">
  <place id="0.Up" initialMarking="N" type="node"><graphics x="30" y="90"/><label text="Up"/></place>
  <place id="0.Broken" initialMarking="0" type="node"><graphics x="180" y="90"/><label text="Broken"/></place>
  <place id="0.Quick" initialMarking="0" type="node"><graphics x="330" y="30"/><label text="Quick"/></place>
  <place id="0.Slow" initialMarking="0" type="node"><graphics x="330" y="150"/><label text="Slow"/></place>
  <exponentialTransition id="1.fail" delay="MTTF" serverType="InfiniteServer" type="node"><graphics x="105" y="90"/><label text="fail"/></exponentialTransition>
  <exponentialTransition id="1.adjust" delay="0.25" type="node"><graphics x="405" y="30"/><label text="adjust"/></exponentialTransition>
  <exponentialTransition id="1.rebuild" delay="IF #Slow &gt; 0: 1.0 ELSE 9.0;" type="node"><graphics x="405" y="150"/><label text="rebuild"/></exponentialTransition>
  <immediateTransition id="1.minor" weight="3" enablingFunction="#Broken &gt; 0 AND NOT #Up = N" type="node"><graphics x="255" y="30"/><label text="minor"/></immediateTransition>
  <immediateTransition id="1.major" weight="1" enablingFunction="#Broken &gt; 0 AND NOT #Up = N" type="node"><graphics x="255" y="150"/><label text="major"/></immediateTransition>
  <arc id="2.0" fromNode="0.Up" toNode="1.fail" type="connector"><inscription text="1"/></arc>
  <arc id="2.1" fromNode="1.fail" toNode="0.Broken" type="connector"><inscription text="1"/></arc>
  <arc id="2.2" fromNode="0.Broken" toNode="1.minor" type="connector"><inscription text="1"/></arc>
  <arc id="2.3" fromNode="0.Broken" toNode="1.major" type="connector"><inscription text="1"/></arc>
  <arc id="2.4" fromNode="1.minor" toNode="0.Quick" type="connector"><inscription text="1"/></arc>
  <arc id="2.5" fromNode="1.major" toNode="0.Slow" type="connector"><inscription text="1"/></arc>
  <arc id="2.6" fromNode="0.Quick" toNode="1.adjust" type="connector"><inscription text="1"/></arc>
  <arc id="2.7" fromNode="0.Slow" toNode="1.rebuild" type="connector"><inscription text="1"/></arc>
  <arc id="2.8" fromNode="1.adjust" toNode="0.Up" type="connector"><inscription text="1"/></arc>
  <arc id="2.9" fromNode="1.rebuild" toNode="0.Up" type="connector"><inscription text="1"/></arc>
  <measure id="3.0" name="working" expression="E{#Up};"/>
  <definition id="4.0" name="N" expression="3"/>
  <definition id="4.1" name="MTTF" defType="real" expression="2.0"/>
</net>
