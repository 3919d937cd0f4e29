<instance format="XCSP3" type="CSP">
  <variables>
    <array id="x" size="[5]"> 0..2 </array>
    <array id="aux_gb" note="aux_gb[i] is the ith auxiliary variable having been automatically introduced" size="[1]"> 0..10 </array>
  </variables>
  <constraints>
    <intension> or(le(x[0],0),eq(x[1],2)) </intension>
    <intension> or(gt(x[0],0),ne(x[2],0)) </intension>
    <intension> or(gt(aux_gb[0],6),eq(x[4],0)) </intension>
    <count>
      <list> eq(x[0],1) eq(x[1],1) eq(x[2],1) eq(x[3],1) eq(x[4],1) </list>
      <values> 1 </values>
      <condition> (eq,1) </condition>
    </count>
    <nValues>
      <list> x[0..2] </list>
      <condition> (gt,1) </condition>
    </nValues>
    <allDifferent>
      <list> x[2..4] </list>
      <except> 0 </except>
    </allDifferent>
    <minimum>
      <list> x[0] x[1] </list>
      <condition> (le,x[3]) </condition>
    </minimum>
    <sum>
      <list> x[] </list>
      <condition> (eq,aux_gb[0]) </condition>
    </sum>
  </constraints>
</instance>
