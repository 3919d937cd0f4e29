<instance format="XCSP3" type="COP">
  <variables>
    <array id="x" size="[4]"> 0..4 </array>
  </variables>
  <constraints>
    <noOverlap>
      <origins> x[0] x[1] </origins>
      <lengths> 2 2 </lengths>
    </noOverlap>
    <cumulative>
      <origins> x[] </origins>
      <lengths> 2 2 1 1 </lengths>
      <heights> 1 1 2 2 </heights>
      <condition> (le,2) </condition>
    </cumulative>
    <noOverlap>
      <origins> (x[0],x[1])(x[2],x[3]) </origins>
      <lengths> (1,1)(2,2) </lengths>
    </noOverlap>
  </constraints>
  <objectives>
    <minimize type="maximum"> add(x[0],2) add(x[1],2) add(x[2],1) add(x[3],1) </minimize>
  </objectives>
</instance>
