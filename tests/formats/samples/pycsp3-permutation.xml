<instance format="XCSP3" type="CSP">
  <variables>
    <array id="x" size="[4]"> 0..3 </array>
  </variables>
  <constraints>
    <circuit> x[] </circuit>
    <channel> x[] </channel>
    <allDifferent>
      <list> x[0] x[1] </list>
      <list> x[2] x[3] </list>
    </allDifferent>
  </constraints>
</instance>
