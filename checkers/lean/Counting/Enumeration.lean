import Counting.Convexity

/-! # The checker's maximum and rounding

The enumeration misses no profile, and `ceilDiv` rounds up. -/

namespace Counting

theorem le_maxUpTo (d g) {x} (h1 : 1 ≤ x) : ∀ {h}, x ≤ h → g x ≤ maxUpTo d g h
  | 0, _ => by omega
  | h + 1, _ => by have := @le_maxUpTo d g x h1 h; unfold maxUpTo; grind

/-- Every descending list with entries in `1 … h` is visited. -/
theorem le_maxDescending (d) {v} (hv : Descending v) :
    ∀ h f, (∀ x ∈ v, 1 ≤ x ∧ x ≤ h) → f v ≤ maxDescending d v.length h f := by
  induction hv with
  | nil => simp [maxDescending]
  | @cons x v hx _ ih =>
    intro h f H
    simp only [List.forall_mem_cons] at H
    exact Int.le_trans (ih x (fun v => f (x :: v)) fun y hy => ⟨(H.2 y hy).1, hx y hy⟩)
      (le_maxUpTo d (fun x => maxDescending d v.length x fun v => f (x :: v)) H.1.1 H.1.2)

/-- So is every profile of the shape that fact 1 allows. -/
theorem le_maxProfile {q v} (hv : Descending v) (h : (∀ x ∈ v, x = 0) ∨ ∀ x ∈ v, 1 ≤ x ∧ x ≤ q)
    (f) :
    f v ≤ maxProfile q v.length f := by
  rcases h with h | h
  · have d_le : ∀ d g h, d ≤ maxUpTo d g h := by
      intro d g h; induction h <;> unfold maxUpTo <;> omega
    rw [maxProfile, ← List.eq_replicate_iff.2 ⟨rfl, h⟩]
    cases v with
    | nil => simp [maxDescending]
    | cons => exact d_le ..
  · exact le_maxDescending _ hv _ _ h

theorem ceilDiv_le_iff {x y : Int} {d : Nat} (h : 0 < d) : ceilDiv x d ≤ y ↔ x ≤ y * d := by
  have := Int.le_ediv_iff_mul_le (a := -y) (b := -x) (c := d) (by omega)
  rw [Int.neg_mul] at this; unfold ceilDiv; omega

theorem le_ceilDiv (x : Int) {d : Nat} (h : 0 < d) : x ≤ ceilDiv x d * d :=
  (ceilDiv_le_iff h).1 (Int.le_refl _)

end Counting
