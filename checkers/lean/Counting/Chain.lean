import Counting.Enumeration
import Counting.Profiles

/-! # The chain

`surplus` is the sum of `a_k + held_k` over the free words of size `k`. It is not negative at size
`n − 1`; a double count carries that down to size `t − 1`; and there it bounds the code's size. -/

namespace Counting

variable (q t : Nat) (C : List (List Nat))

/-- The sum of `f` over the free partial words of size `k`. -/
def freeSum (n k : Nat) (f : PartialWord → Int) : Int :=
  ∑ y ∈ partialWords q n, if size y = k ∧ Free t C y then f y else 0

theorem freeSum_le {n k} {f g : PartialWord → Int}
    (h : ∀ y ∈ partialWords q n, size y = k → Free t C y → f y ≤ g y) :
    freeSum q t C n k f ≤ freeSum q t C n k g := sum_le_sum (by grind)

theorem freeSum_mul (n k c) (f : PartialWord → Int) :
    freeSum q t C n k (fun y => c * f y) = c * freeSum q t C n k f := by
  unfold freeSum; rw [← sum_mul_left]; exact sum_congr (by grind)

/-- The pairs `(z,i)` are the triples of `y`, an empty coordinate and an unblocked symbol. -/
theorem double_count (n k) (g : PartialWord → Nat → Int) :
    (freeSum q t C n (k + 1) fun z => ∑ i ∈ filled z, g (z.set i none) i) =
    freeSum q t C n k fun y => ∑ i ∈ empties y, (q - blockedCount q t C y i : Nat) * g y i := by
  calc _ = ∑ z ∈ partialWords q n, ∑ i ∈ List.range n, if z[i]? = some none then 0 else
            if size z = k + 1 ∧ Free t C z then g (z.set i none) i else 0 := by
        refine sum_congr fun z hz => ?_
        split <;> simp [filled, sum_filter, (mem_partialWords hz).1]
    _ = ∑ y ∈ partialWords q n, ∑ i ∈ List.range n, if y[i]? = some none then
            if size y = k ∧ Free t C y then
              (q - blockedCount q t C y i : Nat) * g y i else 0 else 0 := by
        rw [sum_comm, sum_comm (partialWords q n)]
        refine sum_congr fun i hi => ?_
        rw [sum_filled_at q (List.mem_range.1 hi)]
        refine sum_congr fun y _ => ?_
        split
        next h =>
          have e : y.set i none = y := List.ext_getElem? (by grind)
          simp only [size_set h, free_set t C h, List.set_set, e, Nat.add_right_cancel_iff,
            ← and_assoc]
          split
          next h' =>
            have : (∑ a ∈ List.range q, (if (size y = k ∧ Free t C y) ∧ ¬Blocked t C y i a
                then g y i else 0) + (if Blocked t C y i a then 1 else 0) * g y i) = q * g y i :=
              (sum_congr (g := fun _ => g y i) (by grind)).trans (by simp)
            rw [sum_add, sum_mul_right, ← blockedCount_cast] at this
            rw [Int.natCast_sub (blockedCount_le ..), Int.sub_mul]; omega
          next h' => simp [h']
        · rfl
    _ = _ := by
        refine sum_congr fun y hy => ?_
        split <;> simp [empties, sum_filter, (mem_partialWords hy).1]

variable (unit : Nat) (terms : List Term)

/-- `S_k` of docs/counting.md for `a_k = a`, times `k · C(n,k) · q^k`. -/
def surplus (n k : Nat) (a : Int) : Int :=
  freeSum q t C n k fun y => k * a + (held t unit k (ofSize terms k) (profile q t C y) : Nat)

/-- From size `k + 1` to size `k`. `h1` is fact 4 with Jensen and the double count, and `h2` is
the choice of `a_k`. -/
theorem surplus_step {n k m} (hC : ∀ c ∈ C, IsWord q n c) (hq : 0 < q) (hk : 0 < k) (hm : 0 < m)
    (ht : t ≤ k + 1) (hn : k + m = n) (a) (h : 0 ≤ surplus q t C unit terms n (k + 1) a) :
    0 ≤ surplus q t C unit terms n k
      (nextConstant q t unit k m (ofSize terms k) (ofSize terms (k + 1)) a) := by
  have hqm := Nat.mul_pos hq hm
  have h1 : surplus q t C unit terms n (k + 1) a ≤
      freeSum q t C n k fun y => handed q a (ofSize terms (k + 1)) (profile q t C y) := by
    simp only [handed_eq (profile_desc q t C _) (profile_perm q t C _)]
    rw [← double_count]
    refine freeSum_le q t C fun z _ hs _ => ?_
    have := jensen (ofSize terms (k + 1)) (k + 1 + 1 - t) (E := empties z) (filled z)
      (blockedCount q t C z)
      (fun i => blockedCount q t C (z.set i none)) fun j _ => fact_step q t C z j (by omega)
    rw [held, if_neg (by omega), H_eq_unsortedH (profile_desc ..) (profile_perm ..), sum_add,
      sum_const]
    rw [length_filled, hs] at this ⊢
    exact Int.add_le_add_left
      (Int.le_trans this (sum_le_sum fun i hi => by simp [empties_unset hi])) _
  have h2 : k * (freeSum q t C n k fun y => handed q a (ofSize terms (k + 1)) (profile q t C y)) ≤
      (q * m : Nat) * surplus q t C unit terms n k
        (nextConstant q t unit k m (ofSize terms k) (ofSize terms (k + 1)) a) := by
    rw [surplus, ← freeSum_mul, ← freeSum_mul]
    refine freeSum_le q t C fun y hy hs _ => ?_
    have hl := (mem_partialWords hy).1
    have e : (profile q t C y).length = m := by have := length_empties y; simp [profile]; omega
    have := le_maxProfile (profile_desc q t C y) (fact_shape q t C hC hl) fun v =>
      k * handed q a (ofSize terms (k + 1)) v - (q * m * held t unit k (ofSize terms k) v : Nat)
    rw [e] at this
    have := Int.le_trans this (le_ceilDiv _ (Nat.mul_pos hqm hk))
    rw [← nextConstant] at this
    simp only [Int.natCast_mul] at this ⊢; grind
  exact Int.nonneg_of_mul_nonneg_right
    (Int.le_trans (Int.mul_nonneg (by omega) (Int.le_trans h h1)) h2) (by omega)

/-- By induction from fact 3, no surplus is negative. -/
theorem surplus_nonneg {n R} (hC : IsCovering q n R C) (hq : 0 < q) (ht : t + R = n) (h2 : 2 ≤ t) :
    ∀ j, j ≤ R → 0 ≤ surplus q t C unit terms n (n - (j + 1)) (constant q n t unit terms j)
  | 0, _ => sum_nonneg fun y hy => by
    split
    next h =>
      have := le_ceilDiv (-(held t unit (n - 1) (ofSize terms (n - 1)) [q] : Nat)) (d := n - 1)
        (by omega)
      simp only [fact_end q t C hC ht hy (by omega) h.2, constant, Nat.zero_add]
      rw [Int.mul_comm]; omega
    · omega
  | j + 1, h => by
    have := surplus_nonneg hC hq ht h2 j (by omega)
    rw [show n - (j + 1) = n - (j + 2) + 1 by omega] at this
    exact surplus_step q t C unit terms hC.1 hq (by omega) (by omega) (by omega) (by omega) _ this

/-- At size `t − 1`, fact 2 makes a bound of that. `X` counts the pairs of a partial word and a
codeword that extends it. -/
theorem surplus_start {n k} (hC : ∀ c ∈ C, IsWord q n c) (hq : 0 < q) (hk : 0 < k) (hn : k ≤ n) (a)
    (h : 0 ≤ surplus q (k + 1) C unit terms n k a) : -a * (q ^ k : Nat) ≤ C.length * unit := by
  let X : Int := ∑ y ∈ partialWords q n, ∑ c ∈ C, if size y = k ∧ agree y c = k then 1 else 0
  have h1 : surplus q (k + 1) C unit terms n k a ≤ k * (a * wordCount q n k + unit * X) := by
    simp only [wordCount, X]
    rw [← sum_mul_left, ← sum_mul_left, ← sum_add, ← sum_mul_left]
    refine sum_le_sum fun y _ => ?_
    by_cases hs : size y = k
    · have hf : Free (k + 1) C y := fun c _ => by have := agree_le_size y c; omega
      have := Int.mul_le_mul_of_nonneg_left (fact_start q (k + 1) C y)
        (Int.natCast_nonneg (k * unit))
      simp [hs, hf, held] at this ⊢; grind
    · simp [hs]
  have h2 : (q ^ k : Nat) * X = C.length * wordCount q n k := by
    simp only [X]
    rw [sum_comm, ← sum_mul_left, ← sum_const]
    exact sum_congr fun c hc => by obtain ⟨rfl, hs⟩ := hC c hc; exact extend_count c hs k
  have h3 := Int.mul_nonneg (Int.natCast_nonneg (q ^ k))
    (Int.nonneg_of_mul_nonneg_right (Int.le_trans h h1) (by omega))
  have h4 : 0 ≤ wordCount q n k * (a * (q ^ k : Nat) + C.length * unit) := by
    generalize ((q ^ k : Nat) : Int) = Q at *
    rw [Int.mul_add, Int.mul_left_comm Q unit, h2] at h3; grind
  have := Int.nonneg_of_mul_nonneg_right h4 (wordCount_pos hq hn)
  rw [Int.neg_mul]; omega

end Counting
