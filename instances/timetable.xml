<!-- Five lessons and three periods, with no solution. `explain` names the rules that clash. -->
<instance format="XCSP3" type="CSP">
  <variables>
    <var id="maths"> 1..3 </var>
    <var id="physics" as="maths"/>
    <var id="lab" as="maths"/>
    <var id="art" as="maths"/>
    <var id="sport" as="maths"/>
  </variables>
  <constraints>
    <allDifferent id="sameTeacher"> maths physics </allDifferent>
    <intension id="theoryFirst"> lt(physics,lab) </intension>
    <intension id="mathsFirst"> le(maths,physics) </intension>
    <allDifferent id="sameHall"> art sport </allDifferent>
    <intension id="labClosesEarly"> le(lab,2) </intension>
    <intension id="sportLast"> eq(sport,3) </intension>
  </constraints>
</instance>
