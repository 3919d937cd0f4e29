<instance format="XCSP3" type="COP">
  <variables>
    <array id="x" size="[2][2]">
      <domain for="x[0][]"> 0..2 </domain>
      <domain for="others"> 0 1 </domain>
    </array>
    <var id="a"> -1 1..2 </var>
    <var id="b" as="a"/>
  </variables>
  <constraints>
    <extension> <list> a b </list> <conflicts id="pairs"> (1,1)(2,*) </conflicts> </extension>
    <extension> <list> x[0][] </list> <conflicts as="pairs"/> </extension>
    <group id="sums">
      <sum> <list> %... </list> <coeffs> 1x2 </coeffs> <condition> (le,%0) </condition> </sum>
      <args> 3 x[][0] </args>
      <args> 2 x[1][0..1] </args>
    </group>
    <group>
      <intension> <function> ge(add(%...),%0) </function> </intension>
      <args> 0 x[][] </args> <args> a x[][] </args> <args> b x[][] </args> <args> -1 1x4 </args>
    </group>
    <slide>
      <list collect="1" offset="1"> x[0][] </list>
      <list> a b </list>
      <intension> ne(%0,%1) </intension>
    </slide>
    <count> <list> x[][] </list> <values> 1..2 </values> <condition> (in,{1,2,3}) </condition> </count>
    <precedence> x[1][] </precedence>
    <ordered case="increasing"> x[1][] </ordered>
  </constraints>
  <objectives> <minimize type="sum"> <list> a b </list> <coeffs> 2x2 </coeffs> </minimize> </objectives>
</instance>
