<instance format="XCSP3" type="COP">
  <variables>
    <array id="x" size="[5]"> 0..3 </array>
    <array id="aux_gb" note="aux_gb[i] is the ith auxiliary variable having been automatically introduced" size="[2]">
      <domain for="aux_gb[0]"> 0..39 </domain>
      <domain for="aux_gb[1]"> 0..3 </domain>
    </array>
  </variables>
  <constraints>
    <sum>
      <list> x[] </list>
      <coeffs> 2x4 3 </coeffs>
      <condition> (le,14) </condition>
    </sum>
    <count>
      <list> x[] </list>
      <values> 0 </values>
      <condition> (eq,1) </condition>
    </count>
    <nValues>
      <list> x[] </list>
      <condition> (ge,3) </condition>
    </nValues>
    <sum>
      <list> x[] </list>
      <condition> (in,3..8) </condition>
    </sum>
    <sum>
      <list> x[] </list>
      <coeffs> 1x3 5 5 </coeffs>
      <condition> (eq,aux_gb[0]) </condition>
    </sum>
    <maximum>
      <list> x[0] x[1] </list>
      <condition> (eq,aux_gb[1]) </condition>
    </maximum>
  </constraints>
  <objectives>
    <maximize> add(aux_gb[0],aux_gb[1]) </maximize>
  </objectives>
  <annotations>
    <decision> x[0..2] </decision>
  </annotations>
</instance>
