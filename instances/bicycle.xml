<!-- A product configuration. Try `count` with its marginals, `sample`, and `solve` with a projection. -->
<instance format="XCSP3" type="CSP">
  <variables>
    <var id="frame" type="symbolic"> road city cargo </var>
    <var id="tyres" type="symbolic"> narrow medium wide </var>
    <var id="brakes" type="symbolic"> rim disc </var>
    <var id="motor"> 0 1 </var>
    <var id="battery"> 0 400 600 </var>
    <var id="gears"> 1 3 8 11 </var>
  </variables>
  <constraints>
    <extension>
      <list> frame tyres </list>
      <supports> (road,narrow)(road,medium)(city,medium)(city,wide)(cargo,wide) </supports>
    </extension>
    <intension> imp(eq(frame,cargo),eq(motor,1)) </intension>
    <intension> imp(eq(motor,1),eq(brakes,disc)) </intension>
    <intension> iff(eq(motor,1),gt(battery,0)) </intension>
    <intension> imp(eq(frame,road),ge(gears,8)) </intension>
  </constraints>
</instance>
