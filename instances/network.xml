<!-- The cheapest network that joins five towns, where the hub, town 0, has two ports at most. -->
<instance format="XCSP3" type="COP">
  <variables>
    <array id="link" size="[8]"> 0 1 </array>
  </variables>
  <constraints>
    <spanningTree vertices="5">
      <edges> (0,1)(0,2)(0,3)(0,4)(1,2)(2,3)(3,4)(1,4) </edges>
      <list> link[] </list>
    </spanningTree>
    <sum id="ports">
      <list> link[0..3] </list>
      <condition> (le,2) </condition>
    </sum>
  </constraints>
  <objectives>
    <minimize type="sum">
      <list> link[] </list>
      <coeffs> 1 2 1 2 5 4 6 3 </coeffs>
    </minimize>
  </objectives>
</instance>
