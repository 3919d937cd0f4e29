<instance format="XCSP3" type="CSP">
  <variables>
    <array id="x" size="[3]"> 0..4 </array>
  </variables>
  <constraints>
    <extension type="hybrid-1">
      <list> x[] </list>
      <supports> (1..2,≠2,*)(0,≥4,{1,4}) </supports>
    </extension>
  </constraints>
</instance>
