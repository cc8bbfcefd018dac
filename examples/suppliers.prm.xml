<?xml version="1.0" encoding="UTF-8"?>
<PRM name="Which supplier?" version="2" note="Each batch came from exactly one supplier, but mostly nobody noted which. Cheap suppliers get more orders, and careless ones send more faulty batches.&#10;&#10;Try it: in the Objects view, the thicker a line, the likelier that link. The numbers are made up.">
  <RelationalSchema>
    <Entities>
      <Entity name="Batch" x="0" y="136">
        <Attribute name="faulty" type="Enumerated" description="no,yes" x="32" y="44"/>
      </Entity>
      <Entity name="Supplier" x="624" y="16">
        <Attribute name="price" type="Enumerated" description="cheap,dear" x="32" y="44"/>
        <Attribute name="careless" type="Enumerated" description="no,yes" x="32" y="164"/>
      </Entity>
    </Entities>
    <Relationships>
      <Relationship name="came_from" foreign="Batch.pk,Supplier.pk" type="n:k" k="1" x="312" y="0">
        <Attribute name="exist" type="Binary" x="32" y="44"/>
      </Relationship>
    </Relationships>
  </RelationalSchema>
  <DependencyStructure>
    <Dependency parent="Supplier.price" child="came_from.exist"/>
    <Dependency parent="Supplier.price" child="Supplier.careless"/>
    <Dependency parent="Supplier.careless" child="Batch.faulty"/>
  </DependencyStructure>
  <LocalDistributions>
    <LocalDistribution attribute="Batch.faulty"><TabularCPD>0.95 0.05  0.4 0.6</TabularCPD></LocalDistribution>
    <LocalDistribution attribute="Supplier.price"><TabularCPD>0.5 0.5</TabularCPD></LocalDistribution>
    <LocalDistribution attribute="Supplier.careless"><TabularCPD>0.55 0.45  0.88 0.12</TabularCPD></LocalDistribution>
    <LocalDistribution attribute="came_from.exist"><TabularCPD>0.55 0.45  0.75 0.25</TabularCPD></LocalDistribution>
  </LocalDistributions>
  <Data>
    <Table class="Batch">
batch_id,faulty
May,
June,yes
July,no
    </Table>
    <Table class="Supplier">
supplier_id,price,careless
east,cheap,
west,dear,
    </Table>
    <Table class="came_from">
batch_id,supplier_id,exist
July,west,1
    </Table>
  </Data>
</PRM>
