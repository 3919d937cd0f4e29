<instance format="XCSP3" type="CSP">
  <variables>
    <array id="x" size="[4]"> 0..2 </array>
  </variables>
  <constraints>
    <maximumArg rank="first">
      <list> x[0..2] </list>
      <condition> (eq,x[3]) </condition>
    </maximumArg>
  </constraints>
</instance>
