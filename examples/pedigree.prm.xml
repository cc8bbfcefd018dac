<?xml version="1.0" encoding="UTF-8"?>
<PRM name="Pedigree" version="2" note="A recessive trait. A person's genotype depends on the genotypes of two other people, so the attribute depends on itself. Founders have no parent in the data, and draw on the population.&#10;&#10;Try it: open the Objects view, and see what one affected child says of the whole family.">
  <RelationalSchema>
    <Entities>
      <Entity name="Person" x="336" y="0">
        <Attribute name="genotype" type="Enumerated" description="AA,Aa,aa" x="16" y="72"/>
        <Attribute name="affected" type="Enumerated" description="no,yes" x="16" y="208"/>
      </Entity>
    </Entities>
    <Relationships>
      <Relationship name="mother_of" foreign="Person.pk:mother_id,Person.pk:child_id" type="1:n" x="0" y="0"/>
      <Relationship name="father_of" foreign="Person.pk:father_id,Person.pk:child_id" type="1:n" x="672" y="0"/>
    </Relationships>
  </RelationalSchema>
  <DependencyStructure>
    <Dependency name="mother" parent="Person:mother.genotype" child="Person.genotype" constraint="Person.pk=mother_of.child_id,mother_of.mother_id=Person:mother.pk" optional="1"/>
    <Dependency name="father" parent="Person:father.genotype" child="Person.genotype" constraint="Person.pk=father_of.child_id,father_of.father_id=Person:father.pk" optional="1"/>
    <Dependency parent="Person.genotype" child="Person.affected"/>
  </DependencyStructure>
  <LocalDistributions>
    <LocalDistribution attribute="Person.genotype">
      <TabularCPD>
        1 0 0  0.5 0.5 0  0 1 0  0.95 0.05 0
        0.5 0.5 0  0.25 0.5 0.25  0 0.5 0.5  0.475 0.5 0.025
        0 1 0  0 0.5 0.5  0 0 1  0 0.95 0.05
        0.95 0.05 0  0.475 0.5 0.025  0 0.95 0.05  0.9025 0.095 0.0025
      </TabularCPD>
    </LocalDistribution>
    <LocalDistribution attribute="Person.affected"><TabularCPD>1 0  1 0  0.05 0.95</TabularCPD></LocalDistribution>
  </LocalDistributions>
  <Data>
    <Table class="Person">
person_id,genotype,affected
sister,,
brother,,yes
mother,,no
father,,no
grandma,,no
grandpa,,no
aunt,,no
uncle,,
cousin,,
    </Table>
    <Table class="mother_of">
mother_id,child_id
mother,sister
mother,brother
grandma,mother
grandma,aunt
aunt,cousin
    </Table>
    <Table class="father_of">
father_id,child_id
father,sister
father,brother
grandpa,mother
grandpa,aunt
uncle,cousin
    </Table>
  </Data>
</PRM>
