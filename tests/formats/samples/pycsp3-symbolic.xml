<instance format="XCSP3" type="CSP">
  <variables>
    <array id="x" size="[4]" type="symbolic"> blue green red </array>
  </variables>
  <constraints>
    <intension> ne(x[0],x[1]) </intension>
    <intension> eq(x[1],red) </intension>
    <extension>
      <list> x[2] x[3] </list>
      <supports> (blue,*)(green,green)(red,blue) </supports>
    </extension>
    <allDifferent> x[0] x[2] </allDifferent>
  </constraints>
</instance>
