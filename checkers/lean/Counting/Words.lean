import Counting.Sums

/-! # Words and partial words

A partial word gives symbols to some of the coordinates. Here it is filled and emptied one
coordinate at a time, and counted. -/

namespace Counting

/-- A word of length `n` over the symbols `0, …, q-1`. -/
def IsWord (q n : Nat) (w : List Nat) : Prop := w.length = n ∧ ∀ a ∈ w, a < q

/-- The Hamming distance of two words of the same length. -/
def dist : List Nat → List Nat → Nat
  | a :: u, b :: v => (if a = b then 0 else 1) + dist u v
  | _, _ => 0

/-- `C` is a list of words, and every word is within `R` of one of them. -/
def IsCovering (q n R : Nat) (C : List (List Nat)) : Prop :=
  (∀ c ∈ C, IsWord q n c) ∧ ∀ w, IsWord q n w → ∃ c ∈ C, dist w c ≤ R

/-- `none` marks an empty coordinate. -/
abbrev PartialWord := List (Option Nat)

/-- The number of filled coordinates. -/
def size : PartialWord → Nat
  | [] => 0
  | none :: y => size y
  | some _ :: y => size y + 1

/-- The number of coordinates in which a partial word agrees with a word. -/
def agree : PartialWord → List Nat → Nat
  | [], _ => 0
  | o :: y, c => agree y c.tail + if o.isSome ∧ c[0]? = o then 1 else 0

/-- All partial words of length `n`. -/
def partialWords (q : Nat) : Nat → List PartialWord
  | 0 => [[]]
  | n + 1 => (partialWords q n).map (none :: ·) ++
    (List.range q).flatMap fun a => (partialWords q n).map (some a :: ·)

/-- The empty coordinates. -/
def empties (y : PartialWord) : List Nat := (List.range y.length).filter fun i => y[i]? = some none

/-- The filled coordinates. -/
def filled (y : PartialWord) : List Nat := (List.range y.length).filter fun i => y[i]? ≠ some none

theorem size_none (y) : size (none :: y) = size y := by simp [size]
theorem size_some (a y) : size (some a :: y) = size y + 1 := by simp [size]

theorem mem_partialWords {q n y} (h : y ∈ partialWords q n) :
    y.length = n ∧ ∀ a, some a ∈ y → a < q := by
  induction n generalizing y with
  | zero => simp_all [partialWords]
  | succ n ih =>
    simp [partialWords] at h
    rcases h with ⟨y, h, rfl⟩ | ⟨a, _, y, h, rfl⟩ <;> have := ih h <;> grind

theorem mem_empties {y : PartialWord} {i} : i ∈ empties y ↔ y[i]? = some none := by
  simp [empties]; grind

theorem agree_le_size (y c) : agree y c ≤ size y := by
  induction y generalizing c with
  | nil => simp [agree]
  | cons o y ih => have := ih c.tail; cases o <;> simp [agree, size] <;> grind

/-- Filling an empty coordinate adds one to the size. -/
theorem size_set {y : PartialWord} {i} (h : y[i]? = some none) (a) :
    size (y.set i (some a)) = size y + 1 := by
  induction y generalizing i with
  | nil => simp at h
  | cons o y ih => cases i <;> cases o <;> simp_all [size]

/-- It adds an agreement with exactly the words that have the new symbol there. -/
theorem agree_set {y : PartialWord} {i} (h : y[i]? = some none) (a c) :
    agree (y.set i (some a)) c = agree y c + if c[i]? = some a then 1 else 0 := by
  induction y generalizing i c with
  | nil => simp at h
  | cons o y ih =>
    cases i with
    | zero => simp at h; simp [agree, h]
    | succ i => simp at h; simp [agree, ih h]; omega

theorem length_filled (y : PartialWord) : (filled y).length = size y := by
  rw [filled, ← List.countP_eq_length_filter]
  induction y with
  | nil => rfl
  | cons o y ih =>
    simp only [List.length_cons, List.range_succ_eq_map, List.countP_cons, List.countP_map]
    cases o <;> simpa [size, Function.comp_def] using ih

theorem length_empties (y : PartialWord) : (empties y).length + size y = y.length := by
  rw [← length_filled, empties, filled, ← List.countP_eq_length_filter,
    ← List.countP_eq_length_filter]
  simpa using (List.length_eq_countP_add_countP (l := List.range y.length)
    (fun i => decide (y[i]? = some none))).symm

/-- A word disagrees with `z` in `size z − agree z c` places. -/
theorem count_disagreements (z : PartialWord) (c) :
    (∑ i ∈ filled z, if agree (z.set i none) c = agree z c then 1 else 0) =
      (size z : Int) - agree z c := by
  rw [filled, sum_filter]
  induction z generalizing c with
  | nil => simp [size, agree]
  | cons o z ih =>
    have := ih c.tail
    rw [List.length_cons, sum_range_succ]
    simp only [List.set_cons_succ, List.set_cons_zero, agree, Nat.add_right_cancel_iff,
      List.getElem?_cons_succ, this]
    cases o <;> simp [size] <;> grind

/-- Apart from `i` itself, emptying `i` leaves the same empty coordinates. -/
theorem empties_unset {z : PartialWord} {i} (h : i ∈ filled z) :
    (empties (z.set i none)).erase i = empties z := by
  simp [filled] at h
  rw [empties, List.Nodup.erase_eq_filter (List.nodup_range.filter _), List.filter_filter,
    List.length_set]
  exact List.filter_congr fun j _ => by grind

/-- A partial word that is filled at `i` is one that is empty at `i`, and a symbol. -/
theorem sum_filled_at (q) {n i} (h : i < n) (F : PartialWord → Int) :
    (∑ z ∈ partialWords q n, if z[i]? = some none then 0 else F z) =
    ∑ y ∈ partialWords q n, if y[i]? = some none then ∑ a ∈ List.range q,
      F (y.set i (some a)) else 0 := by
  induction n generalizing i F with
  | zero => omega
  | succ n ih =>
    cases i with
    | zero => simp [partialWords]; exact sum_comm ..
    | succ i =>
      simp only [partialWords, sum_append, sum_map, sum_flatMap, List.getElem?_cons_succ,
        List.set_cons_succ,
        ih (Nat.lt_of_succ_lt_succ h)]

/-- A partial word with no empty coordinate is a word. -/
theorem exists_word {y : PartialWord} (h : size y = y.length) : ∃ w : List Nat, y = w.map some := by
  induction y with
  | nil => exact ⟨[], rfl⟩
  | cons o y ih =>
    cases o with
    | none => have := length_empties y; simp [size] at h; omega
    | some a => obtain ⟨w, rfl⟩ := ih (by simpa [size] using h); exact ⟨a :: w, rfl⟩

/-- Agreements and distance add up to the length. -/
theorem agree_add_dist {w c : List Nat} (h : w.length = c.length) :
    agree (w.map some) c + dist w c = w.length := by
  induction w generalizing c with
  | nil => simp [agree, dist]
  | cons a w ih =>
    cases c with
    | nil => simp at h
    | cons b c => have := @ih c (by simpa using h); simp [agree, dist]; grind

/-- The number `C(n,k)·q^k` of partial words of size `k`. -/
def wordCount (q n k : Nat) : Int := ∑ y ∈ partialWords q n, if size y = k then 1 else 0

theorem wordCount_pos {q} (hq : 0 < q) {n k} (h : k ≤ n) : 0 < wordCount q n k := by
  have : ∃ y ∈ partialWords q n, size y = k := by
    induction n generalizing k with
    | zero => exact ⟨[], by simp [partialWords], by simp [size]; omega⟩
    | succ n ih =>
      cases k with
      | zero =>
        obtain ⟨y, a, b⟩ := @ih 0 (by omega)
        exact ⟨none :: y, by simp [partialWords, a], b⟩
      | succ k =>
        obtain ⟨y, a, b⟩ := @ih k (by omega)
        exact ⟨some 0 :: y, by simp [partialWords]; grind, by simp [size, b]⟩
  obtain ⟨y, a, b⟩ := this
  have := le_sum (f := fun y => if size y = k then 1 else 0) (by grind) a
  unfold wordCount; grind

/-- A word extends one in `q^k` of the partial words of size `k`. -/
theorem extend_count {q} (c : List Nat) (hc : ∀ a ∈ c, a < q) (k) :
    (q ^ k : Nat) * (∑ y ∈ partialWords q c.length, if size y = k ∧ agree y c = k then 1 else 0) =
      wordCount q c.length k := by
  unfold wordCount
  induction c generalizing k with
  | nil => cases k <;> simp [partialWords, size, agree]
  | cons b c ih =>
    simp only [List.forall_mem_cons] at hc
    cases k with
    | zero => simpa [partialWords, size_none, size_some, agree] using ih hc.2 0
    | succ k =>
      have key : ∀ a, (∑ y ∈ partialWords q c.length,
            if size (some a :: y) = k + 1 ∧ agree (some a :: y) (b :: c) = k + 1 then 1 else 0) =
          if a = b then ∑ y ∈ partialWords q c.length, if size y = k ∧ agree y c = k then
            1 else 0 else 0 := by
        intro a
        split
        · subst a; simp [size, agree]
        · refine (sum_congr (g := fun _ => 0) fun y _ => ?_).trans (by simp)
          have := agree_le_size y c; simp [size, agree]; grind
      simp only [List.length_cons, partialWords, sum_append, sum_map, sum_flatMap, key, sum_single,
        hc.1, if_true]
      have h0 := ih hc.2 k; have h1 := ih hc.2 (k + 1)
      simp [size_none, size_some, agree] at h0 h1 ⊢
      rw [← h0, ← h1]; grind

end Counting
