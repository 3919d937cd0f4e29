<instance format="XCSP3" type="CSP">
  <variables>
    <array id="x" size="[4]"> 0..2 </array>
  </variables>
  <constraints>
    <binPacking>
      <list> x[] </list>
      <sizes> 2 2 3 1 </sizes>
      <condition> (le,4) </condition>
    </binPacking>
    <binPacking>
      <list> x[] </list>
      <sizes> 2 2 3 1 </sizes>
      <limits> 4 3 4 </limits>
    </binPacking>
    <precedence> x[] </precedence>
    <knapsack>
      <list> x[] </list>
      <weights> 1 2 1 1 </weights>
      <condition> (le,7) </condition>
      <profits> 1x3 3 </profits>
      <condition> (ge,3) </condition>
    </knapsack>
  </constraints>
</instance>
