<instance format="XCSP3" type="CSP">
  <variables>
    <array id="x" size="[5]"> 0..4 </array>
  </variables>
  <constraints>
    <allDifferent note="all distinct, café"> x[] </allDifferent>
    <group class="symmetry-breaking" note="no diagonal">
      <intension> ne(dist(%0,%1),%2) </intension>
      <args> x[0] x[1] 1 </args>
      <args> x[0] x[2] 2 </args>
      <args> x[0] x[3] 3 </args>
      <args> x[0] x[4] 4 </args>
      <args> x[1] x[2] 1 </args>
      <args> x[1] x[3] 2 </args>
      <args> x[1] x[4] 3 </args>
      <args> x[2] x[3] 1 </args>
      <args> x[2] x[4] 2 </args>
      <args> x[3] x[4] 1 </args>
    </group>
    <block class="redundant-constraints">
      <intension> lt(x[0],4) </intension>
      <intension> gt(add(x[1],x[2]),0) </intension>
      <group>
        <sum>
          <list> %0 %1 </list>
          <condition> (ge,1) </condition>
        </sum>
        <args> x[0] x[1] </args>
        <args> x[1] x[2] </args>
        <args> x[2] x[3] </args>
        <args> x[3] x[4] </args>
      </group>
    </block>
  </constraints>
</instance>
