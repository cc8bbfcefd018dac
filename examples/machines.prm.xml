<?xml version="1.0" encoding="UTF-8"?>
<PRM name="Machines at sites" version="2" note="Each machine names its site in a column. Its failure depends on that site's cooling and on its own age, which is a number in the data. A site's output goes by how many of its machines fail.&#10;&#10;Try it: observe that the north site's output has stopped. The numbers are made up.">
  <RelationalSchema>
    <Variables>
      <Attribute name="heatwave" type="Enumerated" description="no,yes" x="32" y="0"/>
    </Variables>
    <Entities>
      <Entity name="Site" x="0" y="120">
        <Attribute name="cooling" type="Enumerated" description="good,poor" x="32" y="44"/>
        <Attribute name="output" type="Enumerated" description="full,reduced,stopped" x="32" y="224"/>
      </Entity>
      <Entity name="Machine" x="384" y="40">
        <Attribute name="site_id" type="NotProbabilistic" references="Site" x="32" y="44"/>
        <Attribute name="age" label="age in years" type="Discretized" ticks="0,3,8,30" x="32" y="88"/>
        <Attribute name="failed" type="Enumerated" description="no,yes" x="32" y="216"/>
        <Attribute name="noise" type="Enumerated" description="quiet,loud" x="32" y="328"/>
      </Entity>
    </Entities>
    <Relationships/>
  </RelationalSchema>
  <DependencyStructure>
    <Dependency parent="heatwave" child="Site.cooling"/>
    <Dependency parent="Site.cooling" child="Machine.failed" constraint="Machine.site_id=Site.pk"/>
    <Dependency parent="Machine.age" child="Machine.failed"/>
    <Dependency parent="Machine.failed" child="Machine.noise"/>
    <Dependency parent="Machine.failed" child="Site.output" constraint="Site.pk=Machine.site_id" aggregator="COUNT(yes,2)"/>
  </DependencyStructure>
  <LocalDistributions>
    <LocalDistribution attribute="heatwave"><TabularCPD>0.85 0.15</TabularCPD></LocalDistribution>
    <LocalDistribution attribute="Site.cooling"><TabularCPD>0.9 0.1  0.45 0.55</TabularCPD></LocalDistribution>
    <LocalDistribution attribute="Site.output"><TabularCPD>0.95 0.04 0.01  0.2 0.75 0.05  0.02 0.28 0.7</TabularCPD></LocalDistribution>
    <LocalDistribution attribute="Machine.age"><TabularCPD>0.3 0.45 0.25</TabularCPD></LocalDistribution>
    <LocalDistribution attribute="Machine.failed"><TabularCPD>0.98 0.02  0.95 0.05  0.86 0.14  0.88 0.12  0.75 0.25  0.5 0.5</TabularCPD></LocalDistribution>
    <LocalDistribution attribute="Machine.noise"><TabularCPD>0.9 0.1  0.25 0.75</TabularCPD></LocalDistribution>
  </LocalDistributions>
  <Data>
    <Table class="Site">
site_id,cooling,output
north,,
south,,reduced
harbour,good,
    </Table>
    <Table class="Machine">
machine_id,site_id,age,failed,noise
press 1,north,,,
press 2,north,11,,loud
lathe 1,north,1.5,,quiet
press 3,south,6,,
lathe 2,south,14,,
drill,south,2,no,
crane,harbour,22,,quiet
pump,harbour,4,,
    </Table>
  </Data>
</PRM>
