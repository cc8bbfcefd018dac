<?xml version="1.0" encoding="UTF-8"?>
<PRM name="A car that will not start" version="2" note="A plain Bayesian network: its attributes belong to no class. Whether the engine fails is a noisy-OR of three causes.&#10;&#10;Try it: observe that the engine fails, then ask what to observe next. The numbers are made up.">
  <RelationalSchema>
    <Variables>
      <Attribute name="battery_age" label="Battery age" type="Enumerated" description="new,old" x="0" y="0"/>
      <Attribute name="alternator" label="Alternator" type="Enumerated" description="ok,broken" x="208" y="0"/>
      <Attribute name="battery" label="Battery" type="Enumerated" description="charged,weak,flat" x="104" y="120"/>
      <Attribute name="starter" label="Starter" type="Enumerated" description="ok,broken" x="344" y="136"/>
      <Attribute name="fuel" label="Fuel" type="Enumerated" description="enough,empty" x="552" y="136"/>
      <Attribute name="lights" label="Headlights" type="Enumerated" description="bright,dim,off" x="0" y="272"/>
      <Attribute name="fails" label="Engine fails" type="Enumerated" description="no,yes" x="312" y="280"/>
      <Attribute name="gauge" label="Fuel gauge" type="Enumerated" description="some,zero" x="552" y="280"/>
    </Variables>
    <Entities/>
    <Relationships/>
  </RelationalSchema>
  <DependencyStructure>
    <Dependency parent="battery_age" child="battery"/>
    <Dependency parent="alternator" child="battery"/>
    <Dependency parent="battery" child="lights"/>
    <Dependency parent="battery" child="fails"/>
    <Dependency parent="starter" child="fails"/>
    <Dependency parent="fuel" child="fails"/>
    <Dependency parent="fuel" child="gauge"/>
  </DependencyStructure>
  <LocalDistributions>
    <LocalDistribution attribute="battery_age"><TabularCPD>0.6 0.4</TabularCPD></LocalDistribution>
    <LocalDistribution attribute="alternator"><TabularCPD>0.95 0.05</TabularCPD></LocalDistribution>
    <LocalDistribution attribute="battery"><TabularCPD>0.96 0.03 0.01  0.2 0.4 0.4  0.75 0.18 0.07  0.05 0.3 0.65</TabularCPD></LocalDistribution>
    <LocalDistribution attribute="starter"><TabularCPD>0.97 0.03</TabularCPD></LocalDistribution>
    <LocalDistribution attribute="fuel"><TabularCPD>0.94 0.06</TabularCPD></LocalDistribution>
    <LocalDistribution attribute="lights"><TabularCPD>0.97 0.02 0.01  0.25 0.7 0.05  0 0.1 0.9</TabularCPD></LocalDistribution>
    <LocalDistribution attribute="fails">
      <NoisyMax order="0 1">
        <Effect>1 0  0.5 0.5  0.01 0.99</Effect>
        <Effect>1 0  0.05 0.95</Effect>
        <Effect>1 0  0 1</Effect>
        <Leak>0.99 0.01</Leak>
      </NoisyMax>
    </LocalDistribution>
    <LocalDistribution attribute="gauge"><TabularCPD>0.96 0.04  0.05 0.95</TabularCPD></LocalDistribution>
  </LocalDistributions>
  <Scenarios>
    <Scenario name="Fails, lights bright">
      <Finding attribute="fails" kind="state" state="yes"/>
      <Finding attribute="lights" kind="state" state="bright"/>
    </Scenario>
    <Scenario name="Fails, lights dim">
      <Finding attribute="fails" kind="state" state="yes"/>
      <Finding attribute="lights" kind="state" state="dim"/>
    </Scenario>
  </Scenarios>
</PRM>
