<instance format="XCSP3" type="CSP">
  <variables>
    <array id="x" size="[3]"> 0..2 </array>
  </variables>
  <constraints>
    <or>
      <allDifferent> x[] </allDifferent>
      <sum>
        <list> x[] </list>
        <condition> (eq,0) </condition>
      </sum>
    </or>
  </constraints>
</instance>
