<?xml version="1.0" encoding="UTF-8"?>
<PRM name="School" version="2" note="A grade depends on how able the student is and how hard the course is. An award goes by a student's average grade.&#10;&#10;Try it: give Ana an A in algebra. Then observe that algebra is easy, and see her ability fall back.">
  <RelationalSchema>
    <Variables>
      <Attribute name="budget" type="Enumerated" description="tight,ample" x="656" y="0"/>
    </Variables>
    <Entities>
      <Entity name="Student" x="0" y="120">
        <Attribute name="ability" type="Enumerated" description="low,high" x="32" y="44"/>
        <Attribute name="award" type="Enumerated" description="no,yes" x="32" y="160"/>
      </Entity>
      <Entity name="Course" x="624" y="120">
        <Attribute name="difficulty" type="Enumerated" description="easy,hard" x="32" y="44"/>
        <Attribute name="rating" type="Enumerated" description="poor,fair,good" x="32" y="184"/>
      </Entity>
    </Entities>
    <Relationships>
      <Relationship name="takes" foreign="Student.pk,Course.pk" type="m:n" x="312" y="120">
        <Attribute name="grade" type="Enumerated" description="C,B,A" x="32" y="64"/>
        <Attribute name="enjoyed" type="Enumerated" description="no,yes" x="32" y="200"/>
      </Relationship>
    </Relationships>
  </RelationalSchema>
  <DependencyStructure>
    <Dependency parent="Student.ability" child="takes.grade"/>
    <Dependency parent="Course.difficulty" child="takes.grade"/>
    <Dependency parent="takes.grade" child="takes.enjoyed"/>
    <Dependency parent="takes.grade" child="Student.award" aggregator="AVG"/>
    <Dependency parent="takes.enjoyed" child="Course.rating" aggregator="MODE"/>
    <Dependency parent="budget" child="Course.difficulty"/>
  </DependencyStructure>
  <LocalDistributions>
    <LocalDistribution attribute="budget"><TabularCPD>0.6 0.4</TabularCPD></LocalDistribution>
    <LocalDistribution attribute="Student.ability"><TabularCPD>0.65 0.35</TabularCPD></LocalDistribution>
    <LocalDistribution attribute="Student.award"><TabularCPD>0.99 0.01  0.8 0.2  0.2 0.8</TabularCPD></LocalDistribution>
    <LocalDistribution attribute="Course.difficulty"><TabularCPD>0.4 0.6  0.7 0.3</TabularCPD></LocalDistribution>
    <LocalDistribution attribute="Course.rating"><TabularCPD>0.55 0.35 0.1  0.05 0.3 0.65</TabularCPD></LocalDistribution>
    <LocalDistribution attribute="takes.grade"><TabularCPD>0.25 0.45 0.3  0.7 0.25 0.05  0.02 0.13 0.85  0.15 0.4 0.45</TabularCPD></LocalDistribution>
    <LocalDistribution attribute="takes.enjoyed"><TabularCPD>0.75 0.25  0.4 0.6  0.1 0.9</TabularCPD></LocalDistribution>
  </LocalDistributions>
  <Data>
    <Table class="Student">
student_id,ability,award
Ana,,
Ben,,no
Chi,,yes
Dev,low,
    </Table>
    <Table class="Course">
course_id,difficulty,rating
algebra,,
biology,,good
history,easy,
    </Table>
    <Table class="takes">
student_id,course_id,grade,enjoyed
Ana,algebra,,
Ana,biology,B,
Ben,algebra,C,no
Ben,history,B,
Chi,algebra,,yes
Chi,biology,A,
Dev,biology,,yes
Dev,history,,
    </Table>
  </Data>
</PRM>
