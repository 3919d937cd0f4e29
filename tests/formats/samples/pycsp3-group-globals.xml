<instance format="XCSP3" type="CSP">
  <variables>
    <array id="x" size="[6]"> 0..2 </array>
  </variables>
  <constraints>
    <group>
      <sum>
        <list> %0 %1 </list>
        <coeffs> %2 %3 </coeffs>
        <condition> (le,3) </condition>
      </sum>
      <args> x[0..3] </args>
      <args> x[1..4] </args>
      <args> x[2..5] </args>
    </group>
    <group>
      <count>
        <list> %0 %1 %2 </list>
        <values> %3 </values>
        <condition> (ge,x[5]) </condition>
      </count>
      <args> x[0..2] 0 </args>
      <args> x[1..3] 1 </args>
    </group>
    <lex>
      <list> x[0] x[1] </list>
      <list> x[2] x[3] </list>
      <operator> le </operator>
    </lex>
    <lex>
      <list> x[1] x[2] </list>
      <list> x[3] x[4] </list>
      <operator> le </operator>
    </lex>
  </constraints>
</instance>
