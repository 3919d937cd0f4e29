<instance format="XCSP3" type="CSP">
  <variables>
    <array id="x" size="[2][3]"> 0..2 </array>
  </variables>
  <constraints>
    <allDifferent>
      <matrix> x[][] </matrix>
    </allDifferent>
    <lex>
      <matrix> x[][] </matrix>
      <operator> le </operator>
    </lex>
  </constraints>
</instance>
