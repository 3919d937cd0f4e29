<instance format="XCSP3" type="CSP">
  <variables>
    <array id="x" size="[6]"> 0..2 </array>
  </variables>
  <constraints>
    <element>
      <matrix> (0,1,2)(2,2,0)(1,0,0) </matrix>
      <index> x[0] x[1] </index>
      <value> x[2] </value>
    </element>
    <element>
      <list> x[] </list>
      <index> x[3] </index>
      <value> x[4] </value>
    </element>
    <element>
      <list> 2 0 1 </list>
      <index> x[5] </index>
      <condition> (ge,x[0]) </condition>
    </element>
  </constraints>
</instance>
