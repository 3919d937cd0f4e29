<?xml version="1.0" encoding="UTF-8"?>
<instance>
  <presentation name="every form" format="XCSP 2.1" type="CSP"/>
  <domains nbDomains="2">
    <domain name="D0" nbValues="4">0..2 3</domain>
    <domain name="D1" nbValues="3">1..3</domain>
  </domains>
  <variables nbVariables="4">
    <variable name="A" domain="D0"/>
    <variable name="B" domain="D0"/>
    <variable name="C" domain="D1"/>
    <variable name="D" domain="D1"/>
  </variables>
  <relations nbRelations="2">
    <relation name="R0" arity="2" nbTuples="2" semantics="conflicts">0 1|3 3</relation>
    <relation name="R1" arity="1" nbTuples="3" semantics="supports">1|2|3</relation>
  </relations>
  <predicates nbPredicates="1">
    <predicate name="P0">
      <parameters>int X int Y int Z</parameters>
      <expression><functional>or(false,ne(abs(sub(X,Y)),Z))</functional></expression>
    </predicate>
  </predicates>
  <constraints nbConstraints="7">
    <constraint name="C0" arity="2" scope="A B" reference="R0"/>
    <constraint name="C1" arity="1" scope="D" reference="R1"/>
    <constraint name="C2" arity="2" scope="A C" reference="P0"><parameters>A C 3</parameters></constraint>
    <constraint name="C3" arity="2" scope="A B" reference="global:allDifferent"><parameters>[ A B ]</parameters></constraint>
    <constraint name="C4" arity="2" scope="B C" reference="global:weightedSum"><parameters>[ { 2 B } { -1 C } ] <le/> 3</parameters></constraint>
    <constraint name="C5" arity="4" scope="A B C D" reference="global:element"><parameters>C [ A B 2 ] D</parameters></constraint>
    <constraint name="C6" arity="2" scope="A B" reference="global:cumulative"><parameters>[ { A 2 <nil/> 1 } { <nil/> 1 B 1 } ] 2</parameters></constraint>
  </constraints>
</instance>
