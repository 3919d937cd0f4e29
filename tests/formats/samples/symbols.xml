<instance format="XCSP3" type="CSP">
  <variables note='tdsolve symbols: {"Deep_Blue": "Deep Blue", "s_4x4": "4x4", "s_12": "12", "R_D_x_": "R&#38;D &#60;&#39;x&#39;&#62;", "paint_2": "paint"}'>
    <var id="paint" type="symbolic"> Deep_Blue s_4x4 s_12 R_D_x_ paint_2 </var>
    <var id="drive" type="symbolic"> s_4x4 s_12 </var>
  </variables>
  <constraints>
    <intension> ne(paint,paint_2) </intension>
    <intension> ne(paint,Deep_Blue) </intension>
    <extension> <list> paint drive </list><supports> (s_12,s_4x4)(Deep_Blue,s_12) </supports> </extension>
  </constraints>
</instance>
