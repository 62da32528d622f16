<?xml version="1.0" encoding="UTF-8"?>
<pnml>
  <net>
    <token id="Default" red="0" green="0" blue="0"/>
    <definition id="lambda" name="lambda" expression="0.5" defType="real" type="text"/>
    <place id="Up">
      <graphics><position x="30" y="90"/></graphics>
      <name><value>Up</value></name><initialMarking><value>Default,3</value></initialMarking><capacity><value>0</value></capacity>
    </place>
    <place id="Broken">
      <graphics><position x="180" y="90"/></graphics>
      <name><value>Broken</value></name><initialMarking><value>Default,0</value></initialMarking><capacity><value>0</value></capacity>
    </place>
    <place id="Quick">
      <graphics><position x="330" y="30"/></graphics>
      <name><value>Quick</value></name><initialMarking><value>Default,0</value></initialMarking><capacity><value>0</value></capacity>
    </place>
    <place id="Slow">
      <graphics><position x="330" y="150"/></graphics>
      <name><value>Slow</value></name><initialMarking><value>Default,0</value></initialMarking><capacity><value>0</value></capacity>
    </place>
    <transition id="fail">
      <graphics><position x="105" y="90"/></graphics>
      <name><value>fail</value></name><rate><value>0.5</value></rate><timed><value>true</value></timed>
      <infiniteServer><value>true</value></infiniteServer><toolspecific tool="PIPE" version="5" rateDefinition="lambda"/>
    </transition>
    <transition id="minor">
      <graphics><position x="255" y="30"/></graphics>
      <name><value>minor</value></name><rate><value>3</value></rate><timed><value>false</value></timed>
    </transition>
    <transition id="major">
      <graphics><position x="255" y="150"/></graphics>
      <name><value>major</value></name><rate><value>1</value></rate><timed><value>false</value></timed>
    </transition>
    <transition id="adjust">
      <graphics><position x="405" y="30"/></graphics>
      <name><value>adjust</value></name><rate><value>ceil(#(Quick@Default) / 9) * 4</value></rate><timed><value>true</value></timed>
    </transition>
    <transition id="rebuild">
      <graphics><position x="405" y="150"/></graphics>
      <name><value>rebuild</value></name><rate><value>1</value></rate><timed><value>true</value></timed>
    </transition>
    <arc id="Up TO fail" source="Up" target="fail"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="fail TO Broken" source="fail" target="Broken"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="Broken TO minor" source="Broken" target="minor"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="Broken TO major" source="Broken" target="major"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="minor TO Quick" source="minor" target="Quick"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="major TO Slow" source="major" target="Slow"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="Quick TO adjust" source="Quick" target="adjust"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="Slow TO rebuild" source="Slow" target="rebuild"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="adjust TO Up" source="adjust" target="Up"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="rebuild TO Up" source="rebuild" target="Up"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
  </net>
</pnml>
