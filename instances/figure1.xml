<!-- The graph of Figure 1 in Jégou and Terrioux, "Un nouveau paramètre de graphes pour la
     résolution de CSP par décomposition" (JFPC 2014), to be coloured with four colours. Its maximal
     cliques are {x1,x2,x3}, {x2,x3,x4,x5}, {x4,x5,x6} and {x3,x7,x8}, so its treewidth is 3. -->
<instance format="XCSP3" type="CSP">
  <variables>
    <var id="x1"> 1..4 </var>
    <var id="x2" as="x1"/>
    <var id="x3" as="x1"/>
    <var id="x4" as="x1"/>
    <var id="x5" as="x1"/>
    <var id="x6" as="x1"/>
    <var id="x7" as="x1"/>
    <var id="x8" as="x1"/>
  </variables>
  <constraints>
    <group>
      <intension> ne(%0,%1) </intension>
      <args> x1 x2 </args> <args> x1 x3 </args> <args> x2 x3 </args>
      <args> x2 x4 </args> <args> x2 x5 </args> <args> x3 x4 </args>
      <args> x3 x5 </args> <args> x4 x5 </args> <args> x4 x6 </args>
      <args> x5 x6 </args> <args> x3 x7 </args> <args> x3 x8 </args>
      <args> x7 x8 </args>
    </group>
  </constraints>
</instance>
