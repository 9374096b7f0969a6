import Counting.Theorem

/-! The build fails here if the theorem rests on `sorry`, or on any axiom but Lean's own three. -/

/-- info: 'Counting.certify' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in
#print axioms Counting.certify
