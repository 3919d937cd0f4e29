<instance format="XCSP3" type="CSP">
  <variables>
    <array id="x" size="[6]"> 0..2 </array>
  </variables>
  <constraints>
    <slide>
      <list> x[] </list>
      <extension>
        <list> %0 %1 </list>
        <supports> (0,1)(1,2)(2,*) </supports>
      </extension>
    </slide>
    <slide>
      <list> x[] </list>
      <sum>
        <list> %0 %1 %2 </list>
        <condition> (ge,3) </condition>
      </sum>
    </slide>
  </constraints>
</instance>
