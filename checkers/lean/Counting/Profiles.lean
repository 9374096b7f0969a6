import Counting.Convexity
import Counting.Words

/-! # Profiles, and the four facts

A code covers if every word agrees with some codeword in `t` places. The profile of a free partial
word counts, at each empty coordinate, the symbols that would bring such an agreement about. -/

namespace Counting

variable (q t : Nat) (C : List (List Nat))

/-- No codeword agrees with `y` in `t` or more places. -/
def Free (y : PartialWord) : Prop := ∀ c ∈ C, agree y c < t

/-- Some codeword agrees with `y` in exactly `t − 1` places, and has the symbol `a` at `j`. -/
def Blocked (y : PartialWord) (j a : Nat) : Prop := ∃ c ∈ C, agree y c + 1 = t ∧ c[j]? = some a

instance : Decidable (Free t C y) := by unfold Free; infer_instance
instance : Decidable (Blocked t C y j a) := by unfold Blocked; infer_instance

/-- `b_j(y)`, the number of symbols that are blocked at `j`. -/
def blockedCount (y : PartialWord) (j : Nat) :
  Nat := (List.range q).countP fun a => Blocked t C y j a

/-- `B(y)`: those numbers at the empty coordinates, in descending order. -/
def profile (y : PartialWord) :
  List Nat := ((empties y).map (blockedCount q t C y)).mergeSort (· ≥ ·)

theorem profile_perm (y) : (profile q t C y).Perm ((empties y).map (blockedCount q t C y)) :=
  List.mergeSort_perm ..

theorem profile_desc (y) : Descending (profile q t C y) := by
  simpa [profile] using List.pairwise_mergeSort (le := fun a b : Nat => a ≥ b)
    (by simp; omega) (by simp; omega) ((empties y).map (blockedCount q t C y))

theorem mem_profile {y x} : x ∈ profile q t C y ↔ ∃ j ∈ empties y, blockedCount q t C y j = x := by
  simp [profile]

theorem blockedCount_le (y j) : blockedCount q t C y j ≤ q := by
  simpa [blockedCount] using List.countP_le_length (l := List.range q)

theorem blockedCount_cast (y j) :
    (blockedCount q t C y j : Nat) = ∑ a ∈ List.range q, if Blocked t C y j a then 1 else 0 := by
  simp [blockedCount, countP_cast]

/-- The free extensions of a free word are those by a symbol that is not blocked. -/
theorem free_set {y : PartialWord} {i} (h : y[i]? = some none) (a) :
    Free t C (y.set i (some a)) ↔ Free t C y ∧ ¬Blocked t C y i a := by
  simp only [Free, Blocked, agree_set h]; grind

/-- **Fact 1.** A profile is all zero, or has every entry in `1 … q`. -/
theorem fact_shape {n} (hC : ∀ c ∈ C, IsWord q n c) {y : PartialWord} (hy : y.length = n) :
    (∀ x ∈ profile q t C y, x = 0) ∨ ∀ x ∈ profile q t C y, 1 ≤ x ∧ x ≤ q := by
  simp only [mem_profile]
  by_cases h : ∃ c ∈ C, agree y c + 1 = t
  · obtain ⟨c, hc, e⟩ := h
    right; rintro _ ⟨j, hj, rfl⟩
    have hj : j < c.length := by have := (hC c hc).1; rw [mem_empties] at hj; grind
    exact ⟨List.countP_pos_iff.2 ⟨c[j], List.mem_range.2 ((hC c hc).2 _ (by simp)),
      decide_eq_true ⟨c, hc, e, by simp⟩⟩, blockedCount_le ..⟩
  · left; rintro _ ⟨j, _, rfl⟩
    refine List.countP_eq_zero.2 fun a _ hb => ?_
    obtain ⟨c, hc, e, _⟩ := of_decide_eq_true hb
    exact h ⟨c, hc, e⟩

/-- **Fact 2.** The largest entry is at most the number of codewords with `t − 1` agreements. -/
theorem fact_start (y) :
    ((profile q t C y).headD 0 : Nat) ≤ ∑ c ∈ C, if agree y c + 1 = t then 1 else 0 := by
  cases h : profile q t C y with
  | nil => exact sum_nonneg (by grind)
  | cons x v =>
    obtain ⟨j, _, rfl⟩ := (mem_profile q t C (y := y) (x := x)).1 (by simp [h])
    rw [List.headD_cons, blockedCount_cast]
    calc _ ≤ ∑ a ∈ List.range q, ∑ c ∈ C,
              if a = c.getD j 0 then (if agree y c + 1 = t then 1 else 0) else 0 := by
          refine sum_le_sum fun a _ => ?_
          split
          · obtain ⟨c, hc, e, e'⟩ := ‹Blocked t C y j a›
            exact Int.le_trans (by simp [e, e']) (le_sum (by grind) hc)
          · exact sum_nonneg (by grind)
      _ ≤ _ := by rw [sum_comm]; exact sum_le_sum fun c _ => by rw [sum_single]; grind

/-- **Fact 3.** In a covering code, a free word of size `n − 1` has the profile `(q)`. -/
theorem fact_end {n R} (hC : IsCovering q n R C) (ht : t + R = n) {y} (hy : y ∈ partialWords q n)
    (hs : size y + 1 = n) (hf : Free t C y) : profile q t C y = [q] := by
  obtain ⟨hl, hq⟩ := mem_partialWords hy
  obtain ⟨j, e⟩ := List.length_eq_one_iff.1 (show (empties y).length = 1 by
    have := length_empties y; omega)
  have hj : y[j]? = some none := mem_empties.1 (by simp [e])
  suffices blockedCount q t C y j = q by simp [profile, e, this]
  refine (List.countP_eq_length.2 fun a ha => decide_eq_true ?_).trans List.length_range
  refine Decidable.by_contra fun hb => ?_
  obtain ⟨w, hw⟩ := exists_word (y := y.set j (some a)) (by simp [size_set hj]; omega)
  have hwl : w.length = n := by simpa [hl] using (congrArg List.length hw).symm
  obtain ⟨c, hc, hd⟩ := hC.2 w ⟨hwl, fun b hb => by
    have : some b ∈ y.set j (some a) := by simpa [hw] using hb
    have := List.mem_or_eq_of_mem_set this; grind⟩
  have h1 := (free_set t C hj a).2 ⟨hf, hb⟩ c hc
  have h2 := agree_add_dist (hwl.trans (hC.1 c hc).1.symm)
  rw [hw] at h1; omega

/-- **Fact 4.** `r · b_j(z) ≤ Σ_i b_j(z−i)`: a witness disagrees with `z` in `r` places. -/
theorem fact_step (z : PartialWord) (j) {r : Nat} (hr : r + t = size z + 1) :
    (r * blockedCount q t C z j : Nat) ≤ ∑ i ∈ filled z,
      (blockedCount q t C (z.set i none) j : Nat) := by
  simp only [Int.natCast_mul, blockedCount_cast]
  rw [sum_comm, ← sum_mul_left]
  refine sum_le_sum fun a _ => ?_
  split
  · obtain ⟨c, hc, e, e'⟩ := ‹Blocked t C z j a›
    refine Int.le_trans (Int.le_trans (by omega) (Int.le_of_eq (count_disagreements z c).symm))
      (sum_le_sum fun i _ => ?_)
    split
    · rw [if_pos ⟨c, hc, by omega, e'⟩]; omega
    · grind
  · rw [Int.mul_zero]; exact sum_nonneg (by grind)

end Counting
