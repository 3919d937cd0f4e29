<instance format="XCSP3" type="COP">
  <variables>
    <array id="x" size="[3][3]">
      <domain for="x[0][]"> 0 1 </domain>
      <domain for="x[1][1] x[1][2]"> 0..2 </domain>
      <domain for="x[2][2]"> 0..3 </domain>
    </array>
  </variables>
  <constraints>
    <cardinality>
      <list> x[0][] x[1][1..2] x[2][2] </list>
      <values> 0 1 </values>
      <occurs> 1..2 2 </occurs>
    </cardinality>
    <ordered>
      <list> x[0][] </list>
      <operator> le </operator>
    </ordered>
    <sum>
      <list> x[][2] </list>
      <condition> (gt,2) </condition>
    </sum>
  </constraints>
  <objectives>
    <minimize type="nValues"> x[0][] x[1][1..2] x[2][2] </minimize>
  </objectives>
</instance>
