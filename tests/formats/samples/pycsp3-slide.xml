<instance format="XCSP3" type="CSP">
  <variables>
    <array id="x" size="[6]"> 0..2 </array>
  </variables>
  <constraints>
    <slide>
      <list> x[] </list>
      <intension> ne(add(%0,%1),%2) </intension>
    </slide>
    <slide circular="true">
      <list> x[] </list>
      <intension> ne(%0,%1) </intension>
    </slide>
  </constraints>
</instance>
