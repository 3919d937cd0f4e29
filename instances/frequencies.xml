<!-- Nine transmitters on three sites. Those on one site need channels 3 apart, and those that face
     each other 2 apart. Each site is a cluster: see `decompose`. The highest channel is minimised. -->
<instance format="XCSP3" type="COP">
  <variables>
    <array id="f" size="[3][3]"> 1..12 </array>
  </variables>
  <constraints>
    <group>
      <intension> ge(dist(%0,%1),%2) </intension>
      <args> f[0][0] f[0][1] 3 </args> <args> f[0][0] f[0][2] 3 </args> <args> f[0][1] f[0][2] 3 </args>
      <args> f[1][0] f[1][1] 3 </args> <args> f[1][0] f[1][2] 3 </args> <args> f[1][1] f[1][2] 3 </args>
      <args> f[2][0] f[2][1] 3 </args> <args> f[2][0] f[2][2] 3 </args> <args> f[2][1] f[2][2] 3 </args>
      <args> f[0][2] f[1][0] 2 </args> <args> f[0][2] f[1][1] 2 </args> <args> f[0][2] f[1][2] 2 </args>
      <args> f[1][2] f[2][0] 2 </args> <args> f[1][2] f[2][1] 2 </args>
    </group>
  </constraints>
  <objectives>
    <minimize type="maximum"> f[][] </minimize>
  </objectives>
</instance>
