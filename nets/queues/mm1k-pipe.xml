<?xml version="1.0" encoding="UTF-8"?>
<!-- The queue of mm1k.spn, in the format of PIPE 4. -->
<pnml>
  <net id="Net-One" type="P/T net">
    <token id="Default" enabled="true" red="0" green="0" blue="0"/>
    <place id="Jobs">
      <graphics><position x="180" y="90"/></graphics>
      <name><value>Jobs</value></name>
      <initialMarking><value>Default,0</value></initialMarking>
      <capacity><value>4</value></capacity>
    </place>
    <transition id="arrive">
      <graphics><position x="60" y="90"/></graphics>
      <name><value>arrive</value></name>
      <rate><value>30</value></rate>
      <timed><value>true</value></timed>
    </transition>
    <transition id="serve">
      <graphics><position x="300" y="90"/></graphics>
      <name><value>serve</value></name>
      <rate><value>50</value></rate>
      <timed><value>true</value></timed>
    </transition>
    <arc id="arrive to Jobs" source="arrive" target="Jobs">
      <inscription><value>Default,1</value></inscription>
    </arc>
    <arc id="Jobs to serve" source="Jobs" target="serve">
      <inscription><value>Default,1</value></inscription>
    </arc>
  </net>
</pnml>
