<!-- A car with its options and their prices. `tdsolve compile` turns it into a configurator. -->
<instance format="XCSP3" type="COP">
  <variables note='tdsolve symbols: {"s_4x4": "4x4", "Arctic_White": "Arctic White", "Deep_Blue": "Deep Blue", "Racing_Red": "Racing Red"}'>
    <var id="trim" type="symbolic"> base comfort sport </var>
    <var id="engine" type="symbolic"> petrol diesel hybrid electric </var>
    <var id="gearbox" type="symbolic"> manual automatic </var>
    <var id="drive" type="symbolic"> front s_4x4 </var>
    <var id="paint" type="symbolic"> Arctic_White Deep_Blue Racing_Red </var>
    <var id="wheels"> 16 17 19 </var>
    <var id="roof" type="symbolic"> plain rails glass </var>
    <var id="seats" type="symbolic"> cloth heated leather </var>
    <var id="towbar"> 0 1 </var>
    <array id="price" size="[9]" note="of each choice above, in order"> 0..30000 </array>
  </variables>
  <constraints>
    <block note="what can be built">
      <extension id="enginesOfTrim">
        <list> trim engine </list>
        <conflicts> (base,hybrid)(base,electric)(sport,diesel) </conflicts>
      </extension>
      <extension id="powertrains">
        <list> engine gearbox drive </list>
        <supports>
          (petrol,manual,front)(petrol,automatic,front)
          (diesel,manual,front)(diesel,automatic,front)(diesel,automatic,s_4x4)
          (hybrid,automatic,front)(electric,automatic,front)(electric,automatic,s_4x4)
        </supports>
      </extension>
      <extension id="wheelsOfTrim">
        <list> trim wheels </list>
        <supports> (base,16)(base,17)(comfort,17)(comfort,19)(sport,19) </supports>
      </extension>
      <intension id="redIsForSport"> imp(eq(paint,Racing_Red),eq(trim,sport)) </intension>
      <intension id="plainBase"> imp(eq(trim,base),and(ne(roof,glass),ne(seats,leather))) </intension>
      <intension id="towingPower"> imp(eq(towbar,1),or(eq(engine,diesel),eq(drive,s_4x4))) </intension>
      <intension id="towingTyres"> imp(eq(towbar,1),le(wheels,17)) </intension>
    </block>
    <block note="the price list">
      <extension> <list> trim price[0] </list> <supports> (base,21900)(comfort,24500)(sport,28900) </supports> </extension>
      <extension> <list> engine price[1] </list> <supports> (petrol,0)(diesel,1900)(hybrid,3200)(electric,7500) </supports> </extension>
      <extension> <list> gearbox price[2] </list> <supports> (manual,0)(automatic,1600) </supports> </extension>
      <extension> <list> drive price[3] </list> <supports> (front,0)(s_4x4,2400) </supports> </extension>
      <extension> <list> paint price[4] </list> <supports> (Arctic_White,0)(Deep_Blue,650)(Racing_Red,900) </supports> </extension>
      <extension> <list> wheels price[5] </list> <supports> (16,0)(17,400)(19,1100) </supports> </extension>
      <extension> <list> roof price[6] </list> <supports> (plain,0)(rails,250)(glass,1200) </supports> </extension>
      <extension> <list> seats price[7] </list> <supports> (cloth,0)(heated,350)(leather,1800) </supports> </extension>
      <extension> <list> towbar price[8] </list> <supports> (0,0)(1,780) </supports> </extension>
    </block>
  </constraints>
  <objectives>
    <minimize type="sum"> price[] </minimize>
  </objectives>
</instance>
