<instance format="XCSP3" type="CSP">
  <variables>
    <array id="x" size="[4]"> 0..3 </array>
  </variables>
  <constraints>
    <extension>
      <list> x[0..2] </list>
      <supports> (0,*,1)(2,2,*)(3,1,0) </supports>
    </extension>
    <extension>
      <list> x[2] x[3] </list>
      <conflicts> (0,0)(1,*) </conflicts>
    </extension>
    <extension>
      <list> x[3] </list>
      <supports> 0 1 3 </supports>
    </extension>
    <extension>
      <list> x[1] </list>
      <conflicts> 3 </conflicts>
    </extension>
  </constraints>
</instance>
