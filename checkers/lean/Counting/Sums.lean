import Counting.Checker

/-! # Finite sums

Sums of integers over a list, with the usual rules. The proof needs nothing but Lean's core. -/

namespace Counting

/-- The sum of `f` over a list. -/
def sum (l : List α) (f : α → Int) : Int := (l.map f).sum

/-- As with `fun`, the body reaches as far to the right as it can. -/
scoped macro:max "∑ " x:term:max " ∈ " l:term ", " body:term : term => `(sum $l (fun $x => $body))

@[simp] theorem sum_nil (f : α → Int) : sum [] f = 0 := rfl

@[simp] theorem sum_cons (x : α) (l) (f : α → Int) : sum (x :: l) f = f x + sum l f := by simp [sum]

@[simp] theorem sum_append (l m : List α) (f) : sum (l ++ m) f = sum l f + sum m f := by simp [sum]

@[simp] theorem sum_map (l : List α) (g : α → β) (f) : sum (l.map g) f = ∑ x ∈ l, f (g x) := by
  induction l <;> simp [*]

@[simp] theorem sum_flatMap (l : List α) (g : α → List β) (f) :
    sum (l.flatMap g) f = ∑ x ∈ l, sum (g x) f := by induction l <;> simp [*]

@[simp] theorem sum_const (l : List α) (c : Int) : sum l (fun _ => c) = l.length * c := by
  induction l <;> simp [*] <;> grind

theorem sum_add (l : List α) (f g : α → Int) : (∑ x ∈ l, f x + g x) = sum l f + sum l g := by
  induction l <;> simp [*] <;> omega

theorem sum_mul_left (l : List α) (c : Int) (f : α → Int) : (∑ x ∈ l, c * f x) = c * sum l f := by
  induction l <;> simp [*, Int.mul_add]

theorem sum_mul_right (l : List α) (c : Int) (f : α → Int) : (∑ x ∈ l, f x * c) = sum l f * c := by
  induction l <;> simp [*, Int.add_mul]

theorem sum_le_sum {l : List α} {f g : α → Int} (h : ∀ x ∈ l, f x ≤ g x) : sum l f ≤ sum l g := by
  induction l with
  | nil => simp
  | cons x l ih => simp at h ⊢; have := ih h.2; omega

theorem sum_congr {l : List α} {f g : α → Int} (h : ∀ x ∈ l, f x = g x) : sum l f = sum l g := by
  unfold sum; rw [List.map_congr_left h]

theorem sum_nonneg {l : List α} {f : α → Int} (h : ∀ x ∈ l, 0 ≤ f x) : 0 ≤ sum l f := by
  simpa using sum_le_sum h

theorem le_sum {l : List α} {f : α → Int} (h : ∀ x, 0 ≤ f x) {x} (hx : x ∈ l) : f x ≤ sum l f := by
  induction hx with
  | head l => have := sum_nonneg (l := l) fun x _ => h x; simp; omega
  | tail y _ ih => have := h y; simp; omega

theorem sum_comm (l : List α) (m : List β) (f : α → β → Int) :
    (∑ x ∈ l, ∑ y ∈ m, f x y) = ∑ y ∈ m, ∑ x ∈ l, f x y := by
  induction l <;> simp [*, sum_add]

theorem sum_perm {l m : List α} (h : l.Perm m) (f) : sum l f = sum m f := by
  induction h <;> simp [*] <;> omega

theorem sum_filter (l : List α) (p : α → Bool) (f) :
    sum (l.filter p) f = ∑ x ∈ l, if p x then f x else 0 := by
  induction l with
  | nil => rfl
  | cons x l ih => by_cases h : p x <;> simp [h, ih]

theorem sum_range_succ (n : Nat) (f) :
    sum (List.range (n + 1)) f = f 0 + ∑ i ∈ List.range n, f (i + 1) := by
  simp [List.range_succ_eq_map]

/-- A sum with at most one term that is not zero. -/
theorem sum_single (q b : Nat) (x : Int) :
    (∑ a ∈ List.range q, if a = b then x else 0) = if b < q then x else 0 := by
  induction q with
  | zero => simp
  | succ q ih => simp [List.range_succ, ih]; grind

theorem natSum_cast (l : List α) (f : α → Nat) : (natSum f l : Nat) = ∑ x ∈ l, (f x : Nat) := by
  induction l <;> simp [natSum, *]

/-- A count is a sum of indicators. -/
theorem countP_cast (l : List α) (p : α → Bool) :
    (l.countP p : Nat) = ∑ x ∈ l, if p x then 1 else 0 := by
  rw [← sum_filter]; simp [List.countP_eq_length_filter]

end Counting
