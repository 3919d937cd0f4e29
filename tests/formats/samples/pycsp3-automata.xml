<instance format="XCSP3" type="CSP">
  <variables>
    <array id="x" size="[5]"> 0..2 </array>
  </variables>
  <constraints>
    <regular>
      <list> x[] </list>
      <transitions> (a,0,a)(a,1,b)(a,2,b)(b,0,a) </transitions>
      <start> a </start>
      <final> a b </final>
    </regular>
    <mdd>
      <list> x[0] x[1] </list>
      <transitions> (r,0,n)(r,1,m)(n,1,t)(n,2,t)(m,0,t) </transitions>
    </mdd>
  </constraints>
</instance>
