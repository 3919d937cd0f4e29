<instance format="XCSP3" type="COP">
  <variables>
    <array id="x" size="[5]"> 0 1 </array>
  </variables>
  <constraints>
    <group>
      <clause> %0 %1 %2 </clause>
      <args> x[0] not(x[1]) x[2] </args>
      <args> x[1] not(x[2]) not(x[3]) </args>
      <args> x[2] not(x[3]) x[4] </args>
    </group>
    <intension> eq(x[0],1) </intension>
    <intension> eq(x[4],0) </intension>
  </constraints>
  <objectives>
    <maximize type="sum"> x[] </maximize>
  </objectives>
</instance>
