<instance format="XCSP3" type="CSP">
  <variables>
    <array id="x" size="[3]"> 0..4 </array>
  </variables>
  <constraints>
    <extension>
      <list> x[] </list>
      <supports> (0,4,1)(0,4,4)(1,0,*)(1,1,*)(1,3,*)(1,4,*)(2,0,*)(2,1,*)(2,3,*)(2,4,*) </supports>
    </extension>
  </constraints>
</instance>
