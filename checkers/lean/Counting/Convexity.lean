import Counting.Sums

/-! # Convexity

The sum of the `s` largest entries of a vector is symmetric, increasing and subadditive. That gives
Jensen's inequality for `H`, and lets the checker look at descending vectors alone. -/

namespace Counting

/-- The largest sum of at most `s` entries. -/
def topSum : List Nat → Nat → Nat
  | x :: v, s + 1 => max (x + topSum v s) (topSum v (s + 1))
  | _, _ => 0

@[simp] theorem topSum_zero (v) : topSum v 0 = 0 := by cases v <;> rfl
@[simp] theorem topSum_nil (s) : topSum [] s = 0 := rfl

/-- It is symmetric. -/
theorem topSum_perm {u v : List Nat} (h : u.Perm v) : ∀ s, topSum u s = topSum v s := by
  induction h with
  | nil => simp
  | cons x _ ih => intro s; cases s <;> simp [topSum, ih]
  | swap x y l => intro s; rcases s with _ | _ | s <;> simp only [topSum, topSum_zero] <;> omega
  | trans _ _ a b => intro s; rw [a, b]

/-- It is increasing and subadditive. -/
theorem topSum_le_add {E : List α} {f g h : α → Nat} (H : ∀ j ∈ E, f j ≤ g j + h j) :
    ∀ s, topSum (E.map f) s ≤ topSum (E.map g) s + topSum (E.map h) s := by
  induction E with
  | nil => simp
  | cons x E ih =>
    simp only [List.forall_mem_cons] at H
    rintro (_ | s)
    · simp
    · have := ih H.2 s; have := ih H.2 (s + 1); have := H.1
      simp only [List.map_cons, topSum]; omega

/-- The same for any number of summands. -/
theorem topSum_le_sum {E : List α} (I : List β) (g : β → α → Nat) (s) :
    ∀ f : α → Nat, (∀ j ∈ E, f j ≤ natSum (g · j) I) →
    topSum (E.map f) s ≤ natSum (fun i => topSum (E.map (g i)) s) I := by
  induction I with
  | nil =>
    intro f H
    induction E generalizing s with
    | nil => simp
    | cons x E ih =>
      simp only [List.forall_mem_cons] at H
      rcases s with _ | s
      · simp
      · have := ih s H.2; have := ih (s + 1) H.2; have := H.1
        simp only [List.map_cons, topSum, natSum] at *; omega
  | cons i I ih =>
    intro f H
    have := topSum_le_add (g := g i) (h := fun j => natSum (g · j) I) H s
    have := ih (fun j => natSum (g · j) I) fun _ _ => Nat.le_refl _
    simp only [natSum] at *; omega

/-- One more entry adds at most the largest. -/
theorem topSum_succ_le {x : Nat} {v : List Nat} (h : ∀ y ∈ v, y ≤ x) :
    ∀ s, topSum v (s + 1) ≤ x + topSum v s := by
  induction v with
  | nil => simp
  | cons y v ih =>
    simp only [List.forall_mem_cons] at h
    have := h.1
    rintro (_ | s)
    · have := ih h.2 0; simp only [topSum, topSum_zero] at *; omega
    · have := ih h.2 s; have := ih h.2 (s + 1); simp only [topSum]; omega

abbrev Descending (v : List Nat) : Prop := v.Pairwise (· ≥ ·)

/-- In a descending vector the first `s` entries are the largest. -/
theorem excess_eq_topSum {v} (h : Descending v) (r c) :
    ∀ s, excess r c v s = topSum (v.map (r * · - c)) s := by
  induction h with
  | nil => simp [excess]
  | @cons x v hx _ ih =>
    rintro (_ | s)
    · simp [excess]
    · have := topSum_succ_le (x := r * x - c) (v := v.map (r * · - c)) (by
        simp only [List.forall_mem_map]
        exact fun y hy => Nat.sub_le_sub_right (Nat.mul_le_mul_left r (hx y hy)) c) s
      simp only [excess, List.map_cons, topSum, ih]; omega

/-- `H` for an unsorted vector. -/
def unsortedH (terms : List Term) (r d : Nat) (v : List Nat) : Int :=
  ∑ T ∈ terms, T.w * (topSum (v.map (r * · - d * T.c)) T.s : Nat)

/-- So `H` of a sorted vector is `unsortedH` of any arrangement of it. -/
theorem H_eq_unsortedH {u v} (h : Descending v) (p : v.Perm u) (terms r d) :
    (H terms r d v : Nat) = unsortedH terms r d u := by
  simp only [H, unsortedH, natSum_cast]
  exact sum_congr fun T _ => by rw [excess_eq_topSum h, topSum_perm (p.map _)]; simp

/-- Jensen's inequality: if `r·f ≤ Σ_i g_i` at each place, then `|I|·H(r/|I|·f) ≤ Σ_i H(g_i)`. -/
theorem jensen (terms : List Term) (r : Nat) {E : List α} (I : List β) (f : α → Nat)
    (g : β → α → Nat)
    (h : ∀ j ∈ E, (r * f j : Nat) ≤ ∑ i ∈ I, (g i j : Nat)) :
    unsortedH terms r I.length (E.map f) ≤ ∑ i ∈ I, unsortedH terms 1 1 (E.map (g i)) := by
  unfold unsortedH; rw [sum_comm]
  refine sum_le_sum fun T _ => ?_
  rw [sum_mul_left, ← natSum_cast]
  refine Int.mul_le_mul_of_nonneg_left (Int.ofNat_le.2 ?_) (by omega)
  simp only [List.map_map]
  refine topSum_le_sum I _ _ _ fun j hj => ?_
  have h1 := h j hj
  have h2 : (∑ i ∈ I, (g i j : Nat)) ≤ ∑ i ∈ I, (g i j - T.c : Nat) + T.c :=
    sum_le_sum fun _ _ => by omega
  rw [sum_add, sum_const, ← natSum_cast (f := fun i => g i j - T.c)] at h2
  simp only [Function.comp, Nat.one_mul]; omega

/-- `handed` as a sum over the coordinates `E`, in their own order. -/
theorem handed_eq {E : List Nat} {f : Nat → Nat} {v} (h : Descending v) (p : v.Perm (E.map f))
    (q a terms) :
    handed q a terms v = ∑ i ∈ E,
      (q - f i : Nat) * (a + unsortedH terms 1 1 ((E.erase i).map f)) := by
  simp only [handed, natSum_cast]
  rw [← sum_mul_right, ← sum_add, sum_perm p, sum_map]
  refine sum_congr fun i hi => ?_
  have : (v.erase (f i)).Perm ((E.erase i).map f) := by
    simpa using (p.trans ((List.perm_cons_erase hi).map f)).erase (f i)
  rw [Int.natCast_mul, H_eq_unsortedH (h.sublist List.erase_sublist) this, Int.mul_add]

end Counting
